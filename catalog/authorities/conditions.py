"""What `lookup` finds for a few headings, as conditions on all of them.

They name the table `catalog_heading`, so a query that has one cannot be another's subquery.
Each is made of plain EXISTS clauses, which PostgreSQL can join from the authorities' side.
"""

from django.db.models import BooleanField
from django.db.models.expressions import RawSQL

from catalog.marc.headings import rules
from catalog.marc.provenance import agency_key
from catalog.models import Library


def _forms(name: str) -> str:
    return f"""
        catalog_authorityform AS {name} JOIN catalog_record AS {name}_record
        ON {name}_record.id = {name}.record_id
            AND {name}_record.status = 'active' AND {name}_record.state <> 'rejected'
    """


def _citing(condition: str) -> str:
    return f"""EXISTS (
        SELECT FROM catalog_citation AS link
        WHERE link.record_id = catalog_heading.record_id
            AND link.position = catalog_heading.position AND ({condition})
    )"""


def _cited(condition: str = "true") -> str:
    return f"""EXISTS (
        SELECT FROM {_forms("form")}
            JOIN catalog_authoritynumber AS answer ON answer.record_id = form.record_id
            JOIN catalog_citation AS link ON link.number = answer.number
        WHERE link.record_id = catalog_heading.record_id
            AND link.position = catalog_heading.position
            AND form.role = 'established' AND ({condition})
    )"""


def _matched(condition: str, name: str = "form") -> str:
    return f"""EXISTS (
        SELECT FROM {_forms(name)}
        WHERE {name}.kind = catalog_heading.kind AND {name}.stem = catalog_heading.stem
            AND starts_with(catalog_heading.key, {name}.key)
            AND (catalog_heading.thesaurus IN ('', {name}.thesaurus) OR {name}.thesaurus = '')
            AND ({condition})
    )"""


def _unrivalled(condition: str, rival: str) -> str:
    """No other form covers more of the heading, and none that covers as much is a `rival`."""
    better = f"length(other.key) > length(form.key) OR (other.key = form.key AND ({rival}))"
    beaten = _matched(f"other.role <> 'former' AND ({better})", "other")
    return _matched(f"{condition} AND NOT {beaten}")


_IS_ANSWERED = "EXISTS (SELECT FROM catalog_authoritynumber WHERE number = link.number)"
_IS_ONLY_LINK = "split_part(link.number, ':', 1) = ANY(%s::text[])"
_HAS_STRANGER = _citing(
    f"{_IS_ONLY_LINK} AND (link.agency = '' OR link.agency <> %s) AND NOT {_IS_ANSWERED}"
)
_TAKES_LINK = f"catalog_heading.role <> '{rules.LINKLESS}'"
_IS_ANOTHER = "other.record_id <> form.record_id"
_IS_UP_TO_DATE = """
    starts_with(catalog_heading.wording, form.wording) AND CASE
        WHEN form.kind = catalog_heading.kind
        THEN catalog_heading.indicators IN ('', form.indicators) OR form.indicators !~ '^[0-9]+$'
        ELSE NOT EXISTS (
            SELECT FROM catalog_authorityform AS past WHERE past.record_id = form.record_id
                AND past.role = 'former' AND past.kind = catalog_heading.kind
        )
    END
"""


def matches() -> RawSQL:
    """`Lookup.exact` finds an authority."""
    only = _unrivalled("form.role = 'established'", f"other.role = 'established' AND {_IS_ANOTHER}")
    return _all(_TAKES_LINK, f"NOT {_cited()}", only, f"NOT {_HAS_STRANGER}", parameters=_ours())


def variant() -> RawSQL:
    best = _unrivalled("form.role = 'variant'", "other.role = 'established'")
    return _all(f"NOT {_cited()}", best)


def differs() -> RawSQL:
    return _all(_cited(), f"NOT {_cited('starts_with(catalog_heading.key, form.key)')}")


def broken() -> RawSQL:
    expected = _citing(f"{_IS_ONLY_LINK} OR link.agency IN ('', %s) OR {_IS_ANSWERED}")
    return _all(f"NOT {_cited()}", expected, parameters=_ours())


def unlinked() -> RawSQL:
    """No authority has it in any form."""
    return _all(f"NOT {_cited()}", "NOT " + _matched("form.role <> 'former'"))


def cites(record_id: int) -> RawSQL:
    return _all(_cited("form.record_id = %s"), parameters=[record_id])


def lags(record_id: int) -> RawSQL:
    """It cites this authority, but has other subfields, letters or indicators.

    Agreeing with another that it cites is as good, unless that one answers for less of it.
    """
    covers_as_much = """length(form.wording) >= (
        SELECT min(length(wording)) FROM catalog_authorityform
        WHERE record_id = %s AND role = 'established'
    )"""
    agrees = _cited(f"{_IS_UP_TO_DATE} AND {covers_as_much}")
    return _all(_cited("form.record_id = %s"), f"NOT {agrees}", parameters=[record_id] * 2)


def leads_to(record_id: int) -> RawSQL:
    """It is not linked, and is in some form of this authority's that no other has more right to."""
    rival = f"{_IS_ANOTHER} AND (other.role = 'established' OR form.role <> 'established')"
    is_wanting = f"{_TAKES_LINK} OR form.role <> 'established' OR NOT ({_IS_UP_TO_DATE})"
    own = _unrivalled(f"form.record_id = %s AND ({is_wanting})", rival)
    return _all(f"NOT {_cited()}", own, f"NOT {_HAS_STRANGER}", parameters=[record_id, *_ours()])


def _ours() -> list[object]:
    single = [family for family, file in rules.files().items() if file.link_leads]
    return [single, agency_key(Library.current().agency_code)]


def _all(*conditions: str, parameters: list[object] | None = None) -> RawSQL:
    return RawSQL(" AND ".join(conditions), parameters or [], output_field=BooleanField())

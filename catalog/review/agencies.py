"""Records by the agencies that they name."""

from django.db.models import Count, Exists, Min, OuterRef, Prefetch, QuerySet

from catalog.marc import provenance
from catalog.models import Arrival, Provenance, Record

_MOST_LISTED = 25


def naming(records: QuerySet[Record], agency: str, role: str) -> QuerySet[Record]:
    """Those that name this agency in this role; either may be blank, for any."""
    claims = Provenance.objects.filter(record=OuterRef("pk"))
    if agency:
        claims = claims.filter(agency_key=provenance.agency_key(agency))
    if role:
        claims = claims.filter(role=role)
    return records.filter(Exists(claims)) if agency or role else records


def naming_none(records: QuerySet[Record]) -> QuerySet[Record]:
    return records.exclude(Exists(Provenance.objects.filter(record=OuterRef("pk"))))


def most_named(records: QuerySet[Record], role: str) -> list[tuple[str, str, int]]:
    """Key, code and number of records of the agencies that are named most."""
    claims = Provenance.objects.filter(record__in=records, **({"role": role} if role else {}))
    counted = claims.values_list("agency_key").annotate(
        code=Min("agency"), records=Count("record", distinct=True)
    )
    return list(counted.order_by("-records", "agency_key")[:_MOST_LISTED])


def with_sources(records: QuerySet[Record]) -> QuerySet[Record]:
    arrivals = Arrival.objects.filter(outcome=Arrival.Outcome.CREATED).defer("raw")
    return records.prefetch_related(
        "provenance", Prefetch("arrivals", arrivals.select_related("file"))
    )


def by_role(record: Record) -> list[list[Provenance]]:
    claims = record.provenance.all()
    return [[claim for claim in claims if claim.role == role] for role in provenance.ROLES]

"""How headings stand to the authorities. `conditions` says the same in SQL, for whole catalogues.

An authority counts while it is neither in the bin nor rejected, and establishes a heading.
"""

import collections
import dataclasses
import enum
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from catalog.marc.headings import Heading
from catalog.marc.headings.numbers import Number
from catalog.marc.headings.reading import thesauri_agree
from catalog.marc.provenance import agency_key
from catalog.models import Library, Record
from catalog.models.headings import AuthorityForm, AuthorityNumber

Role = AuthorityForm.Role


class State(enum.StrEnum):
    LINKED = "linked"
    DIFFERS = "differs"
    BROKEN = "broken"
    MATCHES = "matches"
    VARIANT = "variant"
    AMBIGUOUS = "ambiguous"
    UNLINKED = "unlinked"


@dataclasses.dataclass(frozen=True, slots=True)
class Standing:
    """`form` is of the authority that is cited, or else of the only one that the text leads to."""

    state: State
    form: AuthorityForm | None = None


def forms() -> QuerySet[AuthorityForm]:
    standing = AuthorityForm.objects.filter(record__status=Record.Status.ACTIVE)
    return standing.exclude(record__state=Record.State.REJECTED)


def established(record_ids: Iterable[int]) -> dict[int, AuthorityForm]:
    return {form.record_id: form for form in forms().filter(record__in=record_ids, position=0)}


class Lookup:
    """What the authorities say of these headings, in at most four queries."""

    def __init__(self, wanted: Iterable[Heading]) -> None:
        wanted = list(wanted)
        self._answering: dict[str, list[int]] = collections.defaultdict(list)
        self._established: dict[int, list[AuthorityForm]] = collections.defaultdict(list)
        self._by_key: dict[tuple[str, str], list[AuthorityForm]] = collections.defaultdict(list)
        cited = {link.value for heading in wanted for link in heading.links}
        self._agency = agency_key(Library.current().agency_code) if cited else ""
        answers = AuthorityNumber.objects.filter(number__in=cited).order_by("record_id")
        for number, record_id in answers.values_list("number", "record"):
            self._answering[number].append(record_id)
        ids = {record_id for found in self._answering.values() for record_id in found}
        for form in forms().filter(record__in=ids, role=Role.ESTABLISHED).order_by("position"):
            self._established[form.record_id].append(form)
        spelt = forms().filter(
            kind__in={heading.kind for heading in wanted},
            stem__in={heading.stem for heading in wanted},
            key__in={key for heading in wanted for key in heading.beginnings()},
        )
        for form in spelt.exclude(role=Role.FORMER).order_by("record_id"):
            self._by_key[form.kind, form.key].append(form)

    def standing(self, heading: Heading) -> Standing:
        if cited := self.cited(heading):
            agreeing = [form for form in cited if heading.key.startswith(form.key)]
            return Standing(State.LINKED if agreeing else State.DIFFERS, (agreeing or cited)[0])
        found = self.matches(heading)
        only = found[0] if len(found) == 1 else None
        if any(self._is_expected(link, heading) for link in heading.links):
            return Standing(State.BROKEN, only)
        if only:
            return Standing(State.MATCHES if only.role == Role.ESTABLISHED else State.VARIANT, only)
        return Standing(State.AMBIGUOUS if found else State.UNLINKED)

    def cited(self, heading: Heading) -> list[AuthorityForm]:
        return [form for link in heading.links for form in self._cited_by(link)]

    def matches(self, heading: Heading) -> list[AuthorityForm]:
        """Those that cover most of the heading. An established form goes before a see-from."""
        for key in reversed(heading.beginnings()):
            spelt = self._by_key[heading.kind, key]
            if found := [f for f in spelt if thesauri_agree(f.thesaurus, heading.thesaurus)]:
                return [form for form in found if form.role == Role.ESTABLISHED] or found
        return []

    def exact(self, heading: Heading) -> AuthorityForm | None:
        """The authority that the heading can be linked to without asking anybody."""
        standing = self.standing(heading)
        has_room = heading.rule.takes_link and not self.strangers(heading)
        if standing.state not in (State.MATCHES, State.BROKEN) or not has_room:
            return None
        return standing.form if standing.form and standing.form.role == Role.ESTABLISHED else None

    def strangers(self, heading: Heading) -> list[Number]:
        """Another file's numbers that take the only place for a link."""
        links = heading.links if heading.rule.file.link_leads else ()
        return [link for link in links if not (self._is_ours(link) or self._answering[link.value])]

    def gives_way(self, link: Number, heading: Heading) -> bool:
        """To a link to another authority. Those of other files stay wherever there is room."""
        return heading.rule.file.link_leads or self._is_ours(link) or bool(self._cited_by(link))

    def _cited_by(self, link: Number) -> list[AuthorityForm]:
        return [form for found in self._answering[link.value] for form in self._established[found]]

    def _is_ours(self, link: Number) -> bool:
        return bool(link.agency) and link.agency == self._agency

    def _is_expected(self, link: Number, heading: Heading) -> bool:
        """Whether it should lead somewhere. One into a file that we do not hold is no fault."""
        is_local = heading.rule.file.link_leads or not link.agency or self._is_ours(link)
        return is_local or bool(self._answering[link.value])


def numbers_of(record_ids: Iterable[int]) -> dict[int, dict[str, bool]]:
    """The numbers that each authority answers to, with whether another does too."""
    others = AuthorityNumber.objects.filter(
        Exists(forms().filter(record=OuterRef("record"))), number=OuterRef("number")
    ).exclude(record=OuterRef("record"))
    own = AuthorityNumber.objects.filter(record__in=list(record_ids)).annotate(
        shared=Exists(others)
    )
    found: dict[int, dict[str, bool]] = collections.defaultdict(dict)
    for record_id, number, is_shared in own.values_list("record", "number", "shared"):
        found[record_id][number] = is_shared
    return found

"""Browse the headings in use and those of the authorities, with their references."""

from catalog.authorities import listing, lookup, uses
from catalog.authorities.listing import Page, Place
from catalog.authorities.lookup import Role
from catalog.marc.headings import reading, rules, spelling


def page(index: str, typed: str, place: Place) -> Page:
    """From `place`, or else from where the typed text files."""
    used = uses.of_works().filter(index=index)
    forms = lookup.forms().filter(index=index).exclude(role=Role.FORMER)
    if typed and place == Place():
        place = Place(_start(index, typed))
    return listing.page([used, forms], place, used, forms)


def _start(index: str, typed: str) -> str:
    """`dat` means Đất if no heading begins with those very letters, though đ files after d."""
    levels = [level for level in typed.replace("--", "—").split("—") if level.strip()] or [""]
    start = reading.sort_key(levels, of_person=index == "names")
    letters, stem = start.partition("\x01")[0], reading.stem_of(spelling.exact(levels[0]))
    sources = [uses.of_works(), lookup.forms().exclude(role=Role.FORMER)]
    for rows in sources:
        following = rows.filter(index=index, sort__gte=letters).order_by("sort")
        if any(sort.startswith(letters) for sort in following.values_list("sort", flat=True)[:1]):
            return start
    kinds = [
        f"{family}:{name}"
        for family, file in rules.files().items()
        for name, kind in file.kinds.items()
        if kind.index == index
    ]
    begun = (rows.filter(kind__in=kinds, stem__startswith=stem) for rows in sources if stem)
    found = (s for rows in begun for s in rows.order_by("stem").values_list("sort", flat=True)[:1])
    return min(found, default=start)

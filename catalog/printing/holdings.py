"""The copies that holdings records list for the records that are printed."""

from catalog.marc.display.copies import Copy


def copies_of(ids: list[int]) -> dict[int, dict[int, list[Copy]]]:
    return {}

"""The parentheses or square brackets around a run of subfields, such as a meeting's date."""

import itertools

from catalog.marc.isbd import marks
from catalog.marc.isbd.table import Rule


def bracketed(pairs: list[tuple[str, str]], rule: Rule, skipped: str = "") -> list[tuple[str, str]]:
    """A run with any bracket of its kind, or that stands inside one, stays as it was typed."""
    if not rule.brackets:
        return pairs
    found = list(pairs)
    codes = [code for code, _ in pairs]
    until = rule.brackets_until
    end = codes.index(until) if until and until in codes else len(codes)
    for members, (opening, closing) in ((key, tuple(pair)) for key, pair in rule.brackets.items()):
        wanted = set(members) - set(skipped)
        for inside, group in itertools.groupby(
            range(end), [c in wanted for c in codes].__getitem__
        ):
            run = list(group)
            first, last = run[0], run[-1]
            before = "".join(value for _, value in pairs[:first])
            text = marks.plain("".join(pairs[at][1] for at in run))
            typed = opening in text or closing in text
            if not inside or typed or before.count(opening) > before.count(closing):
                continue
            value = found[last][1]
            core = marks.unstopped(marks.bare(value))
            if core and not marks.ends_in_url(core):
                found[last] = (codes[last], core + closing + value[len(core) :])
                found[first] = (codes[first], opening + found[first][1].lstrip())
    return found

"""Where in a text the words of a query stand, by the same rules that found its record."""

import functools
import re
from collections.abc import Iterable, Iterator

from catalog.marc import concordance, folding, hanja
from catalog.marc.querying import Clause

# A character with its accents, or a syllable in separate letters.
_CLUSTER = re.compile(".[\u0300-\u036f\u1160-\u11ff\u3099\u309a\ufe20-\ufe2f]*", re.DOTALL)
# Latin, Greek and Cyrillic. A class of all letters takes milliseconds to compile, for each word.
_LETTER = "[0-9a-z\u00f8-\u052f]"

# A stretch of text, and whether it matches.
Part = tuple[str, bool]


class Highlighter:
    def __init__(self, clauses: Iterable[Clause]) -> None:
        patterns = sorted({p for clause in clauses for p in _patterns(clause)}, key=len)
        self._pattern = re.compile("|".join(reversed(patterns)) or "(?!)")

    def is_in(self, text: str) -> bool:
        return self._pattern.search(folding.fold(text)) is not None

    def parts(self, text: str) -> list[Part]:
        found, done = [], 0
        for start, end in self._spans(text):
            found += [(text[done:start], False), (text[max(start, done) : end], True)]
            done = end
        return [part for part in [*found, (text[done:], False)] if part[0]]

    def excerpt(self, text: str, reach: int = 60) -> list[Part]:
        """The first match, with about so many characters on either side."""
        first = self._pattern.search(folded := folding.fold(text))
        at = first.start() * len(text) // len(folded) if first else 0
        start = text.rfind(" ", 0, at - reach) + 1 if at > reach else 0
        start, end = max(start, at - 2 * reach), at + 2 * reach
        return self.parts("…" * bool(start) + text[start:end] + "…" * (end < len(text)))

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        if not self.is_in(text):
            return iter(())
        if text.isascii() and len(lower := folding.fold(text)) == len(text):
            return (match.span() for match in self._pattern.finditer(lower))
        clusters = list(_CLUSTER.finditer(text))
        folded = [_fold(cluster[0]) for cluster in clusters]
        source = [cluster for cluster, own in zip(clusters, folded, strict=True) for _ in own]
        matches = self._pattern.finditer("".join(folded))
        return ((source[m.start()].start(), source[m.end() - 1].end()) for m in matches)


def _patterns(clause: Clause) -> Iterator[str]:
    tokens = concordance.tokens(clause.text)
    each = [_pattern(token, False) for token in tokens[:-1]]
    each += [_pattern(token, clause.is_prefix) for token in tokens[-1:]]
    if clause.is_phrase and each:
        yield r"[\W_]*".join(each)
    else:
        yield from each


def _pattern(token: str, is_prefix: bool) -> str:
    if folding.is_syllabic(token):
        return " *".join(f"[{sign}{hanja.read_as().get(sign, '')}]" for sign in token)
    if not token.isascii():
        token = "".join(f"[{sign}{concordance.LOOKALIKES.get(sign, '')}]" for sign in token)
    return f"(?<!{_LETTER}){token}" + ("" if is_prefix else f"(?!{_LETTER})")


_fold = functools.lru_cache(maxsize=4096)(folding.fold)

"""Time search in the benchmark's scratch catalogue, as `bench_editor` does the editor.

The words are drawn from the catalogue itself, and no rare one is asked for twice.
"""

import collections
import itertools
import random
from urllib.parse import urlencode

from tools.bench_editor import PEER, Timer, logged_in, measure

_ROUNDS = 60
_SAMPLE = 2000
_COMMONEST = 10
_LIST = "/records/"

Asked = dict[str, tuple[str, dict[str, object]]]


def _words() -> tuple[list[str], list[str], list[str], list[str]]:
    """The commonest words, rare ones, the commonest pairs of words in titles, and whole titles."""
    from catalog import store
    from catalog.marc import indexing, querying
    from catalog.models import Record, SearchEntry

    ids = list(Record.objects.order_by("id").values_list("id", flat=True))
    chosen = random.Random(0).sample(ids, min(_SAMPLE, len(ids)))
    counts, titles = collections.Counter[str](), []
    for row, content in store.with_content(Record.objects.filter(pk__in=chosen).order_by("id")):
        counts.update(sorted(filter(str.isalpha, indexing.record_terms(content, row.format))))
        titles.append(querying.literal(row.title))
    folded = SearchEntry.objects.filter(pk__in=chosen).values_list("title_folded", flat=True)
    pairs = collections.Counter(
        " ".join(pair) for title in sorted(folded) for pair in itertools.pairwise(title.split())
    )
    ranked = [word for word, _ in counts.most_common() if len(word) > 1]
    rare = [word for word in reversed(ranked) if len(word) > 5] or ranked
    return ranked[:_COMMONEST], rare, [pair for pair, _ in pairs.most_common(_COMMONEST)], titles


def _by_index(turn: int, pages: int, common: str, rare: str, pair: str, title: str) -> Asked:
    deep = max(1, pages * (turn % 4 + 1) // 4)
    return {
        "a rare word": (_LIST, {"q": rare}),
        "a whole title": (_LIST, {"q": title}),
        "a near miss": (_LIST, {"q": f"{rare[:3]}q{rare[3:]}"}),
        "a very common word": (_LIST, {"q": common}),
        "the same, a deep page": (_LIST, {"q": common, "page": deep}),
        "the same, deep and by title": (_LIST, {"q": common, "page": deep, "sort": "title"}),
        "the same, its facets": ("/search/facets/", {"q": common}),
        "two letters, while typing": ("/search/quick/", {"q": common[:2]}),
        "all records, a deep page": (_LIST, {"page": deep}),
    }


def _by_position(turn: int, pages: int, common: str, rare: str, pair: str, title: str) -> Asked:
    """These read most records' terms, and would push the others' pages out of the cache."""
    return {
        "a very common phrase": (_LIST, {"q": f'"{pair}"'}),
        "a very common word by tag": (_LIST, {"q": f"245a:{common}"}),
    }


def run() -> dict[str, list[float]]:
    from catalog.models import Record
    from catalog.ui.pages import PAGE_SIZE

    client, peer = logged_in("searcher")
    words, pages = _words(), Record.objects.count() // PAGE_SIZE
    if not all(words):
        return {}
    timer = Timer(client)
    for asking, turn in itertools.product((_by_index, _by_position), range(_ROUNDS + 1)):
        asked = asking(turn, pages, *(each[turn % len(each)] for each in words))
        for name, (address, values) in {PEER: (peer, {}), **asked}.items():
            answer = (timer if turn else Timer(client)).ask(name, f"{address}?{urlencode(values)}")
            if answer.status_code != 200:
                raise SystemExit(f"{address} failed for {values}")
    return timer.times


def main() -> None:
    if not measure(run):
        print("Search was not timed: the records have too few words.")

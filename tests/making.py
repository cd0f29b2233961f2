"""Records and files for the tests. `pack` is independent of the writer under test."""

import io

from catalog.codec import iso2709
from catalog.imports import intake, loading
from catalog.marc import Field, Record

MARC21 = "00000nam a2200000 i 4500"
UNIMARC = "00000nam0 2200000   450 "
KORMARC = "00000nam  2200000 k 4500"


def field(line):
    """`245 10‡aTitle‡cAuthor`, with # for a blank indicator, or `001 data`."""
    tag, rest = line[:3], line[4:]
    if tag.startswith("00"):
        return Field(tag, data=rest)
    head, *parts = rest.split("‡")
    return Field(tag, head[:2].replace("#", " "), [(p[:1], p[1:]) for p in parts], head[2:])


def record(*lines, leader=MARC21):
    return Record(leader, [field(line) for line in lines])


def lines(found, tag=None):
    return [
        f"{f.tag} {f.indicators.replace(' ', '#')}{f.data}"
        + "".join(f"‡{code}{value}" for code, value in f.subfields)
        for f in found.fields
        if tag in (None, f.tag)
    ]


def kieu(title="Truyện Kiều /", *more):
    return record(
        "001 vn-1",
        "008 650101s1965    vm            000 p vie d",
        "020 ##‡a978-604-1-00000-1",
        "040 ##‡aVN-HaTVQ‡bvie‡cVN-HaTVQ",
        "100 0#‡aNguyễn Du,‡d1766-1820.",
        f"245 10‡a{title}‡cNguyễn Du.",
        "260 ##‡aHà Nội :‡bVăn học,‡c1965.",
        *more,
    )


def kobzar(title="Кобзар", *more, charset="50  "):
    return record(
        "001 ua-1",
        f"100 ##‡a19900101d1990    u  y0ukry{charset}    ca",
        "101 0#‡aukr",
        f"200 1#‡a{title}‡eпоезії‡fТарас Шевченко",
        "210 ##‡aКиїв‡cДніпро‡d1990",
        "700 #1‡aШевченко‡bТ. Г.",
        "801 #0‡aUA‡bНБУВ‡c19900101",
        *more,
        leader=UNIMARC,
    )


def toji(title="토지 /", *more):
    return record(
        "001 KMO199300001",
        "005 19930101120000",
        "008 930101s1993    ulk           000af kor  ",
        "040 ##‡a011001‡c011001",
        "056 ##‡a813.6",
        "100 1#‡a박경리",
        f"245 10‡a{title}‡d박경리 지음",
        "260 ##‡a서울 :‡b솔,‡c1993",
        *more,
        leader=KORMARC,
    )


def pack(source, encoding="utf-8", *, measure=len, reverse_data=False):
    """`measure` gives the length that the directory states for a field's bytes."""
    bodies = [
        (f.indicators + f.data + "".join(f"\x1f{c}{v}" for c, v in f.subfields) + "\x1e").encode(
            encoding, "surrogateescape"
        )
        for f in source.fields
    ]
    order = list(range(len(bodies)))[:: -1 if reverse_data else 1]
    starts, total = {}, 0
    for index in order:
        starts[index] = total
        total += measure(bodies[index])
    directory = "".join(
        f"{f.tag}{measure(bodies[index]):04}{starts[index]:05}"
        for index, f in enumerate(source.fields)
    )
    base = 25 + len(directory)
    leader = f"{base + total + 1:05}{source.leader[5:12]}{base:05}{source.leader[17:]}"
    return f"{leader}{directory}\x1e".encode() + b"".join(bodies[i] for i in order) + b"\x1d"


def read(data, encoding=None):
    return list(iso2709.read(io.BytesIO(data), encoding))


def codes(reading):
    return [problem.code for problem in reading.problems]


def accept(data, name="records.mrc", author=None, **options):
    return intake.accept([(name, io.BytesIO(data))], intake.Options(**options), author)


def load(*contents, **options):
    """Import records or raw bytes as one file."""
    batch = accept(b"".join(c if isinstance(c, bytes) else pack(c) for c in contents), **options)
    list(loading.steps(batch))
    return batch


def stored(content):
    """The id of the record once imported."""
    return load(content).revisions.get().record_id

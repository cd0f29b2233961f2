import gzip
import io

import pytest

from catalog.codec import sniffing
from catalog.codec.reading import ReadError
from tests.making import codes, kieu, pack


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_file"),
        (b"\r\n", "empty_file"),
        (b"%PDF-1.7\n", "file_is_pdf"),
        (b"PK\x03\x04....", "file_is_zip"),
        (b"\xef\xbb\xbf<?xml version='1.0'?><collection/>", "file_is_xml"),
        ("<collection/>".encode("utf-16"), "file_is_xml"),
        (b'[{"leader": ""}]', "file_is_json"),
        (b"=LDR  00000nam", "file_is_mrk"),
        ("Назва;Автор\nКобзар;Шевченко".encode("cp1251"), "file_is_text"),
        (pack(kieu()).decode().encode("utf-16"), "file_is_utf16"),
        (b"\x89PNG\r\n\x1a\n\0\0\x1e\x1d", "file_is_unknown"),
        (b"\x1f\x8bnot really", "damaged_gzip"),
    ],
)
def test_a_file_that_is_not_marc_is_called_what_it_is(content, code):
    with pytest.raises(ReadError, match=code):
        sniffing.check(io.BytesIO(content))


def test_gzip_is_read_up_to_any_damage():
    packed = gzip.compress(b"".join(pack(kieu(f"Tập {n}")) for n in range(300)))
    assert sum(bool(r.record) for r in sniffing.read(io.BytesIO(packed))) == 300
    *readings, last = sniffing.read(io.BytesIO(packed[:-300]))
    assert 100 < sum(bool(r.record) for r in readings) < 300
    assert codes(last) == ["damaged_gzip"]


def test_unpacking_stops_at_the_size_limit(monkeypatch):
    monkeypatch.setattr(sniffing, "MAX_FILE_BYTES", 1_000_000)
    *_, last = sniffing.read(io.BytesIO(gzip.compress(pack(kieu()) + b"\n" * 9_000_000)))
    assert codes(last) == ["file_too_large"]
    assert last.offset < 2_000_000

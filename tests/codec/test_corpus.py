import csv
import subprocess

import pytest

from catalog.codec import iso2709
from tests import needs
from tests.making import read


def iso2709_files():
    with needs.shared("corpus/index.tsv").open(encoding="utf-8") as index:
        rows = list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [row for row in rows if row["serialization"] == "iso2709"]


@pytest.mark.parametrize(
    ("name", "encoding", "format", "count"),
    [
        ("kolas3+kolas/marc.txt", "cp949", "kormarc-bibliographic", 506),
        ("amironov73+ManagedIrbis/TEST1.ISO", "cp1251", "unimarc-bibliographic", 81),
        ("cse-library+koha_import/book3part0final.mrc", "utf-8", "marc21-bibliographic", 10_000),
    ],
)
def test_real_files_read_as_yaz_reads_them_when_told_the_encoding(
    name, encoding, format, count, tmp_path
):
    data = needs.shared(f"corpus/{name}").read_bytes()
    ours = read(data)
    assert [r.format for r in ours] == [format] * count
    (tmp_path / "in.mrc").write_bytes(data.replace(b"\x1d\r\n", b"\x1d"))
    command = [needs.program("yaz-marcdump"), "-f", encoding, "-t", "utf-8", "-o", "marc"]
    theirs = read(subprocess.check_output([*command, tmp_path / "in.mrc"]), "utf-8")
    assert [r.record.fields for r in ours] == [r.record.fields for r in theirs]


def test_no_real_record_is_read_in_a_legacy_encoding_that_is_not_its_own():
    expected = {"windows-1251": "cp1251", "EUC-KR": "cp949"}
    for row in iso2709_files():
        readings = read(needs.shared(f"corpus/{row['file']}").read_bytes())
        found = {reading.encoding for reading in readings if reading.record}
        assert found <= {"utf-8", expected.get(row["encoding"])}, row["file"]


def test_every_real_record_that_is_read_can_be_written_back_or_is_too_long():
    for row in iso2709_files():
        for reading in read(needs.shared(f"corpus/{row['file']}").read_bytes())[:200]:
            if reading.record is None:
                continue
            try:
                written = iso2709.encode(reading.record)
            except iso2709.WriteError as error:
                assert error.problem.code.endswith("_too_long"), row["file"]
            else:
                assert iso2709.decode(written, "utf-8").fields == reading.record.fields

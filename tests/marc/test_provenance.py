import datetime

import pytest

from catalog.marc.provenance import Claim, claims, stamp_changed, stamp_created
from catalog.marc.templating import Agency
from tests.making import UNIMARC, kobzar, lines, record, toji

US = Agency("UA-KyML", "UA", "ukr")
NOW = datetime.datetime(2026, 3, 9, 14, 5, 7, tzinfo=datetime.UTC)
MARC21_BIB, UNIMARC_BIB = "marc21-bibliographic", "unimarc-bibliographic"


def test_claims_of_040_and_801():
    assert claims(record("040 ##‡aDLC‡beng‡cDLC‡d OCLCO‡d"), MARC21_BIB) == [
        Claim("original", "DLC"),
        Claim("transcribing", "DLC"),
        Claim("modifying", "OCLCO"),
    ]
    assert claims(kobzar("Кобзар", "801 #3‡aUA‡bЛННБ", "040 ##‡aCODEN"), UNIMARC_BIB) == [
        Claim("original", "НБУВ", "UA", "19900101"),
        Claim("issuing", "ЛННБ", "UA", ""),
    ]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["040 ##‡aDLC‡cDLC"], "040 ##‡aDLC‡cDLC‡dUA-KyML"),
        (["040 ##‡aDLC‡dGPO‡erda"], "040 ##‡aDLC‡dGPO‡dUA-KyML‡erda"),
        (["040 ##‡aDLC‡d ua-kyml"], "040 ##‡aDLC‡d ua-kyml"),
        (["040 ##‡dUA-KyML‡dGPO"], "040 ##‡dUA-KyML‡dGPO‡dUA-KyML"),
        ([], "040 ##‡dUA-KyML"),
    ],
)
def test_a_change_appends_040_d_unless_we_are_last(before, after):
    stamped = stamp_changed(record("001 1", *before, "245 10‡aKiều"), MARC21_BIB, US, NOW)
    assert lines(stamped) == ["001 1", "005 20260309140507.0", after, "245 10‡aKiều"]


def test_a_change_adds_one_801_for_each_agency_and_day():
    stamped = kobzar()
    for hours in (0, 1, 24):
        stamped = stamp_changed(stamped, UNIMARC_BIB, US, NOW + datetime.timedelta(hours=hours))
    assert lines(stamped, "801")[1:] == [
        "801 #2‡aUA‡bUA-KyML‡c20260309",
        "801 #2‡aUA‡bUA-KyML‡c20260310",
    ]


def test_kormarc_005_has_fourteen_characters():
    assert lines(stamp_changed(toji(), "kormarc-bibliographic", US, NOW), "005") == [
        "005 20260309140507"
    ]


def test_a_change_corrects_the_entry_map():
    odd = record("245 10‡aKiều", leader="00000nam a2200000 i 45e0")
    assert stamp_changed(odd, MARC21_BIB, US, NOW).leader[20:] == "4500"


def test_a_new_record_gets_its_number_and_our_agency():
    assert lines(stamp_created(record("245 10‡aKiều"), MARC21_BIB, US, NOW, 7))[:4] == [
        "001 7",
        "003 UA-KyML",
        "005 20260309140507.0",
        "040 ##‡aUA-KyML‡bukr‡cUA-KyML",
    ]
    new = stamp_created(record("200 1#‡aКобзар", leader=UNIMARC), UNIMARC_BIB, US, NOW, 7)
    assert lines(new, "801") == ["801 #0‡aUA‡bUA-KyML‡c20260309"]


def test_no_agency_is_invented_before_set_up():
    stamped = stamp_created(record("245 10‡aKiều"), MARC21_BIB, Agency(), NOW, 7)
    stamped = stamp_changed(stamped, MARC21_BIB, Agency(), NOW)
    assert [field.tag for field in stamped.fields] == ["001", "005", "245"]

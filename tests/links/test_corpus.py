"""Real linked records, from other people's catalogues."""

import pytest

from catalog import store
from catalog.links import resolving
from catalog.models import Record
from tests import needs
from tests.making import load


@pytest.mark.parametrize(
    ("files", "links"),
    [
        (["amironov73+ManagedIrbis/TEST1.ISO"], 39),
        (["jorol+MARC-Schema/journals.mrc"], 14),
        (["ndlrf-rnd+seed-format-marc/merged.mrc"], 6),
        (["scriptotek+php-marc/sru-bibsys.xml"], 116),
        (["xbib+marc/zdblokutf8.mrc", "xbib+marc/zdbtitutf8.mrc"], 292),
    ],
)
def test_every_link_whose_record_is_in_the_files_resolves_both_ways(library, files, links):
    for file in files:
        load(needs.shared(f"corpus/{file}").read_bytes())
    forth, back = [], []
    for row, content in store.with_content(Record.objects.all()):
        for _, matches in resolving.outgoing(content, row.format, row.pk):
            forth += [(row.pk, match.record.pk, match.doubt) for match in matches]
        back += [(i.record_id, row.pk, i.match.doubt) for i in resolving.incoming(row, content)]
    assert sorted(forth) == sorted(back)
    assert [doubt for _, _, doubt in forth] == [""] * links

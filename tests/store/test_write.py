import threading
import unicodedata

import pytest
from django.db import DatabaseError, connection, transaction
from hypothesis import HealthCheck, given, settings

from catalog import store
from catalog.models import Batch, Field, Provenance, Record, Revision, Subfield
from catalog.search.selection import Selection
from tests.codec.test_properties import records
from tests.making import kieu, kobzar, lines, load, stored, toji

pytestmark = pytest.mark.django_db


@settings(max_examples=100, suppress_health_check=[HealthCheck.differing_executors])
@given(records())
def test_any_record_comes_back_as_it_was_stored(source):
    content, _ = store.storable(source)
    [record_id] = store.add_imported([(content, "marc21-bibliographic")], Batch.objects.create())
    assert store.load(record_id)[1] == content


def test_text_is_not_normalised():
    for title in (unicodedata.normalize("NFD", "Truyện Kiều"), "\uf9e1舜臣"):
        assert store.load(stored(kieu(title)))[1].first("245").first("a") == title


def test_subfields_can_be_queried_and_not_changed():
    load(kieu(), toji())
    agencies = Subfield.objects.filter(field__tag="040", code="a")
    assert sorted(found.value for found in agencies) == ["011001", "VN-HaTVQ"]
    with pytest.raises(DatabaseError), transaction.atomic():
        agencies.update(value="x")


def test_a_save_renews_everything_that_is_derived(library, user):
    record_id = stored(kieu())
    assert store.save(record_id, 1, kieu("Đoạn trường tân thanh /"), user)
    row, content = store.load(record_id)
    assert (row.version, row.title) == (2, "Đoạn trường tân thanh")
    assert lines(content, "040") == ["040 ##‡aVN-HaTVQ‡bvie‡cVN-HaTVQ‡dUA-KyML"]
    assert Provenance.objects.get(role="modifying").agency == "UA-KyML"
    assert Selection("doan truong").records().get() == row
    assert not Selection("kieu").records().exists()
    assert row.revisions.get(version=2).author == user


def test_every_version_stays_readable(library):
    record_id = stored(kobzar())
    for version, title in enumerate(["Гайдамаки", "Катерина"], start=1):
        store.save(record_id, version, kobzar(title), None)
    titles = [store.load_version(record_id, n)[1].first("200").first("a") for n in (1, 2, 3)]
    assert titles == ["Кобзар", "Гайдамаки", "Катерина"]
    assert store.load_version(record_id, 1)[1].fields == kobzar().fields


def test_a_save_without_a_change_writes_nothing(library):
    row, content = store.load(stored(kieu()))
    assert not store.save(row.pk, 1, content, None)
    assert (store.load(row.pk)[1], Revision.objects.count()) == (content, 1)


def test_a_save_that_fails_halfway_leaves_the_record_whole(library):
    record_id = stored(kieu())
    with pytest.raises(DatabaseError):
        store.save(record_id, 1, kieu("Kiều", "500 ##‡aNUL \0"), None)
    row, content = store.load(record_id)
    assert (row.version, content.fields) == (1, kieu().fields)


def test_a_batch_takes_the_same_few_queries_whatever_its_size(django_assert_num_queries):
    batch = Batch.objects.create()
    many = [(kieu(f"Tập {n}"), "marc21-bibliographic") for n in range(200)]
    with django_assert_num_queries(18):
        store.add_imported(many, batch)
    assert Field.objects.count() == 200 * 7


def test_a_record_of_a_megabyte_of_distinct_words_is_stored():
    notes = [f"500 ##‡a{' '.join(f'w{n}x{m}' for m in range(900))}" for n in range(110)]
    assert load(kieu("Kiều", *notes)).created == 1
    assert Selection("kieu").records().exists()


@pytest.mark.django_db(transaction=True)
def test_of_simultaneous_saves_one_wins_and_the_others_are_told():
    record_id, outcomes = stored(kieu()), []

    def save(title):
        try:
            outcomes.append(store.save(record_id, 1, kieu(title), None))
        except store.StaleVersion as stale:
            outcomes.append(stale.latest.version)
        finally:
            connection.close()

    threads = [threading.Thread(target=save, args=[f"Tập {n}"]) for n in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(outcomes) == [True, 2, 2, 2]
    assert Record.objects.get().version == 2

import gzip
import io
import threading

import pytest
from django.db import connection

from catalog import store
from catalog.imports import files, intake, jobs, loading
from catalog.models import Arrival, Batch, Record
from tests.making import accept, kieu, kobzar, load, pack, stored, toji

pytestmark = pytest.mark.django_db

MANY = b"".join(pack(kieu(f"Tập {n}")) for n in range(loading.STEP_RECORDS * 2 + 10))
TOTAL = loading.STEP_RECORDS * 2 + 10


def test_every_record_is_accounted_for():
    batch = load(kieu(), b"rubbish\x1d", pack(toji(), "cp949"), kieu())
    assert batch.counts() == {"read": 4, "created": 2, "updated": 0, "skipped": 1, "failed": 1}
    assert (batch.status, batch.percent) == ("done", 100)
    outcomes = Arrival.objects.values_list("position", "outcome", "record__title")
    assert list(outcomes) == [
        (1, "created", "Truyện Kiều"),
        (2, "failed", None),
        (3, "created", "토지"),
        (4, "skipped", "Truyện Kiều"),
    ]


def test_the_same_records_in_another_encoding_are_not_doubled():
    load(kobzar())
    assert load(pack(kobzar(charset="0189"), "cp1251")).skipped == 1


def test_a_record_edited_since_is_not_doubled():
    store.save(stored(kieu()), 1, kieu("Kim Vân Kiều"), None)
    assert load(kieu()).skipped == 1


def test_a_match_can_be_added_anyway():
    assert load(kieu(), kieu(), on_match="add").created == 2


def test_nul_is_reported_and_the_source_bytes_kept():
    load(raw := pack(kieu("Truyện\0Kiều")))
    arrival = Arrival.objects.get()
    assert (arrival.record.title, bytes(arrival.raw)) == ("Truyện Kiều", raw)
    assert [(p["code"], p["tag"]) for p in arrival.problems] == [("nul_replaced", "245")]


def test_one_unusable_file_refuses_them_all():
    sources = [("good.mrc", io.BytesIO(pack(kieu()))), ("scan\n.mrc", io.BytesIO(b"%PDF-1.4"))]
    with pytest.raises(intake.UnusableFiles, match=r"scan�\.mrc: This is a PDF"):
        intake.accept(sources, intake.Options(), None)
    assert not Batch.objects.exists()


def test_a_file_of_several_chunks_reads_back():
    data = MANY * 20
    file = accept(data).files.get()
    assert file.chunks.count() > 2
    assert files.reopen(file).read() == b"".join(files.chunks(file)) == data


def test_an_interrupted_import_goes_on_where_it_stopped():
    sources = [("a.mrc", io.BytesIO(pack(toji()))), ("b.gz", io.BytesIO(gzip.compress(MANY)))]
    batch = intake.accept(sources, intake.Options(on_match="add"), None)
    interrupted = loading.steps(batch)
    next(interrupted), next(interrupted)
    assert 0 < batch.percent < 100
    list(loading.steps(Batch.objects.get()))
    assert list(interrupted) == []
    assert Batch.objects.get().created == Record.objects.count() == TOTAL + 1


def test_a_stopped_import_stores_no_more():
    batch = accept(MANY)
    steps = loading.to_the_end(batch)
    next(steps)
    loading.stop(batch.pk)
    assert list(steps) == []
    assert (batch.status, Record.objects.count()) == ("stopped", loading.STEP_RECORDS)


def test_a_job_that_crashes_does_not_look_busy_for_ever(monkeypatch):
    batch = accept(MANY)
    monkeypatch.setattr(store, "add_imported", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        jobs.import_batch(None, batch_id=batch.pk)
    assert Batch.objects.get().status == "stopped"


@pytest.mark.django_db(transaction=True)
def test_two_imports_of_one_file_at_once_do_not_double_it():
    def run(batch):
        list(loading.steps(batch))
        connection.close()

    threads = [threading.Thread(target=run, args=[accept(MANY)]) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [batch.read for batch in Batch.objects.all()] == [TOTAL, TOTAL]
    assert Record.objects.count() == TOTAL

"""Read a batch's files into the catalogue.

Records are stored a step at a time, each step in one transaction with the batch's counts. So an
import that was interrupted goes on from its count, and if two processes take up one batch, the
second to arrive at a step gives way. No record is lost or doubled either way.
"""

import dataclasses
from collections.abc import Iterator, Mapping

from django.db import transaction
from django.utils import timezone

from catalog import store
from catalog.codec import sniffing
from catalog.codec.reading import Reading
from catalog.imports import files
from catalog.imports.intake import Options
from catalog.marc import Problem, validation
from catalog.marc import profiles as marc_profiles
from catalog.marc.fingerprint import fingerprint
from catalog.marc.problem import worst_first
from catalog.models import Arrival, Batch, Profile, Record, Revision, SourceFile
from catalog.store import locks
from catalog.store.bulk import copy, to_json

STEP_RECORDS = 250
_FINDINGS_KEPT = 5
_STEP_BYTES = 4 * 1024 * 1024


def steps(batch: Batch) -> Iterator[tuple[SourceFile, list[Reading]]]:
    """Import what is left of the batch, pausing after each step with what it read.

    `batch` is kept up to date. If it is still active at the end, another process has it.
    """
    options = Options(**batch.options)
    for file, readings, percent in _remaining(batch, options):
        with transaction.atomic():
            if not _is_ours(batch):
                return
            _store(batch, file, readings, options)
            batch.status, batch.percent = Batch.Status.RUNNING, percent
            batch.updated_at = timezone.now()
            batch.save()
        yield file, readings
    with transaction.atomic():
        if _is_ours(batch):
            batch.status, batch.percent = Batch.Status.DONE, 100
            batch.updated_at = timezone.now()
            batch.save()


def to_the_end(batch: Batch) -> Iterator[tuple[SourceFile, list[Reading]]]:
    """As `steps`, but where a worker takes the batch over, wait for it or take the batch back."""
    while batch.is_active:
        yield from steps(batch)
        batch.refresh_from_db()


def stop(batch_id: int) -> None:
    """What has been stored stays; importing the files again adds only the rest."""
    unfinished = Batch.objects.filter(pk=batch_id).exclude(status=Batch.Status.DONE)
    unfinished.update(status=Batch.Status.STOPPED, updated_at=timezone.now())


def _is_ours(batch: Batch) -> bool:
    stored = Batch.objects.select_for_update(no_key=True).get(pk=batch.pk)
    return stored.is_active and stored.read == batch.read


def _remaining(batch: Batch, options: Options) -> Iterator[tuple[SourceFile, list[Reading], int]]:
    sources = list(batch.files.all())
    total, earlier = sum(file.size for file in sources), 0
    to_pass = batch.read
    for file in sources:
        stream = files.reopen(file)
        step: list[Reading] = []
        size = percent = 0
        for reading in sniffing.read(stream, options.encoding, options.format):
            if to_pass:
                to_pass -= 1
                continue
            step.append(reading)
            size += len(reading.raw)
            # Offsets run ahead in a packed file, and the stream's position in a plain one.
            percent = min(100 * (earlier + min(reading.offset, stream.tell())) // total, 99)
            if len(step) >= STEP_RECORDS or size >= _STEP_BYTES:
                yield file, step, percent
                step, size = [], 0
        if step:
            yield file, step, percent
        earlier += file.size


def _store(batch: Batch, file: SourceFile, readings: list[Reading], options: Options) -> None:
    digests = {}
    for reading in readings:
        if reading.record is not None:
            if b"\0" in reading.raw:
                reading.record, problems = store.storable(reading.record)
                reading.problems += problems
            digests[reading.position] = fingerprint(reading.record, reading.format)

    skipping = options.on_match == "skip"
    known = _known(list(digests.values())) if skipping else {}
    new, seen = {}, set(known)
    for reading in readings:
        if reading.record is not None and not (skipping and digests[reading.position] in seen):
            seen.add(digests[reading.position])
            new[reading.position] = (reading.record, reading.format)
    created = dict(zip(new, store.add_imported(list(new.values()), batch), strict=True))
    known |= {digests[position]: record_id for position, record_id in created.items()}

    rows, profiles = [], Profile.current()
    outcome: tuple[str, int | None, int | None, bytes]
    for reading in readings:
        if reading.position in created:
            outcome = (Arrival.Outcome.CREATED.value, created[reading.position], 1, reading.raw)
        elif reading.record is not None:
            reading.problems = [Problem("identical", "note")]
            outcome = (Arrival.Outcome.SKIPPED.value, known[digests[reading.position]], None, b"")
        else:
            outcome = (Arrival.Outcome.FAILED.value, None, None, reading.raw)
        found = _findings(reading, profiles) if reading.position in created else []
        verdict = (to_json([p.to_dict() for p in found]), found[0].severity if found else "")
        rows.append((file.pk, *outcome, *_described(reading), *verdict))
    columns = "outcome record_id version raw position offset format encoding exact problems"
    copy(Arrival, f"file_id {columns} findings severity", rows)

    batch.read += len(readings)
    batch.created += len(created)
    batch.skipped += len(digests) - len(created)
    batch.failed += len(readings) - len(digests)


def _described(reading: Reading) -> tuple[object, ...]:
    problems = to_json([problem.to_dict() for problem in reading.problems])
    place = (reading.position, reading.offset)
    return *place, reading.format, reading.encoding, reading.exact, problems


def _findings(reading: Reading, profiles: Mapping[str, marc_profiles.Profile]) -> list[Problem]:
    """The first errors and warnings, without fixes: the record's page works out all of them."""
    assert reading.record is not None
    problems = validation.validate(reading.record, reading.format, profiles.get(reading.format))
    kept = [problem for problem in worst_first(problems) if problem.severity != "note"]
    return [dataclasses.replace(problem, fix=None) for problem in kept[:_FINDINGS_KEPT]]


def _known(digests: list[bytes]) -> dict[bytes, int]:
    """Any version counts, so that a file read again does not double the records edited since."""
    # Two imports of one file must not both find a record missing.
    locks.hold_until_commit(locks.Lock.MATCHING)
    found = Revision.objects.filter(fingerprint__in=digests, record__status=Record.Status.ACTIVE)
    found = found.order_by("-record_id")
    return {bytes(digest): owner for digest, owner in found.values_list("fingerprint", "record_id")}

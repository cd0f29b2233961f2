"""Give an original agency to those records of an import that name none, as a batch of its own."""

import dataclasses
from collections.abc import Iterator

from django.db import transaction

from catalog import store
from catalog.imports import amending, kinds
from catalog.marc.provenance import Claim
from catalog.models import Batch, Role, User
from catalog.search.selection import without_origin

STEP_RECORDS = amending.STEP_RECORDS


@transaction.atomic
def begin(amended: Batch, claim: Claim, author: User | None) -> Batch | None:
    """None unless the import has ended, still stands, and has such records."""
    amended.refresh_from_db(from_queryset=Batch.objects.select_for_update(no_key=True))
    if not without_origin(amended).exists():
        return None
    return Batch.objects.create(
        kind=Batch.Kind.PROVENANCE, amends=amended, author=author, options=dataclasses.asdict(claim)
    )


def steps(batch: Batch) -> Iterator[None]:
    """Any number of processes may run this at once. `batch` is kept up to date."""
    assert batch.amends
    waiting = without_origin(batch.amends, ended=False).values_list("id", flat=True)
    claim = Claim(**batch.options)
    yield from amending.steps(
        batch, waiting, lambda ids: store.supply(ids, claim, batch), STEP_RECORDS
    )


KIND = kinds.Kind(steps, "imports/supplied.html", Role.REVIEWER)

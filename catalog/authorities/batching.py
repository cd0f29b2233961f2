"""What updating a heading and linking in bulk share as batches."""

from collections.abc import Callable, Iterator, Mapping

from django.db import transaction

from catalog.imports import kinds
from catalog.models import Batch, Role, User
from catalog.store import locks


def kind(steps: Callable[[Batch], Iterator[None]]) -> kinds.Kind:
    return kinds.Kind(steps, "authorities/batch.html", Role.CATALOGUER)


@transaction.atomic
def begin(name: Batch.Kind, options: Mapping[str, object], author: User | None) -> Batch:
    """Or the batch that is already doing just this, if the button was pressed twice."""
    locks.hold_until_commit(locks.Lock.HEADINGS)
    same = Batch.objects.filter(kind=name, status__in=Batch.ACTIVE, options=options)
    return same.first() or Batch.objects.create(kind=name, author=author, options=options)

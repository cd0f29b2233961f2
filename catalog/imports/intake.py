"""Accept files as a batch. Nothing is kept unless every file can be used."""

import dataclasses
import io
from collections.abc import Sequence
from typing import IO

from django.db import transaction

from catalog.codec import sniffing
from catalog.codec.reading import ReadError
from catalog.imports import files
from catalog.models import Batch, User
from catalog.ui.sentences import printable, sentence

ON_MATCH = ("skip", "add")


@dataclasses.dataclass(frozen=True)
class Options:
    """With no encoding or format, each record's own is detected."""

    encoding: str | None = None
    format: str | None = None
    on_match: str = "skip"


class UnusableFiles(Exception):
    def __init__(self, reasons: list[str]) -> None:
        super().__init__("\n".join(reasons))
        self.reasons = reasons


def accept(
    sources: Sequence[tuple[str, IO[bytes]]], options: Options, author: User | None
) -> Batch:
    """`sources` are names with seekable streams."""
    reasons = []
    for name, stream in sources:
        try:
            if stream.seek(0, io.SEEK_END) > sniffing.MAX_FILE_BYTES:
                raise ReadError("file_too_large")
            stream.seek(0)
            sniffing.check(stream)
        except ReadError as error:
            reasons.append(f"{printable(name)}: {sentence(error.problem)}")
    if reasons:
        raise UnusableFiles(reasons)
    with transaction.atomic():
        batch = Batch.objects.create(author=author, options=dataclasses.asdict(options))
        for name, stream in sources:
            files.keep(batch, name, stream)
    return batch

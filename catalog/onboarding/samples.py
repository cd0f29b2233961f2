"""A dozen records of well-known books, for trying Marcdesk out."""

import io
import json
from pathlib import Path

from catalog.codec import iso2709
from catalog.imports import intake, loading
from catalog.marc import Record
from catalog.models import User


def records() -> list[Record]:
    source = json.loads(Path(__file__).with_suffix(".json").read_bytes())
    return [Record.from_dict(record) for record in source]


def add(author: User) -> None:
    """They come in as any file does, so that they have a batch and a source like other records."""
    file = io.BytesIO(b"".join(map(iso2709.encode, records())))
    batch = intake.accept([("marcdesk-samples.mrc", file)], intake.Options(), author)
    for _ in loading.steps(batch):
        pass

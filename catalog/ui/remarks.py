"""The problems of files' records, as lines for a terminal."""

import collections
from collections.abc import Callable

from django.utils.translation import gettext as _

from catalog.codec.reading import Reading
from catalog.ui.sentences import placed, sentence


class Remarks:
    """Errors and repairs are all told. A note that repeats is told once, and then counted."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._notes: collections.Counter[str] = collections.Counter()

    def add(self, file: str, reading: Reading) -> None:
        for problem in reading.problems:
            if problem.severity == "note":
                text = sentence(problem)
                self._notes[text] += 1
                if self._notes[text] > 1:
                    continue
            self._say(placed(file, reading.position, reading.offset, problem))

    def sum_up(self) -> None:
        for text, count in self._notes.items():
            if count > 1:
                line = _("Records with this remark, in all: %(count)s. %(remark)s")
                self._say(line % {"count": count, "remark": text})

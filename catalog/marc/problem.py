"""A problem is a value. `catalog.ui.sentences` words it in the reader's language."""

import dataclasses
from collections.abc import Mapping
from typing import Any, Literal, Self

Severity = Literal["error", "warning", "note"]


@dataclasses.dataclass(frozen=True, slots=True)
class Problem:
    code: str
    severity: Severity = "error"
    tag: str = ""
    params: Mapping[str, str | int] = dataclasses.field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return dataclasses.asdict(self)

    @classmethod
    def from_dict(cls, source: Mapping[str, Any]) -> Self:
        return cls(source["code"], source["severity"], source["tag"], source["params"])


class MarcError(Exception):
    """Something cannot be read or written; `problem` says why."""

    def __init__(self, code: str, tag: str = "", **params: str | int) -> None:
        super().__init__(code, tag)
        self.problem = Problem(code, "error", tag, params)

    def __str__(self) -> str:
        details = [f"{name}={value}" for name, value in self.problem.params.items()]
        return " ".join(filter(None, [self.problem.code, self.problem.tag, *details]))

"""The record value and what the formats say about it. Free of Django."""

from catalog.marc.problem import MarcError, Problem
from catalog.marc.record import Field, Record

__all__ = ["Field", "MarcError", "Problem", "Record"]

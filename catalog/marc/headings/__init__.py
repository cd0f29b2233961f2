"""Headings as values: reading them from fields, comparing them, and writing an authority's in."""

from catalog.marc.headings.reading import Heading, in_record, of
from catalog.marc.headings.rules import is_authority, is_controlled

__all__ = ["Heading", "in_record", "is_authority", "is_controlled", "of"]

"""ISBD from one table, `schemas/isbd`: the catalogue card, and a record's own punctuation."""

from catalog.marc.isbd.cards import Card, Paragraph, card
from catalog.marc.isbd.punctuating import punctuated, punctuates

__all__ = ["Card", "Paragraph", "card", "punctuated", "punctuates"]

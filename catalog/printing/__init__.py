"""Catalogue cards, book catalogues and spine labels."""

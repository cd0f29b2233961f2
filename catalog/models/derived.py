"""Rows that the store works out from a record's fields each time it is written."""

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models

from catalog.models.record import Record


class SearchEntry(models.Model):
    """Terms are folded in Python, so that search does not depend on the database's locale."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="search")
    title_typed = models.TextField()
    title_folded = models.TextField()
    title_terms = SearchVectorField()
    # `marc.concordance`. A long one lies outside the row, and only a phrase or a tag reads it.
    terms = SearchVectorField()
    # `marc.listing`. An empty key is NULL, so that it sorts last.
    title_key = models.TextField(null=True, db_collation="C")  # noqa: DJ001
    author_key = models.TextField(null=True, db_collation="C")  # noqa: DJ001
    facets = models.TextField(db_collation="C", db_default="")
    # The record's, to count and sort by without a join. `origin` is its original agency's key.
    format = models.CharField(max_length=40, db_default="")
    year = models.SmallIntegerField(null=True)
    origin = models.TextField(db_collation="C", db_default="")
    # Which profile it was checked with: see `store.searching`. 0 asks for it to be made anew.
    edition = models.BigIntegerField(db_default=0)

    class Meta:
        indexes = [
            GinIndex(fields=["terms"], name="search_terms"),
            models.Index(fields=["edition"], name="search_edition"),
        ]


class Provenance(models.Model):
    """An agency that the record names in 040 or 801, with one of `marc.provenance.ROLES`."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="provenance")
    position = models.PositiveIntegerField()
    role = models.CharField(max_length=16)
    agency = models.TextField()
    agency_key = models.TextField()
    country = models.TextField(blank=True)
    date = models.TextField(blank=True)
    language = models.TextField(blank=True, db_default="")
    rules = models.TextField(blank=True, db_default="")
    source = models.CharField(max_length=1, blank=True, db_default="")

    class Meta:
        ordering = ["record_id", "position"]
        indexes = [models.Index(fields=["agency_key", "role"], name="provenance_agency")]


class Identifier(models.Model):
    """A number by which an arriving record may match this one: see `marc.identifiers`."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="identifiers")
    scheme = models.CharField(max_length=16)
    value = models.TextField()

    class Meta:
        indexes = [models.Index(fields=["value", "record"], name="identifier_value")]

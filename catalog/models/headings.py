"""The headings that records use or establish, and the numbers that link the two.

Links are resolved when they are read, so it does not matter which record came first.
"""

from django.db import models

from catalog.models.record import Record


class Spelt(models.Model):
    """The columns follow `marc.headings.Heading`."""

    pk = models.CompositePrimaryKey("record_id", "position")
    position = models.PositiveIntegerField()
    role = models.TextField()
    index = models.TextField(db_collation="C")
    kind = models.TextField(db_collation="C")
    thesaurus = models.TextField(db_collation="C")
    text = models.TextField(db_collation="C")
    key = models.TextField(db_collation="C")
    wording = models.TextField(db_collation="C")
    stem = models.TextField(db_collation="C")
    rest = models.TextField(db_collation="C")
    sort = models.TextField(db_collation="C")
    indicators = models.TextField()

    class Meta:
        abstract = True
        indexes = [
            models.Index(fields=["kind", "stem"], name="%(class)s_by_stem"),
            models.Index(fields=["index", "sort"], name="%(class)s_filed"),
        ]


class Heading(Spelt):
    """A controlled field, with its position in the record: a use, or a see-also tracing."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="headings", db_index=False)


class Citation(models.Model):
    """A link in the field of a `Heading`. The columns follow `marc.headings.numbers.Number`."""

    pk = models.CompositePrimaryKey("record_id", "position", "number")
    record = models.ForeignKey(Record, models.CASCADE, related_name="+", db_index=False)
    position = models.PositiveIntegerField()
    number = models.TextField(db_collation="C")
    agency = models.TextField(db_collation="C")

    class Meta:
        indexes = [models.Index(fields=["number"], name="citation_by_number")]


class AuthorityForm(Spelt):
    """A form of an authority's heading. Position 0 is the established one."""

    class Role(models.TextChoices):
        ESTABLISHED = "established"
        VARIANT = "variant"
        # What an earlier version established.
        FORMER = "former"

    record = models.ForeignKey(Record, models.CASCADE, related_name="forms", db_index=False)


class AuthorityNumber(models.Model):
    pk = models.CompositePrimaryKey("record_id", "number")
    record = models.ForeignKey(Record, models.CASCADE, related_name="+", db_index=False)
    number = models.TextField(db_collation="C")

    class Meta:
        indexes = [models.Index(fields=["number"], name="authority_by_number")]

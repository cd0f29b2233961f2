"""What a record's linking fields point at. The two ends meet by number when they are read."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import models

from catalog.models.record import Record


class Link(models.Model):
    """A `marc.linking.Reference` that has a number, with its record's `sources`."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="links")
    relation = models.CharField(max_length=16)
    numbers = ArrayField(models.TextField())
    owners = ArrayField(models.TextField())
    sources = ArrayField(models.TextField())
    title = models.TextField(blank=True)
    part = models.TextField(blank=True)
    # Puts issue 9 before issue 10.
    order = models.TextField(blank=True, db_collation="C")

    class Meta:
        indexes = [GinIndex(fields=["numbers"], name="link_numbers")]


class Anchor(models.Model):
    """A `marc.linking.Anchor` of a bibliographic record.

    Unlike an `Identifier` it may have no owner, as a link needs less proof than an overlay.
    """

    record = models.ForeignKey(Record, models.CASCADE, related_name="anchors")
    owner = models.TextField(blank=True)
    value = models.TextField(db_collation="C")
    is_own = models.BooleanField()
    is_stated = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["value"], name="anchor_value")]

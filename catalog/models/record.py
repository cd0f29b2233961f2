"""A record's present content."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import pgettext_lazy

from catalog.marc import chain


class Record(models.Model):
    class Status(models.TextChoices):
        ACTIVE = "active"
        DELETED = "deleted"

    class State(models.TextChoices):
        UNREVIEWED = "unreviewed", pgettext_lazy("review", "Unreviewed")
        FLAGGED = "flagged", pgettext_lazy("review", "Flagged")
        APPROVED = "approved", pgettext_lazy("review", "Approved")
        REJECTED = "rejected", pgettext_lazy("review", "Rejected")

    leader = models.CharField(max_length=24)
    format = models.CharField(max_length=40)
    version = models.PositiveIntegerField()
    status = models.CharField(max_length=16, default=Status.ACTIVE)
    created_at = models.DateTimeField()
    updated_at = models.DateTimeField()

    # Derived from the fields, for lists.
    title = models.TextField(blank=True)
    author = models.TextField(blank=True)
    year = models.SmallIntegerField(null=True)

    # Review: the state is that of the ruling that stands, and `revised` if the content is newer.
    state = models.CharField(
        max_length=16, choices=State, default=State.UNREVIEWED, db_default=State.UNREVIEWED
    )
    ruling = models.ForeignKey(
        "Ruling", models.PROTECT, null=True, related_name="+", db_index=False
    )
    revised = models.BooleanField(default=False, db_default=False)
    # The codes of `marc.chain.FINDINGS`, and as problems those that only the history shows.
    findings = ArrayField(models.TextField(), default=list, db_default=[])
    lapses = models.JSONField(default=list, db_default=[])
    # Its agencies and their roles, for counting: see `store.tallies`.
    named = ArrayField(models.IntegerField(), default=list, db_default=[])

    class Meta:
        indexes = [
            models.Index(fields=["-updated_at", "-id"], name="record_latest_first"),
            models.Index(
                fields=["id"], condition=models.Q(state="rejected"), name="record_rejected"
            ),
            models.Index(fields=["id"], condition=models.Q(status="deleted"), name="record_binned"),
            models.Index(
                fields=["id"],
                condition=models.Q(findings__overlap=list(chain.WITHOUT_ORIGIN)),
                name="record_without_origin",
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return f"/records/{self.pk}/"

    @property
    def is_deleted(self) -> bool:
        return self.status == self.Status.DELETED


class Field(models.Model):
    """The columns are those of `marc.Field`; `subfields` is a list of `[code, value]`."""

    record = models.ForeignKey(Record, models.CASCADE, related_name="fields", db_index=False)
    position = models.PositiveIntegerField()
    tag = models.CharField(max_length=3)
    indicators = models.CharField(max_length=9, blank=True)
    data = models.TextField(blank=True)
    subfields = models.JSONField(default=list)

    class Meta:
        ordering = ["record_id", "position"]
        constraints = [models.UniqueConstraint(fields=["record", "position"], name="field_order")]


class Subfield(models.Model):
    """A read-only SQL view of `Field.subfields`, for queries and reports."""

    pk = models.CompositePrimaryKey("field_id", "position")
    field = models.ForeignKey(Field, models.DO_NOTHING)
    record = models.ForeignKey(Record, models.DO_NOTHING)
    position = models.PositiveIntegerField()
    code = models.TextField()
    value = models.TextField()

    class Meta:
        managed = False
        db_table = "catalog_subfield"

"""The headings that a record uses or establishes."""

from django.db import models

from catalog.models.record import Record


class Heading(models.Model):
    record = models.ForeignKey(Record, models.CASCADE, related_name="headings")

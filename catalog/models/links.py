"""What a record's linking fields point at."""

from django.db import models

from catalog.models.record import Record


class Link(models.Model):
    record = models.ForeignKey(Record, models.CASCADE, related_name="links")

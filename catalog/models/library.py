"""The library that keeps this catalogue, and its people."""

from __future__ import annotations

import datetime
import zoneinfo

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.marc import formats
from catalog.marc.templating import Agency

_MARC_LANGUAGES = {"en": "eng", "ko": "kor", "uk": "ukr", "vi": "vie"}


class User(AbstractUser):
    # Blank follows the browser.
    language = models.CharField(_("language"), max_length=8, blank=True)


class Library(models.Model):
    """The one row is made by the set-up page."""

    id = models.SmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField(_("library name"), max_length=200)
    agency_code = models.CharField(_("agency code"), max_length=64)
    country = models.CharField(_("country"), max_length=2)
    format = models.CharField(_("usual format"), max_length=40, default=formats.DEFAULT)
    language = models.CharField(_("language"), max_length=8)
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")

    class Meta:
        verbose_name = _("library")
        verbose_name_plural = _("library")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_library")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> Library:
        """Before set-up this is an unsaved library with no name and no agency code."""
        return cls.objects.first() or cls()

    @property
    def is_set_up(self) -> bool:
        return bool(self.agency_code)

    @property
    def agency(self) -> Agency:
        return Agency(self.agency_code, self.country, _MARC_LANGUAGES.get(self.language, "und"))

    def now(self) -> datetime.datetime:
        """The time at the library, which is the time that its records are stamped with."""
        return timezone.localtime(timezone=zoneinfo.ZoneInfo(self.time_zone))

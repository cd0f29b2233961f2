"""Django's admin, for accounts and the library's settings. Records are not reachable from it."""

from typing import TYPE_CHECKING

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from catalog.models import Library, User
from catalog.onboarding.forms import LibraryForm

if TYPE_CHECKING:
    _LibraryAdmin = admin.ModelAdmin[Library]
else:
    _LibraryAdmin = admin.ModelAdmin

site = admin.AdminSite()
site.site_header = site.site_title = "Marcdesk"
site.index_title = _("Administration")
site.register(User, UserAdmin)


@admin.register(Library, site=site)
class LibraryAdmin(_LibraryAdmin):
    form = LibraryForm

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Library | None = None) -> bool:
        return False

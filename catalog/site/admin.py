"""Django's admin, for accounts and the library's settings. Records are not reachable from it."""

from typing import TYPE_CHECKING, Any, cast

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm, SetUnusablePasswordMixin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from catalog.models import Library, User
from catalog.onboarding.forms import LibraryForm

if TYPE_CHECKING:
    _LibraryAdmin = admin.ModelAdmin[Library]
    _UserAdmin = UserAdmin[User]
else:
    _LibraryAdmin, _UserAdmin = admin.ModelAdmin, UserAdmin

site = admin.AdminSite()
site.site_header = site.site_title = "Marcdesk"
site.index_title = _("Administration")


class _PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    # Django's own adds to this text on import, which fixes it in English.
    usable_password_help_text = cast(str, SetUnusablePasswordMixin.usable_password_help_text)


@admin.register(User, site=site)
class AccountAdmin(_UserAdmin):
    """An account is made inactive, not deleted: records' histories name it."""

    change_password_form = _PasswordForm
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        (None, {"fields": ["is_active", "is_superuser"]}),
    ]
    list_display = ["username", "first_name", "last_name", "is_active", "is_superuser"]
    list_filter = []

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        """Nobody can retire or demote themselves, so there is always an administrator left."""
        return ["is_active", "is_superuser"] if obj == request.user else []

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_superuser
        super().save_model(request, obj, form, change)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False


@admin.register(Library, site=site)
class LibraryAdmin(_LibraryAdmin):
    form = LibraryForm

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Library | None = None) -> bool:
        return False

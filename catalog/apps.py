from django.apps import AppConfig


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = "Marcdesk"
    default_auto_field = "django.db.models.BigAutoField"

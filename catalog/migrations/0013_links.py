import django.contrib.postgres.fields
import django.contrib.postgres.indexes
from django.db import migrations, models


def _id() -> tuple[str, models.BigAutoField]:
    return "id", models.BigAutoField(
        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
    )


def _record(related_name: str) -> tuple[str, models.ForeignKey]:
    return "record", models.ForeignKey(
        on_delete=models.CASCADE, related_name=related_name, to="catalog.record"
    )


def _texts() -> django.contrib.postgres.fields.ArrayField:
    return django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), size=None)


class Migration(migrations.Migration):
    dependencies = [("catalog", "0012_search")]

    operations = [
        migrations.CreateModel(
            name="Link",
            fields=[
                _id(),
                _record("links"),
                ("relation", models.CharField(max_length=16)),
                ("numbers", _texts()),
                ("owners", _texts()),
                ("sources", _texts()),
                ("title", models.TextField(blank=True)),
                ("part", models.TextField(blank=True)),
                ("order", models.TextField(blank=True, db_collation="C")),
            ],
            options={
                "indexes": [
                    django.contrib.postgres.indexes.GinIndex(
                        fields=["numbers"], name="link_numbers"
                    )
                ]
            },
        ),
        migrations.CreateModel(
            name="Anchor",
            fields=[
                _id(),
                _record("anchors"),
                ("owner", models.TextField(blank=True)),
                ("value", models.TextField(db_collation="C")),
                ("is_own", models.BooleanField()),
                ("is_stated", models.BooleanField()),
            ],
            options={"indexes": [models.Index(fields=["value"], name="anchor_value")]},
        ),
    ]

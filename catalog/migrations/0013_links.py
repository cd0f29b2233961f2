from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalog", "0012_search")]

    operations = [
        migrations.CreateModel(
            name="Link",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=models.CASCADE, related_name="links", to="catalog.record"
                    ),
                ),
                ("relation", models.CharField(max_length=16)),
                ("numbers", ArrayField(base_field=models.TextField(), size=None)),
                ("owners", ArrayField(base_field=models.TextField(), size=None)),
                ("sources", ArrayField(base_field=models.TextField(), size=None)),
                ("title", models.TextField(blank=True)),
                ("part", models.TextField(blank=True)),
                ("order", models.TextField(blank=True, db_collation="C")),
            ],
            options={"indexes": [GinIndex(fields=["numbers"], name="link_numbers")]},
        ),
        migrations.CreateModel(
            name="Anchor",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=models.CASCADE, related_name="anchors", to="catalog.record"
                    ),
                ),
                ("owner", models.TextField(blank=True)),
                ("value", models.TextField(db_collation="C")),
                ("is_own", models.BooleanField()),
                ("is_stated", models.BooleanField()),
            ],
            options={"indexes": [models.Index(fields=["value"], name="anchor_value")]},
        ),
    ]

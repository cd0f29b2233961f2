"""The entries are filled in when the catalogue is next opened: see `store.reindexing`."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalog", "0011_findings_of_stored_records")]

    operations = [
        migrations.AddField(
            "searchentry", "title_key", models.TextField(db_collation="C", null=True)
        ),
        migrations.AddField(
            "searchentry", "author_key", models.TextField(db_collation="C", null=True)
        ),
        migrations.AddField(
            "searchentry", "facets", models.TextField(db_collation="C", db_default="")
        ),
        migrations.AddField(
            "searchentry", "format", models.CharField(max_length=40, db_default="")
        ),
        migrations.AddField("searchentry", "year", models.SmallIntegerField(null=True)),
        migrations.AddField(
            "searchentry", "origin", models.TextField(db_collation="C", db_default="")
        ),
        migrations.AddField("searchentry", "edition", models.BigIntegerField(db_default=0)),
        migrations.AddIndex("searchentry", models.Index(fields=["edition"], name="search_edition")),
        migrations.AddIndex(
            "record",
            models.Index(fields=["id"], condition=models.Q(status="deleted"), name="record_binned"),
        ),
        # A common word leads to every row, and the narrower they are the sooner it is answered.
        migrations.RunSQL(
            "ALTER TABLE catalog_searchentry ALTER terms SET STORAGE EXTERNAL",
            "ALTER TABLE catalog_searchentry ALTER terms SET STORAGE EXTENDED",
        ),
    ]

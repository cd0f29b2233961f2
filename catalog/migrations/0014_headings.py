from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("catalog", "0013_links")]

    operations = [
        migrations.CreateModel(
            name="Heading",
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
                        on_delete=models.CASCADE, related_name="headings", to="catalog.record"
                    ),
                ),
            ],
        ),
    ]

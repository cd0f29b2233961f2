from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("catalog", "0011_findings_of_stored_records")]

from django.db import migrations

VIEW = """
CREATE VIEW catalog_subfield AS
SELECT field.id AS field_id,
       field.record_id,
       (subfield.number - 1)::integer AS position,
       subfield.pair ->> 0 AS code,
       subfield.pair ->> 1 AS value
FROM catalog_field AS field,
     jsonb_array_elements(field.subfields) WITH ORDINALITY AS subfield (pair, number)
"""


class Migration(migrations.Migration):
    dependencies = [("catalog", "0001_initial")]
    operations = [migrations.RunSQL(VIEW, "DROP VIEW catalog_subfield")]

"""The list of records, and each record's page."""

"""Bytes to `marc.Record` and back. Free of Django."""

"""Files of records into the catalogue."""

"""A record for readers and for print, from one table: `schemas/display`."""

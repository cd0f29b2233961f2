"""Programs for working on Marcdesk. They are not part of the wheel."""

"""Choose records: by what was typed, by import, or by id."""

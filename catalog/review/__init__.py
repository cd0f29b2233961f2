"""Where the records came from."""

"""Records out of the catalogue, or from file to file."""

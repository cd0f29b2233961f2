"""What the features share in speaking to people: sentences, names, pages and partials."""

"""Links between records: hosts and parts, earlier and later titles, holdings."""

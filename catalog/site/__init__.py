"""The running system: settings, addresses, accounts, the database and the processes."""

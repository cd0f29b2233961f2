"""The first start: an administrator, the library, and sample records."""

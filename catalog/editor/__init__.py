"""The form in which a record is made and changed."""

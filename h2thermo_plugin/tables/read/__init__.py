"""A table's rows as SI numbers."""

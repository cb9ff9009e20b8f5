"""What a table's headings and notes mean."""

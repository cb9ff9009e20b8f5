"""Users' CSV and Excel files, read and written again with properties added."""

"""Arrays and rows in, files out."""

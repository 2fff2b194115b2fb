"""A chart, a table or a page as a file."""

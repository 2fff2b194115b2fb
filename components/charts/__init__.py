"""The charts, tables and words that several pages share."""

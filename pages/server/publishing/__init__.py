"""The dashboard as static files: a whole site, or one file that works from disk."""

"""The application, its routes, and how a link becomes a page."""

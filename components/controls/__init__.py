"""What a user acts on: the panel, the toolbar and the uploads."""

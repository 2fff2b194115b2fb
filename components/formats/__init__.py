"""What users store: links, scenario files and lessons. Each has a version."""

"""What is measured on a solved economy."""

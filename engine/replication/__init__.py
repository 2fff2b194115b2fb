"""The published numbers beside ours. One module for each part of the paper."""

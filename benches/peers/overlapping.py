"""The overlapping rows."""

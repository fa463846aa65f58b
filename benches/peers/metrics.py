"""The metrics rows."""

"""The files rows."""

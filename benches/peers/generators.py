"""The generators rows."""

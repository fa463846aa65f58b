"""The affiliation rows."""

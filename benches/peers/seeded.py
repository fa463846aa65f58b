"""The seeded rows."""

"""The hierarchical rows."""

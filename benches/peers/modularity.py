"""The modularity rows."""

"""Sodality beside its peers: times, ratios and the quality of both, from one run."""

"""The bisection rows."""

"""The whole result as JSON."""

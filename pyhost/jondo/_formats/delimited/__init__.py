"""Delimited text, as people and programs save it, to a table of numbers."""

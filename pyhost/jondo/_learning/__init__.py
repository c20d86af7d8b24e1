"""Teaches the note decoder."""

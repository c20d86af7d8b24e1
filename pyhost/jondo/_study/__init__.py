"""Melodies beside one another: comparing two, searching for a phrase, and distances among many."""

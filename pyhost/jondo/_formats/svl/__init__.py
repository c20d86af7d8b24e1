"""Layers and sessions of Sonic Visualiser and Tony."""

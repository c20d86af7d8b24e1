"""Building, checking and releasing jondo. Not installed."""

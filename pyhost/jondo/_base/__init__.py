"""What every layer uses: errors, units, options and atomic writes."""

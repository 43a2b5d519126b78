"""From tables to samples. It knows nothing of `load`."""

"""From sources to tables. It knows nothing of `roles`."""

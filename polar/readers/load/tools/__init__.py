"""What particular programs write."""

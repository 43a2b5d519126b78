"""Arrays, checks and words, which know nothing of fronts."""

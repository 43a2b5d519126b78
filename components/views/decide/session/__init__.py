"""A decision that is kept: its shortlist, its people's positions, and its record."""

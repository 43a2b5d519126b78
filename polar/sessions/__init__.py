"""A decision session: what was pinned, said and chosen, and the numbers that go with it."""

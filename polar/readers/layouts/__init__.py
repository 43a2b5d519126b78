"""Tables whose rows or columns must be rearranged before a row is a point."""

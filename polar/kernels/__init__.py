"""The frame, and the lengths of points along directions in it."""

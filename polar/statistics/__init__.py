"""The mathematics behind `Surface`, `Section` and `RandomFront`: reductions of the lengths."""

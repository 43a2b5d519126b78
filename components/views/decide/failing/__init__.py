"""The card that says when the selected design fails."""

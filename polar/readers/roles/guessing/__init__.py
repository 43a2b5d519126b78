"""Guessing the roles that the user leaves open, and asking where a guess would be rash."""

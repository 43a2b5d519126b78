"""Alembic's scripts, which it loads by path."""

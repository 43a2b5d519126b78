"""Runs the migrations inside the transaction that `schema.upgrade` holds."""

from alembic import context

if __name__ == "env_py":  # Alembic's name for this script; a plain import must do nothing.
    context.configure(**context.config.attributes)
    context.run_migrations()

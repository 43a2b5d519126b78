"""Brings a database's tables up to date."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from .errors import StoreError

VERSION_TABLE = "polar_version"
"""Not Alembic's default name, which another program in the same database may be using."""

_MIGRATION_LOCK = int.from_bytes(b"polar")


def is_current(connection: Connection) -> bool:
    """Whether there is nothing to migrate. Only reads, and refuses a newer Polar's database."""
    context = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE})
    found = set(context.get_current_heads())
    scripts = ScriptDirectory.from_config(_config())
    if not found <= {script.revision for script in scripts.walk_revisions()}:
        raise StoreError(
            "The database was written by a newer Polar, and has been left as it is. Upgrade "
            "Polar, or set POLAR_HOME or POLAR_DATABASE_URL to another place."
        )
    return found == set(scripts.get_heads())


def upgrade(connection: Connection) -> None:
    """Run what migrations are left, in a writing transaction that other processes wait for."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
    if not is_current(connection):
        config = _config()
        config.attributes.update(connection=connection, version_table=VERSION_TABLE)
        command.upgrade(config, "head")


def _config() -> Config:
    config = Config()
    folder = str(Path(__file__).with_name("migrations"))
    config.set_main_option("script_location", folder.replace("%", "%%"))
    return config

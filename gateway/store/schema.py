"""The tables as a whole: making them in a new store, and migrating an older one."""

import pkgutil
import secrets
from importlib import import_module
from pathlib import Path

import sqlalchemy as sa

from berichten.base import BrpError, causes

REVISION = "0016"
"""The newest migration. A store that has it needs no Alembic, which is slow to import."""

metadata = sa.MetaData()
Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


class CauseText(sa.TypeDecorator[str]):
    """A text column that gives a `Cause` back with its code and its Dutch. A migration declares it as `sa.Text`."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return value and causes.dump(value)

    def process_result_value(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return value and causes.load(value)


instelling = sa.Table(
    "instelling",
    metadata,
    sa.Column("naam", sa.Text, primary_key=True),
    sa.Column("waarde", sa.Text, nullable=False),
)
_version = sa.Table(
    "alembic_version", sa.MetaData(), sa.Column("version_num", sa.String(32), primary_key=True, nullable=False)
)


def all_tables() -> sa.MetaData:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        import_module(f"{__package__}.{module.name}")
    return metadata


def revision_of(db: sa.Connection) -> str | None:
    return db.scalar(_version.select()) if sa.inspect(db).has_table(_version.name) else None


def bring_up_to_date(db: sa.Connection, secret: str | None = None) -> None:
    revision = revision_of(db)
    if revision is None:
        if set(sa.inspect(db).get_table_names()) & set(all_tables().tables):
            raise BrpError("this database has tables of its own under our names; give the store an empty one")
        metadata.create_all(db, checkfirst=False)
        _version.create(db)
        db.execute(_version.insert().values(version_num=REVISION))
        db.execute(instelling.insert().values(naam="geheim", waarde=secret or secrets.token_hex(64)))
    elif revision != REVISION:
        migrate(db)


def migrate(db: sa.Connection) -> None:
    from alembic import command, config, util

    settings = config.Config(attributes={"connection": db})
    settings.set_main_option("script_location", f"{__package__}:migrations")
    try:
        command.upgrade(settings, "head")
    except util.CommandError:
        raise BrpError(f"the store has schema {revision_of(db)}, from a newer release; upgrade brp-gateway") from None

"""The signed requests that any server has taken, for as long as they could be sent again."""

from datetime import datetime

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

from berichten.base import datum
from gateway.store.schema import metadata

handtekening = sa.Table(
    "handtekening",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    sa.Column("verloopt", sa.Text, nullable=False, index=True),
)


def take(db: sa.Connection, digest: str, expires: datetime) -> bool:
    """False if it has been taken before."""
    insert = (sqlite.insert if db.dialect.name == "sqlite" else postgresql.insert)(handtekening)
    statement = insert.values(digest=digest, verloopt=datum.tijdstip(expires)).on_conflict_do_nothing()
    return db.scalar(statement.returning(handtekening.c.digest)) is not None


def forget(db: sa.Connection, now: datetime) -> None:
    db.execute(handtekening.delete().where(handtekening.c.verloopt < datum.tijdstip(now)))

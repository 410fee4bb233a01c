"""The signed requests that any server has taken, for as long as they could be sent again."""

from datetime import datetime

import sqlalchemy as sa

from berichten.base import datum
from gateway.store.schema import metadata

handtekening = sa.Table(
    "handtekening",
    metadata,
    sa.Column("digest", sa.Text, primary_key=True),
    sa.Column("verloopt", sa.Text, nullable=False, index=True),
)
_TAKE = sa.text("INSERT INTO handtekening VALUES (:digest, :verloopt) ON CONFLICT DO NOTHING RETURNING digest")


def take(db: sa.Connection, digest: str, expires: datetime) -> bool:
    """Remember a signed request. Gives False if it has been taken before."""
    return db.scalar(_TAKE, {"digest": digest, "verloopt": datum.tijdstip(expires)}) is not None


def forget(db: sa.Connection, now: datetime) -> None:
    db.execute(handtekening.delete().where(handtekening.c.verloopt < datum.tijdstip(now)))

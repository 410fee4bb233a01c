"""Messages that wait for a partner. A row goes when the partner has taken it."""

import sqlalchemy as sa
import zstandard

from berichten.autorisatie import Grant
from gateway.store.schema import Id, metadata

outbox = sa.Table(
    "outbox",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("referentienummer", sa.Text, nullable=False),
    sa.Column("aangemaakt", sa.Text, nullable=False),
    sa.Column("partij", sa.Text, nullable=False),
    sa.Column("toegang", sa.Integer, nullable=False),
    sa.Column("dienst", sa.Integer, nullable=False),
    sa.Column("persoon_id", Id, nullable=False),
    sa.Column("soort", sa.Text, nullable=False),
    sa.Column("pogingen", sa.Integer, nullable=False, default=0),
    sa.Column("niet_voor", sa.Text),
    sa.Column("fout", sa.Text),
    sa.Column("bericht", sa.LargeBinary, nullable=False),
    sa.Index("ix_outbox_partij", "partij", "id"),
    sa.Index("ix_outbox_volgorde", "partij", "persoon_id", "id"),
    sqlite_autoincrement=True,
)


def add(
    db: sa.Connection, grant: Grant, persoon_id: int, soort: str, referentienummer: str, tijdstip: str, bericht: bytes
) -> None:
    row = {
        "referentienummer": referentienummer,
        "aangemaakt": tijdstip,
        "partij": grant.partij.code,
        "toegang": grant.toegang.id,
        "dienst": grant.dienst.id,
        "persoon_id": persoon_id,
        "soort": soort,
        "bericht": zstandard.compress(bericht),
    }
    db.execute(outbox.insert(), row)

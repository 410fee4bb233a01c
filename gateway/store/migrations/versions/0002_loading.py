"""LO3 lists, pending and held changes, a person's kenmerk, and the index terms that tell who a person is."""

import sqlalchemy as sa
from alembic import op

from berichten.persoon import blob
from gateway.store import index

revision = "0002"
down_revision = "0001"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("persoon", sa.Column("kenmerk", sa.BigInteger(), nullable=False, server_default="0"))
    op.create_table(
        "lo3_lijst",
        sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
        sa.Column("inhoud", sa.LargeBinary(), nullable=False),
    )
    op.create_table(
        "achterstand",
        sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
        sa.Column("gehoord", sa.LargeBinary()),
        sa.Column("fout", sa.Text()),
    )
    op.create_table(
        "aangehouden",
        sa.Column("id", Id, primary_key=True),
        sa.Column("soort", sa.Text(), nullable=False),
        sa.Column("reden", sa.Text(), nullable=False),
        sa.Column("toelichting", sa.Text(), nullable=False),
        sa.Column("ontvangen", sa.Text(), nullable=False),
        sa.Column("bron", sa.Text(), nullable=False),
        sa.Column("bericht", sa.Text(), nullable=False),
        sa.Column("bsn", sa.Text(), index=True),
        sa.Column("anummer", sa.Text(), index=True),
        sa.Column("vingerafdruk", sa.LargeBinary(), nullable=False, index=True),
        sa.Column("inhoud", sa.LargeBinary(), nullable=False),
        sqlite_autoincrement=True,
    )
    _index_identities(op.get_bind())


def _index_identities(db: sa.Connection) -> None:
    following = sa.text("SELECT id, blob FROM persoon WHERE id > :last ORDER BY id LIMIT 2000")
    insert = sa.text("INSERT INTO zoekterm (veld, waarde, persoon_id, actueel) VALUES (:veld, :waarde, :id, 0)")
    last = 0
    while rows := db.execute(following, {"last": last}).all():
        terms = [
            {"veld": veld, "waarde": waarde, "id": id_}
            for id_, data in rows
            for veld, waarde, _ in index.identity_terms(blob.unpack(data))
        ]
        if terms:
            db.execute(insert, terms)
        last = rows[-1].id

"""The keys that StUF applications give to persons, and the last tijdstipBericht that each of them got."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "stuf_persoon",
        sa.Column("applicatie", sa.Text(), primary_key=True),
        sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
        sa.Column("sleutel", sa.Text()),
        sa.Column("verwijderd_door", sa.Text()),
    )
    op.create_index("ix_stuf_persoon_sleutel", "stuf_persoon", ["applicatie", "sleutel"])
    op.create_table(
        "stuf_verzonden",
        sa.Column("applicatie", sa.Text(), primary_key=True),
        sa.Column("referentienummer", sa.Text(), nullable=False),
        sa.Column("tijdstip_bericht", sa.Text(), nullable=False),
    )

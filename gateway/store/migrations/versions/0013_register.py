"""What we send to the register, the applications that wait for it, and the afnemersindicaties that we placed there."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "verzoek",
        sa.Column("id", _ID, primary_key=True),
        sa.Column("bericht_id", sa.Text(), nullable=False, index=True),
        sa.Column("soort", sa.Text(), nullable=False),
        sa.Column("aangemaakt", sa.Text(), nullable=False),
        sa.Column("bsn", sa.Text(), index=True),
        sa.Column("anummer", sa.Text(), index=True),
        sa.Column("rubrieken", sa.Text()),
        sa.Column("ontvanger", sa.Integer()),
        sa.Column("verwijzing", sa.Text(), index=True),
        sa.Column("herhaling", sa.Integer(), nullable=False),
        sa.Column("verzonden", sa.Text()),
        sa.Column("niet_voor", sa.Text()),
        sa.Column("afgesloten", sa.Text(), index=True),
        sa.Column("antwoord", sa.Text()),
        sa.Column("fout", sa.Text()),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "aspirant",
        sa.Column("id", _ID, primary_key=True),
        sa.Column("stand", sa.Text(), nullable=False, index=True),
        sa.Column("sinds", sa.Text(), nullable=False),
        sa.Column("bsn", sa.Text(), index=True),
        sa.Column("anummer", sa.Text(), index=True),
        sa.Column("partij", sa.Text(), nullable=False),
        sa.Column("leveringsautorisatie", sa.Integer(), nullable=False),
        sa.Column("toegang", sa.Integer(), nullable=False),
        sa.Column("dienst", sa.Integer(), nullable=False),
        sa.Column("verzoek_id", _ID, index=True),
        sa.Column("aanvang", sa.Text()),
        sa.Column("einde", sa.Text()),
        sa.Column("sleutel", sa.Text()),
        sa.Column("fo01", sa.LargeBinary()),
        sa.Column("verwijderd_door", sa.Text()),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "plaatsing",
        sa.Column("id", _ID, primary_key=True),
        sa.Column("anummer", sa.Text(), nullable=False, index=True),
        sa.Column("persoon_id", _ID, index=True),
        sa.Column("vanaf_id", _ID, nullable=False),
        sa.Column("nagezien", sa.Text(), nullable=False, index=True),
        sa.Column("losgelaten", sa.Text()),
        sqlite_autoincrement=True,
    )

"""What each application has of each person, its fill and its last delivery.

Earlier releases recorded only some of the changes that an application had missed, in `hiaat`. So nothing is taken
over: without a record, each application gets the whole person once, in place of that person's next change.
"""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.drop_table("hiaat")
    op.add_column("outbox", sa.Column("applicatie", sa.Text()))
    op.add_column("outbox", sa.Column("na_hiaat", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "bezit",
        sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
        sa.Column("toegang", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("dienst", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("versie", sa.Text()),
        sa.Column("rechten", sa.Text(), nullable=False),
    )
    op.create_index("ix_bezit_toegang", "bezit", ["toegang"])
    op.execute(
        "INSERT INTO instelling (naam, waarde) "
        "SELECT 'bezit_onbekend_tot_en_met', CAST(COALESCE(MAX(id), 0) AS TEXT) FROM persoon"
    )
    op.create_table(
        "vulling",
        sa.Column("toegang", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("gestart", sa.Text(), nullable=False),
        sa.Column("alles", sa.Boolean(), nullable=False),
        sa.Column("personen", Id, nullable=False),
        sa.Column("bekeken", Id, nullable=False),
        sa.Column("klaargezet", Id, nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
    )
    op.create_table(
        "laatste_levering",
        sa.Column("toegang", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("tijdstip", sa.Text(), nullable=False),
    )

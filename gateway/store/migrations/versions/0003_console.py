"""The national tables, and accounts that may only read. Existing accounts keep their rights."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "tabelregel",
        sa.Column("tabel", sa.Text(), primary_key=True),
        sa.Column("code", sa.Text(), primary_key=True),
        sa.Column("omschrijving", sa.Text(), nullable=False),
    )
    op.add_column("beheerder", sa.Column("alleen_lezen", sa.Boolean(), nullable=False, server_default=sa.false()))

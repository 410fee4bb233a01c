"""The signed requests that have been taken."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "handtekening",
        sa.Column("digest", sa.Text(), primary_key=True),
        sa.Column("verloopt", sa.Text(), nullable=False, index=True),
    )

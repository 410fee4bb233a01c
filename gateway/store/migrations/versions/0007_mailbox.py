"""The ids of the mailbox's messages that have been dealt with."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "opgehaald",
        sa.Column("transport_id", sa.Text(), primary_key=True),
        sa.Column("ontvangen", sa.Text(), nullable=False, index=True),
        sa.Column("geweigerd", sa.Boolean(), nullable=False),
    )

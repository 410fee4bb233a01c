"""The passwords of the users of the ad hoc service."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "adhoc_wachtwoord",
        sa.Column("gebruiker", sa.Text(), primary_key=True),
        sa.Column("ingesteld", sa.Text(), nullable=False),
        sa.Column("hashes", sa.Text(), nullable=False),
    )

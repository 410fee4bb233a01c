"""The kinds of data that each protocolled message held. Earlier records cannot tell, and stay empty."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("protocol", sa.Column("gegevens", sa.Text()))

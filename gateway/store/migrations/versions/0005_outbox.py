"""What it takes to check a waiting message again, and to record that it did not go."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("outbox", sa.Column("storing", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("outbox", sa.Column("verzonden", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("outbox", sa.Column("herkomst", sa.Text()))
    op.execute("UPDATE outbox SET verzonden = true WHERE pogingen > 0")
    op.drop_index("ix_outbox_partij", "outbox")
    op.create_index("ix_outbox_toegang", "outbox", ["toegang", "id", "partij", "persoon_id", "dienst", "niet_voor"])
    op.create_index("ix_outbox_storing", "outbox", ["storing", "toegang", "niet_voor"])
    op.add_column("protocol", sa.Column("afloop", sa.Text()))
    op.add_column("protocol", sa.Column("reden", sa.Text()))
    op.create_table(
        "hiaat",
        sa.Column("persoon_id", Id, nullable=False),
        sa.Column("partij", sa.Text(), nullable=False),
        sa.Column("leveringsautorisatie", sa.Integer(), nullable=False),
    )
    op.create_index("ix_hiaat_persoon_id", "hiaat", ["persoon_id"])

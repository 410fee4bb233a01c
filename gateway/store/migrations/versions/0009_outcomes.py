"""The archive keeps how a request ended, and the archive and the protocollering name the application.

Earlier rows cannot tell, and stay empty.
"""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("archief", sa.Column("uitkomst", sa.Text()))
    op.add_column("archief", sa.Column("oorzaak", sa.Text()))
    op.add_column("archief", sa.Column("toegang", sa.Integer()))
    op.add_column("archief", sa.Column("leveringsautorisatie_naam", sa.Text()))
    failed = sa.text("oorzaak IS NOT NULL")
    op.create_index(
        "ix_archief_oorzaak", "archief", ["toegang", "tijdstip"], sqlite_where=failed, postgresql_where=failed
    )
    for name in ("leveringsautorisatie_naam", "doel", "dienst_naam"):
        op.add_column("protocol", sa.Column(name, sa.Text()))

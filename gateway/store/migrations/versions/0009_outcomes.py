"""The archive keeps how a request ended, and the archive and the protocollering name the application.

Earlier rows cannot tell, and stay empty. Their requests lose the WS-Security passwords, which are no longer archived.
"""

import sqlalchemy as sa
import zstandard
from alembic import op
from lxml import etree

from berichten.base import InputError, xml

revision = "0009"
down_revision = "0008"

# The archive has no key, and several rows can have one referentienummer, so a batch is a range of those numbers.
_END_OF_BATCH = sa.text(
    "SELECT max(referentienummer) FROM (SELECT referentienummer FROM archief "
    "WHERE referentienummer > :after ORDER BY referentienummer LIMIT 500) AS batch"
)
_BATCH = sa.text(
    "SELECT referentienummer, verzoek FROM archief WHERE referentienummer > :after AND referentienummer <= :end"
)
_REPLACE = sa.text("UPDATE archief SET verzoek = :new WHERE referentienummer = :nummer AND verzoek = :old")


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
    _forget_passwords(op.get_bind())


def _forget_passwords(db: sa.Connection) -> None:
    if db.dialect.name == "sqlite":  # Otherwise the old rows stay readable in the file's free pages.
        db.exec_driver_sql("PRAGMA secure_delete=ON")
    after = ""
    while end := db.scalar(_END_OF_BATCH, {"after": after}):
        for nummer, packed in db.execute(_BATCH, {"after": after, "end": end}).all():
            if cleaned := _without_passwords(zstandard.decompress(packed)):
                db.execute(_REPLACE, {"new": zstandard.compress(cleaned), "nummer": nummer, "old": packed})
        after = end


def _without_passwords(request: bytes) -> bytes | None:
    """A request with the password of each UsernameToken emptied, or None if it has none."""
    if b"UsernameToken" not in request:
        return None
    try:
        root = xml.parse(request)
    except InputError:
        return None
    passwords = root.findall("{*}Header//{*}UsernameToken/{*}Password")
    for password in passwords:
        password.text = None
    return etree.tostring(root, encoding="UTF-8") if passwords else None

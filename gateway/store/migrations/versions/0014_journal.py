"""The journal. It starts with the fingerprints that each LO3 list had beside it, and with what is held."""

from collections.abc import Iterator
from typing import Any

import msgspec
import sqlalchemy as sa
import zstandard
from alembic import op

revision = "0014"
down_revision = "0013"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_UNKNOWN = {
    "ontvangen": "1970-01-01T00:00:00.000Z",
    "herkomst": "before the journal",
    "reeks": b"",
    "sleutel": b"",
    "bericht": "",
    "stempel": "",
    "versienummer": "",
}


def upgrade() -> None:
    journaal = op.create_table(
        "journaal",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("aankomst", sa.BigInteger(), nullable=False),
        sa.Column("ontvangen", sa.Text(), nullable=False),
        sa.Column("herkomst", sa.Text(), nullable=False),
        sa.Column("reeks", sa.LargeBinary(), nullable=False),
        sa.Column("sleutel", sa.LargeBinary(), nullable=False),
        sa.Column("gevraagd", sa.Text()),
        sa.Column("bericht", sa.Text(), nullable=False),
        sa.Column("vingerafdruk", sa.LargeBinary(), nullable=False, index=True),
        sa.Column("stempel", sa.Text(), nullable=False),
        sa.Column("versienummer", sa.Text(), nullable=False),
        sa.Column("beperking", sa.Boolean()),
        sa.Column("anummer", sa.Text(), index=True),
        sa.Column("persoon_id", Id, index=True),
        sa.Column("uitkomst", sa.Text(), nullable=False),
    )
    op.create_table(
        "journaal_bestand",
        sa.Column("naam", sa.Text(), primary_key=True),
        sa.Column("eerste_bericht", sa.LargeBinary(), nullable=False),
        sa.Column("reeks", sa.LargeBinary(), nullable=False),
    )
    op.add_column("aangehouden", sa.Column("nieuw_anummer", sa.Text()))
    op.add_column("aangehouden", sa.Column("journaal_id", sa.BigInteger(), nullable=False, server_default="0"))
    op.create_index("ix_aangehouden_nieuw_anummer", "aangehouden", ["nieuw_anummer"])

    db, last_id = op.get_bind(), 0
    lists = "SELECT id, anummer, inhoud FROM lo3_lijst JOIN persoon ON id = persoon_id"
    for batch in _batches(db, lists):
        rows = [
            _UNKNOWN | {"vingerafdruk": fingerprint, "anummer": anummer, "persoon_id": id_, "uitkomst": "CHANGED"}
            for id_, anummer, inhoud in batch
            for fingerprint in _unpacked(inhoud).get("trail", ())
        ]
        if rows:
            db.execute(journaal.insert(), [row | {"id": n, "aankomst": n} for n, row in enumerate(rows, last_id + 1)])
        last_id += len(rows)

    link = sa.text("UPDATE aangehouden SET journaal_id = :journaal_id, nieuw_anummer = :nieuw WHERE id = :id")
    for batch in _batches(db, "SELECT * FROM aangehouden"):
        for held in batch:
            last_id += 1
            staged = msgspec.msgpack.decode(held.inhoud)
            db.execute(journaal.insert(), _row_of(held, staged) | {"id": last_id, "aankomst": last_id})
            new_number = staged["change"].get("anummer") if held.bericht == "Wa11" else None
            db.execute(link, {"journaal_id": last_id, "nieuw": new_number, "id": held.id})


def _batches(db: sa.Connection, select: str) -> Iterator[list[Any]]:
    following, last = sa.text(f"{select} WHERE id > :last ORDER BY id LIMIT 2000"), 0
    while rows := list(db.execute(following, {"last": last})):
        yield rows
        last = rows[-1].id


def _unpacked(stored_list: bytes) -> dict[str, Any]:
    fields: dict[str, Any] = msgspec.msgpack.decode(zstandard.decompress(stored_list))
    return fields


def _row_of(held: Any, staged: dict[str, Any]) -> dict[str, Any]:
    """The journal row of a held message."""
    content = staged.get("change") or (_unpacked(staged["kept"]) if "kept" in staged else {})
    inschrijving: dict[str, str] = next(iter(content.get("lijst", {}).get("c07", ())), {})
    stamp, geheim = inschrijving.get("e8020", ""), inschrijving.get("e7010")
    return {
        "ontvangen": held.ontvangen,
        "herkomst": held.bron,
        "reeks": b"mailbox" if held.bron.startswith("mailbox message ") else b"",
        "sleutel": b"",
        "bericht": held.bericht,
        "vingerafdruk": held.vingerafdruk,
        "stempel": stamp if stamp.strip("0") else "",
        "versienummer": inschrijving.get("e8010", ""),
        "beperking": None if geheim is None else geheim not in ("", "0"),
        "anummer": held.anummer,
        "uitkomst": "CONFLICT" if held.soort == "conflict" else "HELD",
    }

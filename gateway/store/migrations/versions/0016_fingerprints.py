"""Gives each held BRP0200 person the fingerprint of its content, so that its file is still known when it comes again.

Earlier releases hashed the blob, which changes with the blob's format. Its row of the journal also learns whether it
has a verstrekkingsbeperking.
"""

import hashlib

import msgspec
import sqlalchemy as sa
from alembic import op

from berichten.persoon import blob, is_current

revision = "0016"
down_revision = "0015"

_BAR_FOR_ALL, _BAR_FOR_ONE = "volledigeVerstrekkingsbeperking", "verstrekkingsbeperking"
_HELD_PERSONS = sa.text("SELECT id, journaal_id FROM aangehouden WHERE bericht = 'BRP0200'")
_READ = sa.text("SELECT inhoud FROM aangehouden WHERE id = :id")
_UPDATE_HELD = sa.text("UPDATE aangehouden SET vingerafdruk = :fingerprint, inhoud = :inhoud WHERE id = :id")
_UPDATE_JOURNAL = sa.text("UPDATE journaal SET vingerafdruk = :fingerprint, beperking = :bars WHERE id = :id")


def upgrade() -> None:
    db = op.get_bind()
    for id_, journaal_id in db.execute(_HELD_PERSONS).all():
        staged = msgspec.msgpack.decode(db.execute(_READ, {"id": id_}).scalar_one())
        person = blob.unpack(staged["persoon"])
        content = msgspec.msgpack.encode((person.waarden, dict(person.delen)), order="sorted")
        fingerprint = staged["fingerprint"] = hashlib.blake2b(content, digest_size=12).digest()
        db.execute(_UPDATE_HELD, {"fingerprint": fingerprint, "inhoud": msgspec.msgpack.encode(staged), "id": id_})
        for_one = any(is_current(row.waarden) and "partijCode" in row.waarden for row in person.rows(_BAR_FOR_ONE))
        bars = for_one or bool(person.current(_BAR_FOR_ALL))
        db.execute(_UPDATE_JOURNAL, {"fingerprint": fingerprint, "bars": bars, "id": journaal_id})

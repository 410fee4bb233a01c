"""Gives each held BRP0200 person the fingerprint of its content, so that its file is still known when it comes again.

Earlier releases hashed the blob, which changes with the blob's format.
"""

import hashlib

import msgspec
import sqlalchemy as sa
from alembic import op

from berichten.persoon import blob

revision = "0016"
down_revision = "0015"

_HELD_PERSONS = sa.text("SELECT id, journaal_id FROM aangehouden WHERE bericht = 'BRP0200'")
_READ = sa.text("SELECT inhoud FROM aangehouden WHERE id = :id")
_UPDATE_HELD = sa.text("UPDATE aangehouden SET vingerafdruk = :fingerprint, inhoud = :inhoud WHERE id = :id")
_UPDATE_JOURNAL = sa.text("UPDATE journaal SET vingerafdruk = :fingerprint WHERE id = :id")


def upgrade() -> None:
    db = op.get_bind()
    for id_, journaal_id in db.execute(_HELD_PERSONS).all():
        staged = msgspec.msgpack.decode(db.execute(_READ, {"id": id_}).scalar_one())
        person = blob.unpack(staged["persoon"])
        content = msgspec.msgpack.encode((person.waarden, dict(person.delen)), order="sorted")
        fingerprint = staged["fingerprint"] = hashlib.blake2b(content, digest_size=12).digest()
        db.execute(_UPDATE_HELD, {"fingerprint": fingerprint, "inhoud": msgspec.msgpack.encode(staged), "id": id_})
        db.execute(_UPDATE_JOURNAL, {"fingerprint": fingerprint, "id": journaal_id})

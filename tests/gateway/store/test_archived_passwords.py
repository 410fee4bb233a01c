"""The upgrade takes the passwords out of the requests that an earlier release has archived."""

import gzip
import sqlite3
from contextlib import closing

from gateway.store import Store, archief
from tests.gateway.erasing.dump import tables_with
from tests.gateway.store.released.make_0008 import STORE
from tests.gateway.store.test_released import put_unmigrated

REQUEST = (
    '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header><w:Security xmlns:w="urn:wss">'
    "<w:UsernameToken><w:Username>proef</w:Username>{}</w:UsernameToken></w:Security></s:Header>"
    "<s:Body><vraag>Één</vraag></s:Body></s:Envelope>"
)
WITH, WITHOUT = (
    REQUEST.format(each).encode() for each in ('<w:Password Type="t">Sesam</w:Password>', '<w:Password Type="t"/>')
)


def test_only_the_passwords_go(tmp_path, db_url):
    (file := tmp_path / "released.sqlite").write_bytes(gzip.decompress(STORE.read_bytes()))
    others = [b"<geen>UsernameToken", b"<bericht/>"]
    rows = [(f"{n:04}", WITH) for n in range(600)] + [("0499", each) for each in others]
    with closing(sqlite3.connect(file)) as db, db:
        insert = "INSERT INTO archief (referentienummer, verzoek, antwoord) VALUES (?, ?, ?)"
        db.executemany(insert, [(nummer, archief.pack(request), archief.pack(b"")) for nummer, request in rows])
    put_unmigrated(file, db_url, "0008")
    with closing(Store.open(db_url)) as store, store.read() as db:
        found = [archief.unpack(row.verzoek) for row in db.execute(archief.archief.select())]
        assert (sorted(found), tables_with(store, "Sesam")) == (sorted([WITHOUT] * 600 + others), set())

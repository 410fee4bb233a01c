"""Writes `0008.db.gz`: a store with LO3 lists, held changes, conflicts, precautions and pending changes.

Run it from the root of this checkout, with the command of release b761c05:

    python -m tests.gateway.store.released.make_0008 /path/to/that/brp-gateway
"""

import gzip
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from gateway.tryout.generator import nummers
from tests.gateway.loading.lo3 import ag01, gv01, lg01, moves, wa11, write

STORE = Path(__file__).with_name("0008.db.gz")


def persoon(number, voornamen):
    numbers = {"e0110": nummers.anummer(number), "e0120": nummers.bsn(number)}
    return numbers | {"e0210": voornamen, "e0240": "Proef", "e0310": f"198{number}0517"}


def geheim(who, old, new):
    return gv01("c07", {"e7010": old}, {"e7010": new}, who["e0110"])


ANNA, BRAM, COR, DIRK, EVA, FEM = (
    persoon(n, naam) for n, naam in enumerate(["Anna", "Bram", "Cor", "Dirk", "Eva", "Fem"])
)
DIRKS_NEW_NUMBER = nummers.anummer(9)
FILL = [
    ag01(ANNA),
    ag01(BRAM),
    ag01(COR),
    lg01(DIRK),
    ag01(EVA),
    geheim(ANNA, "0", "7"),
    geheim(ANNA, "7", "0"),
    geheim(ANNA, "0", "7"),
]
CHANGES = [
    moves("Markt", "Spui", BRAM["e0110"]),  # It does not fit.
    geheim(BRAM, "0", "7"),  # It waits, and bars him as a precaution.
    ag01(COR | {"e0210": "Noor"}, e7010="7"),  # A conflict, which bars Cor as a precaution.
    moves("Markt", "Spui", DIRK["e0110"]),
    wa11(DIRK, DIRKS_NEW_NUMBER),
    moves("Neude", "Dam", EVA["e0110"]),  # It is applied, and stays pending.
    geheim(FEM, "0", "7"),  # Her list has not come.
]


def main(command):
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, "fill.jsonl"), *FILL)
        write(Path(folder, "changes.jsonl"), *CHANGES)
        for arguments in (["fill.jsonl", "--no-deliveries"], ["changes.jsonl"]):
            subprocess.run([command, "load", *arguments, "--db", "store.sqlite"], cwd=folder, check=True)
        with closing(sqlite3.connect(Path(folder, "store.sqlite"))) as db:
            db.execute("VACUUM")
        STORE.write_bytes(gzip.compress(Path(folder, "store.sqlite").read_bytes(), mtime=0))


if __name__ == "__main__":
    main(sys.argv[1])

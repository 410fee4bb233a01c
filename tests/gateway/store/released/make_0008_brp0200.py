"""Writes `0008-brp0200.db.gz`: a store with BRP0200 persons, a later version of one, and two conflicts.

Run it from the root of this checkout, with the command of release b761c05:

    python -m tests.gateway.store.released.make_0008_brp0200 /path/to/that/brp-gateway
"""

import gzip
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from gateway.resources import SAMPLES

STORE = Path(__file__).with_name("0008-brp0200.db.gz")
# Other persons under the numbers of two samples. The first brings a verstrekkingsbeperking.
IMPOSTORS = {
    "verstrekkingsbeperking.xml": {"Frits": "Noor", "Schuilnaam": "Anders", "1985-09-09": "1975-01-01"},
    "gescheiden.xml": {"Dirk": "Kees", "Testgeval": "Anders", "1960-07-04": "1975-01-01"},
}


def write_files(folder):
    """Write the files that the store is made of, and give their paths in the order of loading."""
    samples = [*sorted((SAMPLES / "personen").glob("*.xml")), SAMPLES / "mutaties" / "verhuizing.xml"]
    files = [Path(shutil.copy(sample, folder)) for sample in samples]
    for name, changes in IMPOSTORS.items():
        text = Path(folder, name).read_text("utf-8")
        for old, new in changes.items():
            text = text.replace(old, new)
        files.append(Path(folder, f"other-{name}"))
        files[-1].write_text(text, "utf-8")
    return files


def main(command):
    with tempfile.TemporaryDirectory() as folder:
        names = [file.name for file in write_files(folder)]
        subprocess.run([command, "load", *names, "--no-deliveries", "--db", "store.sqlite"], cwd=folder, check=True)
        with closing(sqlite3.connect(Path(folder, "store.sqlite"))) as db:
            db.execute("VACUUM")
        STORE.write_bytes(gzip.compress(Path(folder, "store.sqlite").read_bytes(), mtime=0))


if __name__ == "__main__":
    main(sys.argv[1])

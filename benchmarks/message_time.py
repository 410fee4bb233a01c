"""Prints the seconds of CPU from a stored person to its message, and a hash of the messages.

`earlier.py` runs this script on two checkouts, so it uses only names that both have.
"""

import sys
import time
from hashlib import sha256

from berichten import load_autorisatie
from berichten.brp0200 import write_persoon
from berichten.persoon import blob
from berichten.pipeline import Pipeline
from gateway import generator

PERSONS, ROUNDS = 1000, 5


def main(autorisatie: str, dienst: str, seed: str) -> None:
    pipeline = Pipeline(load_autorisatie(autorisatie).grant(int(dienst)).rechten)
    blobs = [blob.pack(each) for each in generator.population(PERSONS, int(seed))]

    def message(stored: bytes) -> bytes:
        beeld = pipeline.apply(blob.unpack(stored))
        assert beeld
        return write_persoon(beeld)

    def seconds() -> float:
        start = time.process_time()
        for stored in blobs:
            message(stored)
        return (time.process_time() - start) / PERSONS

    print(min(seconds() for _ in range(ROUNDS)), sha256(b"".join(map(message, blobs))).hexdigest())


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The files of a task: result sets and their checksums for the partner, and in `beheer` what the operator keeps."""

import hashlib
import io
import os
import random
from collections.abc import Iterable
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from berichten.autorisatie import SoortSelectie
from berichten.base import BrpError, Cause, datum, xml
from berichten.brp0200 import TAIL, Kenmerken, resultaatset
from gateway.files import sync
from gateway.meanings import Meanings
from gateway.selectie.accounting import Account
from gateway.selectie.columns import Columns
from gateway.selectie.partition import Gekozen
from gateway.selectie.table import Table
from gateway.store.taken import Taak

CHECKSUMS = "SHA256SUMS"
PROTOCOL = "beheer/protocol.csv"
ZONDER_PERSOON = "beheer/zonder-persoon.txt"
LIJST = "beheer/lijst.csv"
STEEKPROEF = 50
_PROTOCOL_HEADER = (
    b"persoon,tijdstipLaatsteWijziging,referentienummer,burgerservicenummer,"
    b"datumAanvangMaterielePeriode,datumEindeMaterielePeriode,gegevens\n"
)
_WRITE_BACK = 2**26


def r2557_folder(taak: int, day: date) -> str:
    return f"{day}-taak-{taak}"


def r2613_controle(taak: int, dienst: int, day: date) -> str:
    return f"beheer/controle-{day}-dienst-{dienst}-taak-{taak}.xml"


def files(taak: Taak) -> dict[str, Path]:
    """The files that a task has now, by their name in its folder. Serve no path that is not in here."""
    if not (taak.map and taak.uitkomst):
        return {}
    return {str(path.relative_to(taak.map)): path for path in sorted(Path(taak.map).rglob("*")) if path.is_file()}


def controle(taak: Taak) -> Path | None:
    return files(taak).get(r2613_controle(taak.id, taak.dienst, taak.datum_uitvoer)) if taak.datum_uitvoer else None


def steekproef(taak: Taak) -> list[xml.Node]:
    """The `geselecteerdePersoon` elements of the control file, if the task has one."""
    path = controle(taak)
    return list(xml.parse(path.read_bytes(), path).iter(xml.BRP + "geselecteerdePersoon")) if path else []


class _File:
    """A new file that only its owner can read, hashed as it is written."""

    def __init__(self, folder: Path, name: str) -> None:
        self.name, self.size, self.sha256 = name, 0, hashlib.sha256()
        self._path, self._written_back = folder / name, 0
        (folder / name).parent.mkdir(0o700, exist_ok=True)
        self.file = io.BufferedWriter(io.FileIO(folder / name, "x", opener=partial(os.open, mode=0o600)), 2**18)

    def write(self, data: bytes | memoryview) -> None:
        self.sha256.update(data)
        self.file.write(data)
        self.size += len(data)
        if self.size > self._written_back + _WRITE_BACK and hasattr(os, "posix_fadvise"):
            # The disk starts now, and not when the run has nothing else left to do but wait for it.
            os.posix_fadvise(self.file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            self._written_back = self.size

    def hash_again(self) -> None:
        """Hash the whole file, after something else has written to `file` directly."""
        self.file.flush()
        with self._path.open("rb") as written:
            self.sha256 = hashlib.file_digest(written, "sha256")

    def close(self) -> None:
        with self.file:
            self.file.flush()
            os.fsync(self.file.fileno())


class Resultaat:
    """Takes the selected persons in the order of the register, and holds no more of them than the sample."""

    def __init__(self, folder: Path, kenmerken: Kenmerken) -> None:
        self.folder, self.kenmerken, self.dienst = folder, kenmerken, kenmerken.grant.dienst
        self.personen = self.sets = self._in_set = 0
        self._max_bytes = resultaatset.r2627_max_bytes(self.dienst) - len(TAIL)
        self._random = random.Random()
        self._steekproef: list[tuple[int, bytes]] = []
        self._referentienummer = ""
        self._periode = ",".join(map(str, self._r2566_r2567_periode()))
        self._set: _File | None = None
        self.protocol: _File | None = None
        self._table: Table | None = None
        self._table_file: _File | None = None
        self._checksums = _File(folder, CHECKSUMS)

    def _r2566_r2567_periode(self) -> tuple[date, date]:
        asked = self.kenmerken.historiefilter
        day = asked.materieel if asked else datum.systeemdatum(self.kenmerken.now)
        return day, day + timedelta(days=1)

    def keep_protocol(self) -> None:
        self.protocol = _File(self.folder, PROTOCOL)
        self.protocol.write(_PROTOCOL_HEADER)

    def keep_table(self, columns: Columns, meanings: Meanings) -> None:
        form = str(self.dienst.resultaat_tabel)
        self._table_file = _File(self.folder, f"personen.{form}")
        self._table = Table(columns, meanings, form, self._table_file.file, scratch=self.folder.parent)

    def add(self, personen: Iterable[Gekozen]) -> None:
        lines = []
        for gekozen in personen:
            self._r2556_set_for(len(gekozen.xml)).write(gekozen.xml)
            self._in_set += 1
            self.personen += 1
            if self.dienst.resultaat_controleren:
                self._r2614_draw(gekozen.xml)
            if self._table:
                self._table.add(gekozen.row)
            if self.protocol:  # R2569
                who = f"{gekozen.id},{gekozen.laatste_wijziging or ''},{self._referentienummer},{gekozen.bsn or ''}"
                lines.append(f"{who},{self._periode},{gekozen.gegevens}\n")
        if self.protocol:
            self.protocol.write("".join(lines).encode())

    def _r2556_set_for(self, size: int) -> _File:
        current = self._set
        if current and current.size + size <= self._max_bytes and self._in_set != self.dienst.max_personen_per_bestand:
            return current
        self._end_set()
        self.sets, self._in_set = self.sets + 1, 0
        self._referentienummer = self.kenmerken.referentienummer(self.sets)
        self._set = _File(self.folder, resultaatset.r2557_name(self.sets, "personen"))
        self._set.write(self.kenmerken.r2558_head(self.sets))
        if self._set.size + size > self._max_bytes:
            needed, limit = self._set.size + size + len(TAIL), self._max_bytes + len(TAIL)
            raise BrpError(
                Cause(
                    "taak.person_too_large",
                    "R2556: one person needs a set of {needed:,} bytes; max_grootte_bestand_mb allows {limit:,}",
                    "Eén persoon is al groter dan max_grootte_bestand_mb toelaat (R2556).",
                    needed=needed,
                    limit=limit,
                )
            )
        return self._set

    def _end_set(self) -> None:
        if self._set:
            self._set.write(TAIL)
            self._close(self._set)

    def _r2614_draw(self, persoon: memoryview) -> None:
        """Reservoir sampling: everybody so far has the same chance to be in the sample."""
        place = self.personen - 1 if self.personen <= STEEKPROEF else self._random.randrange(self.personen)
        if place < STEEKPROEF:
            self._steekproef[place : place + 1] = [(self.personen, bytes(persoon))]

    def finish(self, account: Account | None = None) -> None:
        """Write the totals and what the operator keeps. All of it is on disk after this."""
        kenmerken = self.kenmerken
        self._end_set()
        self.sets += 1
        self._whole(resultaatset.r2557_name(self.sets, "totalen"), kenmerken.r2560_totalen(self.sets, self.personen))
        if self.dienst.resultaat_controleren and self.dienst.soort_selectie is SoortSelectie.STANDAARD:  # R2613
            name = r2613_controle(kenmerken.taak, self.dienst.id, datum.systeemdatum(kenmerken.now))
            sample = (persoon for _, persoon in sorted(self._steekproef))
            self._whole(name, b"".join([kenmerken.r2558_head(0), *sample, TAIL]))
        if self._table and self._table_file:
            self._table.finish()
            self._table_file.hash_again()
            self._close(self._table_file)
        if account:
            self._whole(LIJST, account.csv())
        if account and (zonder_persoon := account.zonder_persoon()):
            self._whole(ZONDER_PERSOON, "\n".join([*zonder_persoon, ""]).encode())
        if self.protocol:
            self._close(self.protocol)
        self._checksums.close()
        for folder in filter(Path.exists, [self.folder / "beheer", self.folder]):
            sync(folder)

    def abandon(self) -> None:
        """Let go of the open files without another write, which a full disk would refuse."""
        for each in filter(None, [self._set, self.protocol, self._table_file, self._checksums]):
            each.file.raw.close()

    def _whole(self, name: str, data: bytes) -> None:
        file = _File(self.folder, name)
        with file.file:
            file.write(data)
            self._close(file)

    def _close(self, file: _File) -> None:
        file.close()
        if "/" not in file.name:
            self._checksums.write(f"{file.sha256.hexdigest()}  {file.name}\n".encode())

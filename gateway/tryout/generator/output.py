"""A population as person files, written on all cores."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import NAMESPACE_OID, uuid5

from berichten.base import BrpError
from berichten.brp0200 import messages
from berichten.persoon import Voorkomen
from gateway import files, processes
from gateway.tryout.generator import persoon

PERSONS_A_FILE = 1000
_SENT = datetime(2017, 7, 1, tzinfo=UTC)


def _entry(seed: int, index: int) -> bytes:
    lijst = persoon(seed, index)
    return messages.geselecteerde_persoon(messages.persoon(Voorkomen(lijst.waarden, lijst.delen), lijst, index + 1))


def _write_set(aantal: int, seed: int, folder: Path, volgnummer: int) -> Path:
    indexes = range(aantal)[(volgnummer - 1) * PERSONS_A_FILE : volgnummer * PERSONS_A_FILE]
    kenmerken = messages.fields(
        soortSelectieresultaatSet="Resultaatset personen",
        volgnummerSelectieresultaatSet=volgnummer,
        soortSelectie="Standaard selectie",
        leveringsautorisatieIdentificatie=1,
        dienstIdentificatie=1,
        selectietaakIdentificatie=1,
        selectieDatum=_SENT.date(),
    )
    message = messages.element(
        messages.RESULTAATSET,
        messages.stuurgegevens(str(uuid5(NAMESPACE_OID, f"{seed}/{volgnummer}")), _SENT, to="199903"),
        messages.element("selectiekenmerken", kenmerken),
        messages.element("geselecteerdePersonen", *(_entry(seed, index) + b"\n" for index in indexes)),
    )
    return files.write(folder / f"personen-{volgnummer:05}", messages.DECLARATION + message)


def write_files(aantal: int, seed: int, out: Path, progress: Callable[[int], object]) -> list[Path]:
    """Write the persons to `out`. The files get their names when all are written.

    `progress` hears how many persons are done.
    """
    if any(out.glob("personen-*.xml")):
        raise BrpError(f"{out} already holds generated persons; remove them or choose another folder")
    out.mkdir(parents=True, exist_ok=True)
    volgnummers = range(1, (aantal - 1) // PERSONS_A_FILE + 2)
    written = []
    with TemporaryDirectory(dir=out, prefix=".generate-") as staging:
        jobs = (partial(_write_set, aantal, seed, Path(staging), volgnummer) for volgnummer in volgnummers)
        with processes.in_order(jobs, min(len(volgnummers), processes.cores())) as paths:
            progress(0)
            for path in paths:
                written.append(path)
                progress(min(len(written) * PERSONS_A_FILE, aantal))
        return [path.rename(out / f"{path.name}.xml") for path in written]

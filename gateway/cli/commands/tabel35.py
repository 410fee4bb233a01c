"""`brp-gateway tabel35`: an authorisation file from the register's own authorisation table."""

import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from berichten.autorisatie import parse_autorisatie, tabel35, tabel35_rows
from berichten.base import BrpError, systeemdatum
from gateway import files
from gateway.cli.options import Now


def _tell(line: str) -> None:
    print(line, file=sys.stderr)


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Table 35 as RvIG publishes it: CSV, or .xlsx.")],
    afnemer: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Convert only this afnemer (95.10). Repeatable.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write to this new file, and print nothing.")] = None,
    now: Now = None,
) -> None:
    """Turn the rows of table 35 that are in force into an authorisation file, and list what is not carried over."""
    if out and out.exists():
        raise BrpError(f"{out} exists already; write to a new file, and compare the two with `check --against`")
    day, wanted = systeemdatum(now or datetime.now(UTC)), {code.strip().zfill(6) for code in afnemer or ()}
    versions = (regel for regel in tabel35_rows.read(file, _tell) if not wanted or regel.code in wanted)
    regels = list(tabel35_rows.in_force(versions, day, file))
    missing = sorted(wanted.difference(regel.code for regel in regels))
    if missing or not regels:
        whose = f" for afnemer {', '.join(missing)}" if missing else ""
        raise BrpError(f"{file} has no row{whose} that is in force on {day} or later")
    conversions = [tabel35.Conversion(regel) for regel in regels]
    content = tabel35.HEADING + "".join(each.text for each in conversions)
    parse_autorisatie(content, "the converted table")
    if out:
        files.write(out, content.encode())
    else:
        sys.stdout.buffer.write(content.encode())
    for each in conversions:
        for note in each.notes:
            _tell(f"Not carried over for {each.regel.code}: {note}")
    whole = sum(not each.notes for each in conversions)
    _tell(f"Afnemers converted: {len(conversions):,}, of which {whole:,} without a remark.")

import csv
import re
import sys
from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import NEDERLAND, BrpError
from gateway.cli.options import Db

if TYPE_CHECKING:
    from gateway.store.protocol import Aantekening


def command(
    bsn: Annotated[str, typer.Option("--bsn", metavar="BSN", help="The person's BSN, or a former one.")],
    db: Db = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Write CSV, with all that is recorded.")] = False,
) -> None:
    """Show who got a person's data, and when."""
    from gateway.cli.stores import open_store
    from gateway.store import protocol

    digits = re.sub(r"[\s.]", "", bsn)
    if not re.fullmatch("[0-9]{8,9}", digits):
        raise BrpError("a BSN has nine digits")
    with open_store(db).read() as connection:
        holders = protocol.holders_of(connection, digits.zfill(9))
        rows = protocol.about(connection, holders)
    if not holders:
        raise BrpError("nobody in the store has this BSN, or has had it")
    if len(holders) > 1:
        print(f"Take care: {len(holders)} persons have had this BSN. Tell them apart by persoon_id.", file=sys.stderr)
    if as_csv:
        csv.writer(sys.stdout).writerows([protocol.Aantekening._fields, *(map(_as_text, row) for row in rows)])
    else:
        _print_table(rows)


def _as_text(value: object) -> object:
    """A spreadsheet would run a cell that starts like a formula, also behind a semicolon, its Dutch separator."""
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@])", r"\1'", value) if isinstance(value, str) else value


def _print_table(rows: "Sequence[Aantekening]") -> None:
    table = [("tijdstip (Dutch time)", "persoon_id", "partij", "naam", "dienst", "referentienummer")]
    for row in rows:
        moment = f"{datetime.fromisoformat(row.tijdstip).astimezone(NEDERLAND):%Y-%m-%d %H:%M:%S}"
        naam = "".join(letter if letter.isprintable() else " " for letter in row.partij_naam)
        table.append((moment, str(row.persoon_id), row.partij, naam, row.soort_dienst, row.referentienummer))
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for line in table if rows else ():
        print("  ".join(map(str.ljust, line, widths)).rstrip())
    print(f"{len(rows)} recorded")

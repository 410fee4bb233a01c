import csv
import re
import sys
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway.cli import listing
from gateway.cli.options import Db, parse_date

if TYPE_CHECKING:
    from gateway.inzage import Verstrekking


def command(
    bsn: Annotated[str, typer.Option("--bsn", metavar="BSN", help="The person's BSN, or a former one.")],
    van: Annotated[date | None, typer.Option(parser=parse_date, metavar="DATE", help="From this Dutch day.")] = None,
    tot: Annotated[date | None, typer.Option(parser=parse_date, metavar="DATE", help="Through this Dutch day.")] = None,
    persoon: Annotated[
        int | None, typer.Option(metavar="ID", help="Which one, if several persons have had this BSN.")
    ] = None,
    db: Db = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Write CSV for programs, with all that is recorded.")] = False,
    excel: Annotated[bool, typer.Option("--excel", help="Write CSV for a Dutch Excel, in Dutch time.")] = False,
) -> None:
    """Show who got a person's data, and when."""
    from gateway import inzage
    from gateway.cli.stores import open_store
    from gateway.store import protocol

    digits = re.sub(r"[\s.]", "", bsn)
    if not re.fullmatch("[0-9]{8,9}", digits):
        raise BrpError("a BSN has nine digits")
    if van and tot and tot < van:
        raise BrpError("--tot lies before --van")
    if as_csv and excel:
        raise BrpError("choose either --csv or --excel")
    with open_store(db).read() as connection:
        holders = protocol.holders_of(connection, digits.zfill(9))
        found = inzage.verstrekkingen(connection, _meant(holders, persoon, only_one=excel), van, tot)
    if excel:
        sys.stdout.buffer.write(inzage.for_excel(found))
    elif as_csv:
        rows = (map(inzage.as_text, each.row._replace(afloop=each.afloop)) for each in found)
        csv.writer(sys.stdout).writerows([protocol.Aantekening._fields, *rows])
    else:
        _print_table(found)


def _meant(holders: set[int], persoon: int | None, *, only_one: bool) -> set[int]:
    """Pick the persons to report on. A file that may go to a citizen must not hold another person's records."""
    if not holders:
        raise BrpError("nobody in the store has this BSN, or has had it")
    choice = " or ".join(f"--persoon {id_}" for id_ in sorted(holders))
    if persoon is not None:
        if persoon not in holders:
            raise BrpError(f"person {persoon} has never had this BSN; give {choice}")
        return {persoon}
    if len(holders) > 1 and only_one:
        raise BrpError(f"{len(holders)} persons have had this BSN; give {choice}. The console shows who they are")
    if len(holders) > 1:
        print(f"Take care: {len(holders)} persons have had this BSN. Tell them apart by persoon_id.", file=sys.stderr)
    return holders


def _print_table(found: "Sequence[Verstrekking]") -> None:
    headings = "persoon_id", "partij", "naam", "dienst", "referentienummer", "afloop"
    rows = []
    for each in found:
        row, moment = each.row, f"{each.moment:%Y-%m-%d %H:%M:%S}"
        naam = ": ".join(filter(None, [row.partij_naam, row.leveringsautorisatie_naam]))
        rows.append((moment, row.persoon_id, row.partij, naam, row.soort_dienst, row.referentienummer, each.opmerking))
    listing.print_list([listing.time_heading("tijdstip"), *headings], rows, headings_to_stdout=True)
    print(f"{len(found)} recorded")

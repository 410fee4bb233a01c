import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway.cli.explain import explaining
from gateway.cli.options import Db, Explain, Now, Personen
from gateway.cli.password import read_password
from gateway.limits import MAX_REPORTED_PROBLEMS

if TYPE_CHECKING:
    from gateway.tryout.replay import Case, Local, Remote

_MAX_LINES = 40


def command(
    context: typer.Context,
    verzoek: Annotated[
        Path,
        typer.Argument(
            metavar="VERZOEK.xml|DIR|REFERENTIENUMMER",
            help="A request, bare or in a SOAP envelope; a folder of them; or a request in the archive.",
        ),
    ],
    autorisatie: Annotated[
        Path | None, typer.Option(envvar="BRP_AUTORISATIE", metavar="FILE", help="The authorisation file (TOML).")
    ] = None,
    personen: Personen = None,
    db: Db = None,
    now: Now = None,
    explain: Explain = False,
    strict: Annotated[
        bool, typer.Option("--strict", envvar="BRP_STRICT", help="Refuse what is not valid, and mend nothing.")
    ] = False,
    stuf_strict: Annotated[bool, typer.Option("--stuf-strict", envvar="BRP_STUF_STRICT", hidden=True)] = False,
    gebruiker: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Who asks the ad hoc service. Only --url needs the password, and asks for it."
        ),
    ] = None,
    record: Annotated[bool, typer.Option("--record", help="Save a folder's replies in place of comparing.")] = False,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a comparison as JUnit XML.")] = None,
    url: Annotated[str | None, typer.Option("--url", metavar="URL", help="Send to this running gateway.")] = None,
    cert: Annotated[Path | None, typer.Option(metavar="FILE", help="With --url: the client certificate.")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="With --url: its private key.")] = None,
    ca: Annotated[Path | None, typer.Option(metavar="FILE", help="With --url: the CAs of the gateway.")] = None,
) -> None:
    """Print the reply to a request file, or compare a folder or an archived request with the recorded replies.

    Without --url the store stays as it was.
    """
    from berichten import load_autorisatie
    from gateway.cli.stores import open_store
    from gateway.diensten.request import Login
    from gateway.tryout import RECEIVED, replay

    if record and not verzoek.is_dir():
        raise BrpError("--record takes a folder of requests")
    is_archived = not verzoek.exists() and re.fullmatch(r"[\w-]{8,}", str(verzoek))
    if junit and (record or not (is_archived or verzoek.is_dir())):
        raise BrpError("--junit reports a comparison: give a folder or a referentienummer, and no --record")
    if junit and verzoek.is_dir() and junit.resolve().parent == verzoek.resolve():
        raise BrpError("--junit names a file among the requests; put the report in another folder")
    if junit:
        _remove_old_report(junit)
    if is_archived:
        cases = replay.from_archive(open_store(db), str(verzoek))
    else:
        cases = (
            replay.from_folder(verzoek, with_recorded=not record) if verzoek.is_dir() else [replay.from_file(verzoek)]
        )

    gateway: Local | Remote
    if url and (now or personen or explain):
        raise BrpError("a running gateway answers as to a partner, so --url cannot take --now, --personen or --explain")
    if url:
        gateway = replay.Remote(url, cert, key, ca, Login(gebruiker, read_password()) if gebruiker else Login())
    elif autorisatie:
        # In a throwaway store, a request sees what those before it have done.
        store = open_store(db, personen, now or RECEIVED, is_repeatable=True)
        granted = load_autorisatie(autorisatie)
        trace = context.with_resource(explaining(explain))
        gateway = replay.Local(
            store, granted, now, commit=bool(personen), trace=trace, strict=strict or stuf_strict, gebruiker=gebruiker
        )
    else:
        raise BrpError("name the authorisation file with --autorisatie, or a running gateway with --url")

    if record:
        for case, reply in [(case, gateway.reply_or_fault(case)) for case in cases]:
            replay.record(case, reply)
            if fault := replay.fault_in(reply):
                print(f"{case.source}: a fault is now the expected reply: {fault}")
        print(f"{len(cases)} recorded")
    elif is_archived or verzoek.is_dir():
        _compare(cases, gateway, junit)
    else:
        reply = gateway.ask(cases[0])
        sys.stdout.buffer.write(reply + b"\n")
        if fault := replay.fault_in(reply):
            raise BrpError(f"the reply is a SOAP fault: {fault}")


def _remove_old_report(junit: Path) -> None:
    """Remove the last run's report, so that CI does not find its success if this run ends in an error."""
    from gateway.validatie.junit import is_report

    if junit.is_file() and is_report(junit):
        junit.unlink()


def _compare(cases: "list[Case]", gateway: "Local | Remote", junit: Path | None) -> None:
    from gateway.tryout.replay import difference
    from gateway.validatie.junit import Report

    different, report = 0, Report("replay")
    for case in cases:
        lines = difference(case.recorded, gateway.reply_or_fault(case))
        different += bool(lines)
        report.add(case.source, lines[:MAX_REPORTED_PROBLEMS], len(lines))
        more = [f"and {len(lines) - _MAX_LINES} more"] if len(lines) > _MAX_LINES else []
        print(f"{'DIFFERS' if lines else 'same':<7}  {case.source}", *lines[:_MAX_LINES], *more, sep="\n    ")
    if junit:
        report.write(junit)
    print(f"{len(cases) - different} same, {different} different")
    raise typer.Exit(1 if different else 0)

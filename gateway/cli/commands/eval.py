"""`brp-gateway eval`: try expressions on a person."""

import json
import sys
from collections.abc import Iterable
from datetime import UTC, date, datetime
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from berichten import read_personen
from berichten.base import InputError, text
from berichten.expressies import Context, ExpressieError, Usage, as_json, as_text, compile_expressie
from berichten.persoon import Persoonslijst
from berichten.regels import persoonsbeeld
from gateway.cli.options import Now, parse_date
from gateway.limits import MAX_EVAL_BYTES


def _only_person(path: Path, now: datetime) -> Persoonslijst:
    if path.is_dir():
        raise InputError("eval needs a file with one person; this is a folder", path)
    found = list(islice(read_personen(path, received=now), 2))
    if len(found) != 1:
        raise InputError(f"eval needs a file with one person; this has {'more' if found else 'none'}", path)
    return found[0]


def _input_lines() -> Iterable[str]:
    """What is typed is answered line by line. A file is read whole, since it may be in any encoding."""
    if sys.stdin.isatty():
        return sys.stdin
    data = sys.stdin.buffer.read(MAX_EVAL_BYTES + 1)
    if len(data) > MAX_EVAL_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_EVAL_BYTES >> 20} MiB", "standard input")
    content = text.decode(data, "standard input")
    return content.removesuffix("\n").split("\n") if content else []


def _answer(line: str, usage: Usage, context: Context, in_json: bool) -> str:
    try:
        value = compile_expressie(line, usage).evaluate(context)
    except ExpressieError as error:
        return json.dumps({"fout": error.cause}) if in_json else f"Error: {error}"
    return json.dumps(as_json(value)) if in_json else as_text(value)


def command(
    personen: Annotated[
        Path | None, typer.Option("--personen", metavar="FILE", help="A person file with one person.")
    ] = None,
    handeling: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Evaluate attenderingscriteria, with oud and nieuw around this handeling."),
    ] = None,
    selectiedatum: Annotated[
        date | None, typer.Option(parser=parse_date, metavar="DATE", help="The value of SELECTIE_DATUM().")
    ] = None,
    now: Now = None,
    in_json: Annotated[bool, typer.Option("--json", help="Print one JSON value for each line.")] = False,
) -> None:
    """Evaluate the expressions on standard input, one a line."""
    now = now or datetime.now(UTC)
    persoon = _only_person(personen, now) if personen else None
    context, usage = Context(now, persoon, selectiedatum=selectiedatum), Usage.BEPERKING
    if handeling is not None:
        if persoon is None:
            raise InputError("--handeling needs --personen")
        context.oud, context.nieuw = persoonsbeeld.oud(persoon, handeling), persoonsbeeld.nieuw(persoon, handeling)
        usage = Usage.ATTENDERING
    for line in _input_lines():
        if in_json or line.strip():
            print(_answer(line, usage, context, in_json))

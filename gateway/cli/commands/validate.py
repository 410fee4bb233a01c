from pathlib import Path
from typing import Annotated

import typer

from berichten.base import InputError
from gateway.limits import MAX_REPORTED_PROBLEMS


def command(
    paths: Annotated[
        list[Path], typer.Argument(metavar="FILE|DIR...", help="Messages, or folders to search for *.xml files.")
    ],
    xsd: Annotated[
        Path | None,
        typer.Option(envvar="BRP_XSD", metavar="DIR", help="Use this copy of the official schemas in place of ours."),
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the result as JUnit XML.")] = None,
) -> None:
    """Check messages against the XSD, and for order, empty containers and dangling references."""
    from gateway.validatie import validate
    from gateway.validatie.junit import Report, is_report
    from gateway.validatie.stuf import EitherSchemas

    schemas, report = EitherSchemas(xsd), Report("validate")
    files = list(dict.fromkeys(file for path in paths for file in _files(path)))
    if junit:
        others = [file for file in files if file.resolve() != junit.resolve()]
        if others != files and not (others and is_report(junit)):
            raise InputError("the report would overwrite a file that is to be checked", junit)
        files = others
        junit.parent.mkdir(parents=True, exist_ok=True)
    counts = []
    for file in files:
        lines, count = [], 0
        for count, problem in enumerate(validate(file, schemas), 1):
            print(line := problem.describe(file))
            if count <= MAX_REPORTED_PROBLEMS:
                lines.append(line)
        if junit:
            report.add(file, lines, count)
        counts.append(count)
    if junit:
        report.write(junit)
    print(f"Files: {len(files)}, valid: {counts.count(0)}, problems: {sum(counts)}")
    raise typer.Exit(1 if any(counts) else 0)


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if found := [file for file in sorted(path.rglob("*.[xX][mM][lL]")) if file.is_file()]:
        return found
    raise InputError("this folder holds no *.xml files", path)

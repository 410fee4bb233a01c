"""`brp-gateway elementen`: the names that authorisations, scopes and searches use."""

import re
from typing import Annotated

import typer

from berichten.base import BrpError, did_you_mean
from berichten.catalogus import ELEMENTEN, ONDERZOEK_ELEMENTS, Elementsoort, rubrieken_by_attribuut
from berichten.stuf import elements_by_source


def _table() -> list[tuple[str, str, str]]:
    """Each group and attribute that a message can hold, with its rubrieken and its StUF elements."""
    onderzoek = {naam: [f"*.{element}"] for element, namen in ONDERZOEK_ELEMENTS.items() for naam in namen}
    rubrieken, stuf = rubrieken_by_attribuut() | onderzoek, elements_by_source()
    table = []
    for naam, element in sorted(ELEMENTEN.items()):
        if element.attribuut:
            table.append((naam, " ".join(rubrieken.get(naam, ["-"])), " ".join(dict.fromkeys(stuf.get(naam, ["-"])))))
        elif element.soort is Elementsoort.GROEP and element.part and element.part.groep == naam:
            table.append((naam, "(group)", ""))
    return table


def _as_listed(word: str) -> str:
    """Write a rubriek as the table lists it. It may lack its dots and first zero, or be in its historical category."""
    word = word.strip().casefold().removesuffix("*")
    if re.fullmatch("[0-9]{5,6}", word):
        word = word.zfill(6)
        word = f"{word[:2]}.{word[2:4]}.{word[4:]}"
    return f"{int(word[:2]) - 50:02}{word[2:]}" if re.match(r"(5[1-9]|6[01])\.[0-9]{2}\.", word) else word


def command(
    word: Annotated[
        str, typer.Argument(metavar="[WORD]", help="Only the lines with this word, such as postcode or 08.11.")
    ] = "",
) -> None:
    """List the names of attributes and groups, with their LO3 rubrieken and StUF-BG elements."""
    table = _table()
    wanted = _as_listed(word)
    found = [line for line in table if wanted in " ".join(line).casefold()]
    if not found:
        known = {part for naam, _, _ in table for part in naam.split(".")}
        raise BrpError(f"no element, rubriek or StUF name holds {word!r}{did_you_mean(word, known)}")
    lines = [("Element", "Rubrieken", "StUF"), *found]
    widths = [max(len(line[column]) for line in lines) for column in (0, 1)]
    for naam, rubrieken, stuf in lines:
        print(f"{naam:{widths[0]}}  {rubrieken:{widths[1]}}  {stuf}".rstrip())

"""Says which part of a condition a person fails, and what the person has there. The text holds personal data."""

import re
from collections.abc import Iterator
from contextlib import suppress

from berichten.base import Cause
from berichten.expressies import Expressie, compile_expressie
from berichten.expressies.context import Context, ExpressieError, Usage
from berichten.expressies.values import Datum, Item, as_text, flat
from berichten.expressies.voorwaarde import RUBRIEK, source_of

_TOKEN = re.compile(r'"[^"]*"|“[^”]*”|[\w.]+|\S')
_READS = re.compile(rf'(?:RUBRIEK|HIS[MF])\([^()]*\)|"[^"]*"|{RUBRIEK.pattern}|[A-Za-z][\w.]*')
_LONGEST_PART = 200


def _parts(text: str) -> Iterator[str]:
    """Split a condition into the parts that must all hold. An OF is one part, since all its branches fail."""
    text = text.strip()
    depth, outer = 0, []
    for token in _TOKEN.finditer(text):
        depth -= token[0] in (")", "}")
        if depth == 0:
            outer.append(token)
        depth += token[0] in ("(", "{")
    words = [token[0] for token in outer]
    cuts = [token for token in outer if token[0] in ("EN", "ENVWD")]
    if words == ["(", ")"]:
        yield from _parts(text[1:-1])
    elif not cuts or {"OF", "OFVWD", "WAARBIJ"}.intersection(words):
        yield text
    else:
        starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
        for start, end in zip(starts, ends, strict=True):
            yield from _parts(text[start:end])


def _as_in_a_rule(value: object) -> str:
    return str(value).replace("/", "") if type(value) is Datum else as_text(value)


def _values(part: str, usage: Usage, context: Context) -> Iterator[str]:
    """Give each attribute or rubriek that a part reads, with the person's values."""
    for naam in dict.fromkeys(_READS.findall(part)):
        with suppress(ExpressieError):  # Keywords, functions and variables have no value of their own.
            is_rubriek = RUBRIEK.fullmatch(naam)
            source = source_of(naam, "nieuw" if usage is Usage.ATTENDERING else "") if is_rubriek else naam
            values = compile_expressie(source, usage).evaluate(context)
            if type(values) is list and Item not in map(type, flat(values)):
                yield f"{naam} = {', '.join(map(_as_in_a_rule if is_rubriek else as_text, values)) or '-'}"


def failed_part(expressie: Expressie, context: Context) -> str:
    """Name the first part of the condition that is not WAAR. It is empty if there is none."""
    for part in _parts(expressie.text):
        try:
            if compile_expressie(part, expressie.usage).evaluate(context) is True:
                continue
            found = "; ".join(_values(part, expressie.usage, context))
        except ExpressieError as error:
            found = error.cause
        shown = " ".join(part.split())
        return Cause(
            "expressie.failed_part",
            "fails `{part}`{found}",
            "voldoet niet aan `{part}`{found}",
            part=shown[:_LONGEST_PART] + "..." * (len(shown) > _LONGEST_PART),
            found=found and f" ({found})",
        )
    return ""

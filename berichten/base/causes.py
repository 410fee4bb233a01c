"""Causes: texts for the operator that exist in English, for commands and logs, and in Dutch, for the console.

    raise BrpError(Cause("taak.unknown", "there is no task {id}", "Taak {id} bestaat niet.", id=7))

A cause is its English text, so it can go wherever a `str` can. Joining or formatting it gives a plain `str`, which has
no Dutch: to build on a cause, pass it as an argument of another.
"""

import errno
import json
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, Self

from berichten.base.errors import BrpError, InputError

_SEPARATOR = "\x1f"
"""The character between the English text and the rest of a stored cause."""
_OF_THE_SYSTEM = {
    errno.ENOSPC: "De schijf is vol.",
    errno.EDQUOT: "De schijf is vol.",
    errno.ENOENT: "Het bestand of de map bestaat niet.",
    errno.EACCES: "De gateway heeft er geen rechten op.",
    errno.EROFS: "De schijf is niet beschrijfbaar.",
    errno.ENOTDIR: "Dit is geen map.",
    errno.EEXIST: "Er staat al een bestand met die naam.",
    errno.EFBIG: "Het bestand wordt te groot.",
    errno.EIO: "De schijf gaf een fout.",
}


class Cause(str):
    """An English text that also has a code, the arguments that it was made from, and the same text in Dutch.

    Programs decide by `code`, never by the words. In the Dutch text a date is written as 31-12-2025, and an argument
    that is a cause is in Dutch too.
    """

    code: str
    arguments: Mapping[str, object]
    dutch: str

    def __new__(cls, code: str, english: str, dutch: str, /, **arguments: object) -> Self:
        dutch_arguments = {name: _dutch_argument(value) for name, value in arguments.items()}
        return cls._made(english.format_map(arguments), code, dutch.format_map(dutch_arguments), arguments)

    @classmethod
    def _made(cls, english: str, code: str, dutch: str, arguments: Mapping[str, object]) -> Self:
        cause = str.__new__(cls, english)
        cause.code, cause.dutch, cause.arguments = code, dutch, arguments
        return cause

    def __reduce__(self) -> tuple[Any, ...]:
        """Let a cause travel from a worker process in its stored form."""
        return load, (dump(self),)


def _dutch_argument(value: object) -> object:
    if isinstance(value, Cause):
        return value.dutch
    return f"{value:%d-%m-%Y}" if type(value) is date else value


def in_dutch(text: str) -> str:
    """Give a cause in Dutch. A plain text is passed on as English, because the operator's technical help can use it."""
    return text.dutch if isinstance(text, Cause) else f"Technische melding, in het Engels: {text}"


def joined(texts: Iterable[str]) -> Cause:
    """Several causes as one, each told once."""
    parts = list(dict.fromkeys(texts))
    return Cause._made("; ".join(parts), "several", " ".join(map(in_dutch, parts)), {"causes": parts})


def cause_of(error: BaseException) -> str:
    """Give what an error says, as a cause where it has one. An unexpected error tells only its class."""
    if isinstance(error, InputError) and isinstance(error.cause, Cause) and str(error).endswith(error.cause):
        plaats = ", ".join(filter(None, [str(error.source or ""), f"regel {error.line}" if error.line else ""]))
        dutch = f"{plaats}: {error.cause.dutch}" if plaats else error.cause.dutch
        return Cause._made(str(error), error.cause.code, dutch, error.cause.arguments)
    if isinstance(error, BrpError):
        return error.args[0] if error.args and error.args[0] == str(error) else str(error)
    if isinstance(error, OSError):
        place, english = f"{error.filename}: " if error.filename else "", error.strerror or str(error)
        dutch = _OF_THE_SYSTEM.get(error.errno or 0, "Het besturingssysteem meldt: {text}.")
        return Cause("system", "{place}{text}", "{place}" + dutch, place=place, text=english, errno=error.errno)
    return Cause(
        "unexpected", "an unexpected {kind}", "Er ging onverwacht iets mis ({kind}).", kind=type(error).__name__
    )


def dump(text: str) -> str:
    """Turn a cause or a plain text into its stored form. That holds both languages, so it outlives its code."""
    if not isinstance(text, Cause):
        return text.replace(_SEPARATOR, " ")
    return text + _SEPARATOR + json.dumps([text.code, text.dutch, text.arguments], default=str)


def load(stored: str) -> str:
    """Read back the cause that `dump` stored. A plain text, such as earlier releases stored, comes back as it is."""
    english, separator, rest = stored.rpartition(_SEPARATOR)
    try:
        return Cause._made(english, *json.loads(rest)) if separator else stored
    except (ValueError, TypeError):
        return stored

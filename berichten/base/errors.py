"""The exceptions of the project. Their text is written for the user who caused them."""

import difflib
from collections.abc import Iterable, Sequence


class BrpError(Exception):
    """The root of every error that bad input or a refused action causes."""


class InputError(BrpError):
    """A file or message that cannot be used, with the place of the fault."""

    def __init__(self, cause: str, source: object = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause, self.source, self.line = cause, source, line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [str(self.source or ""), f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class InputErrors(InputError):
    """Several faults of one file. Its own cause and line are those of the first."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        super().__init__(errors[0].cause, errors[0].source, errors[0].line)
        self.errors, self.args = errors, (errors,)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class NoPersonsError(InputError):
    """A well-formed message of a kind that holds no full persons."""


def did_you_mean(wrong: str, known: Iterable[str]) -> str:
    """Make a suggestion to append to an error about `wrong`, or nothing when no known name is close."""
    by_lower = {name.lower(): name for name in known}
    close = difflib.get_close_matches(wrong[:200].lower(), by_lower, n=1, cutoff=0.7)
    return f"; did you mean {by_lower[close[0]]!r}?" if close else ""

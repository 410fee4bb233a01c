"""Reading a password without showing it, or leaving it in the shell's history."""

import sys

import typer

_MOST_BYTES = 4096


def read_password() -> str:
    """Ask twice at a terminal, and otherwise take the first line of standard input."""
    from berichten.base import text

    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return text.decode(sys.stdin.buffer.read(_MOST_BYTES), "standard input").partition("\n")[0]

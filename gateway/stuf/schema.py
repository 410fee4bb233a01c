"""The XSD check of StUF messages."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from berichten.base import Node, local
from berichten.stuf import BG_NAMESPACE, STUF_NAMESPACE, Fout, mending
from gateway.resources import XSD
from gateway.schemas import Validator, explain_habit, locate, without_namespaces

ENTRY = Path("bg0310/vraagAntwoord/bg0310_msg_vraagAntwoord.xsd")
"""Where an official copy has its questions and answers."""
_MUTATIE = Path("bg0310/mutatie/bg0310_msg_mutatie.xsd")


@cache
def _validator(official: Path | None) -> Validator:
    if official is None:
        return Validator(XSD / "stuf-bg0310.xsd")
    # libxml2 reads only the first import of a namespace, so the official files do not compile alone.
    entry = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{BG_NAMESPACE}">
<import namespace="{STUF_NAMESPACE}" schemaLocation="{official.name.replace("_msg_", "_msg_stuf_")}"/>
<include schemaLocation="{official.name}"/>
</schema>"""
    return Validator(official, entry.encode())


def refusals(message: Node, official: Path | None = None) -> Iterator[tuple[Node, str]]:
    """Give each element that our schema, or the `official` copy, refuses, with the cause."""
    file = official and official / (_MUTATIE if "Lk0" in local(message) else ENTRY)
    for entry in _validator(file).refusals(message):
        node = locate(message, entry)
        yield node, explain_habit(node, entry, "StUF", mending.ATTRIBUTES) or without_namespaces(entry.message)


def check(message: Node) -> None:
    for node, cause in refusals(message):
        raise Fout("StUF055", cause, node)

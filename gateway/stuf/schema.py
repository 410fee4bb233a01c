"""The XSD check of StUF messages."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from berichten.base import Node
from berichten.stuf import BG_NAMESPACE, STUF_NAMESPACE, Fout
from gateway.resources import XSD
from gateway.schemas import Validator, locate, one_line

ENTRY = Path("bg0310/vraagAntwoord/bg0310_msg_vraagAntwoord.xsd")
"""Where an official copy has its questions and answers."""

_XS = "http://www.w3.org/2001/XMLSchema"
# libxml2 reads only the first import of a namespace, so the official files do not compile alone.
_OFFICIAL = f"""<schema xmlns="{_XS}" targetNamespace="{BG_NAMESPACE}">
<import namespace="{STUF_NAMESPACE}" schemaLocation="bg0310_msg_stuf_vraagAntwoord.xsd"/>
<include schemaLocation="{ENTRY.name}"/>
</schema>"""


@cache
def _validator(official: Path | None) -> Validator:
    return Validator(official / ENTRY, _OFFICIAL.encode()) if official else Validator(XSD / "stuf-bg0310.xsd")


def refusals(message: Node, official: Path | None = None) -> Iterator[tuple[Node, str]]:
    """Each element that our schema, or the `official` copy, refuses, with the cause."""
    for entry in _validator(official).refusals(message):
        cause = re.sub(r"\{http[^}]*\}|\[facet '\w+'\] ", "", entry.message)
        yield locate(message, entry), one_line(re.sub("^Element '([^']*)'", r"<\1>", cause).removesuffix("."))


def check(message: Node) -> None:
    for node, cause in refusals(message):
        raise Fout("StUF055", cause, node)

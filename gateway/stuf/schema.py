"""The XSD check of StUF messages, and the WSDL of the service."""

import re
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lxml import etree

from berichten.base import BrpError, Node, xml
from berichten.stuf import BG_NAMESPACE, STUF_NAMESPACE, Fout
from gateway.resources import XSD
from gateway.schemas import COMPILING, locate, one_line

ENTRY = Path("bg0310/vraagAntwoord/bg0310_msg_vraagAntwoord.xsd")
"""Where an official copy has its questions and answers."""

_XS = "http://www.w3.org/2001/XMLSchema"
# libxml2 reads only the first import of a namespace, so the official files do not compile alone.
_OFFICIAL = f"""<schema xmlns="{_XS}" targetNamespace="{BG_NAMESPACE}">
<import namespace="{STUF_NAMESPACE}" schemaLocation="bg0310_msg_stuf_vraagAntwoord.xsd"/>
<include schemaLocation="{ENTRY.name}"/>
</schema>"""
_thread = threading.local()  # A compiled schema keeps the errors of its last run.


def _compiled(official: Path | None) -> etree.XMLSchema:
    known: dict[Path | None, etree.XMLSchema] = vars(_thread)  # type: ignore[assignment]
    if official not in known:
        parser = etree.XMLParser(no_network=True, resolve_entities=False)
        file = official / ENTRY if official else XSD / "stuf-bg0310.xsd"
        try:
            base = file.resolve().with_name("entry.xsd").as_uri()
            root = etree.fromstring(_OFFICIAL if official else file.read_bytes(), parser, base_url=base)
            with COMPILING:
                known[official] = etree.XMLSchema(root)
        except (etree.LxmlError, OSError) as error:
            raise BrpError(f"{file}: this schema cannot be used: {error}") from None
    return known[official]


def refusals(message: Node, official: Path | None = None) -> Iterator[tuple[Node, str]]:
    """Each element that our schema, or the `official` copy, refuses, with the cause."""
    schema = _compiled(official)
    for entry in [] if schema(message) else list(schema.error_log):
        cause = re.sub(r"\{http[^}]*\}|\[facet '\w+'\] ", "", entry.message)
        yield locate(message, entry), one_line(re.sub("^Element '([^']*)'", r"<\1>", cause).removesuffix("."))


def check(message: Node) -> None:
    for node, cause in refusals(message):
        raise Fout("StUF055", cause, node)


def wsdl(address: str) -> bytes:
    """With the schemas in it, so that a client needs no second request."""
    return re.sub('(?<=<soap:address location=")[^"]*', lambda _: xml.escape(address), _wsdl()).encode()


@cache
def _wsdl() -> str:
    files = ("stuf-bg0310.wsdl", "stuf0301.xsd", "stuf-bg0310.xsd")
    definitions, *schemas = ((XSD / name).read_text("utf-8") for name in files)
    inline = "".join(re.sub(' schemaLocation="[^"]*"', "", text[text.index("<xs:schema") :]) for text in schemas)
    return re.sub("(?s)(?<=<types>).*(?=</types>)", lambda _: inline, definitions)

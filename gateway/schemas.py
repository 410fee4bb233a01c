"""The XSD check of messages, and the WSDLs that the gateway serves."""

import re
import threading
from functools import cache
from pathlib import Path

from lxml import etree

from berichten.base import BRP, BrpError, InputError, Node, did_you_mean, xml
from berichten.catalogus import types
from gateway.resources import XSD

_REQUESTS = {
    "lvg_bvgGeefDetailsPersoon": "Bevraging",
    "lvg_bvgZoekPersoon": "Bevraging",
    "lvg_bvgZoekPersoonOpAdres": "Bevraging",
    "lvg_bvgGeefMedebewoners": "Bevraging",
    "lvg_synGeefSynchronisatiePersoon": "Synchronisatie",
    "lvg_synRegistreerAfnemerindicatie": "Afnemerindicatie",
}
_FAMILIES = {
    **{name + suffix: family for name, family in _REQUESTS.items() for suffix in ("", "_R")},
    "lvg_synVerwerkPersoon": "Synchronisatie",
    "lvg_selVerwerkSelectieresultaatSet": "Selectie",
}
MESSAGES = {BRP + name: f"brp0200_lvg{family}_Berichten.xsd" for name, family in _FAMILIES.items()}
"""The root of each kind of message, with the official file that declares it."""

_PATTERNS = {each.pattern: each.description for each in vars(types).values() if isinstance(each, types.Type)}
_MAX_CAUSE = 500
_XS = "{http://www.w3.org/2001/XMLSchema}"
COMPILING = threading.Lock()  # libxml2 sets up its built-in types on first use, unguarded.


class SchemaError(InputError):
    """A message that the XSD refuses. The cause may quote a value; `safe` never does, so that is the one to log."""

    safe = "not a known kind of message"


class Schemas:
    """Our schemas, or an operator's official copy of them. One instance serves all threads."""

    def __init__(self, xsd_dir: Path | None = None) -> None:
        folder = None if xsd_dir is None else _official_folder(xsd_dir)
        self.files = {root: folder / name if folder else XSD / "brp0200.xsd" for root, name in MESSAGES.items()}
        # A compiled schema keeps the errors of its last run, so each thread has its own.
        self._thread = threading.local()

    def check(self, message: Node, source: object = None) -> None:
        """Raises SchemaError for the first fault of a message, which is the root or the content of a SOAP body."""
        require_known(message, source)
        for entry in self.refusals(message):
            node = locate(message, entry)
            error = SchemaError(explain(node, entry), source, node.sourceline)
            # A name that the schema does not know is the sender's text too.
            holder = node.getparent() if is_unexpected(entry) else node
            error.safe = (
                f"line {node.sourceline}: {entry.type_name} in <{xml.local(node if holder is None else holder)}>"
            )
            raise error

    def refusals(self, message: Node) -> "list[etree._LogEntry]":
        """What libxml2 has against a message of a known kind."""
        compiled: dict[Path, etree.XMLSchema] = vars(self._thread)  # type: ignore[assignment]
        file = self.files[str(message.tag)]
        if file not in compiled:
            compiled[file] = _compile(file)
        schema = compiled[file]
        return [] if schema(message) else list(schema.error_log)


OUR_SCHEMAS = Schemas()


def _official_folder(given: Path) -> Path:
    for folder in (given, given / "BRP0200", given / "xsd" / "BRP0200"):
        missing = sorted({name for name in MESSAGES.values() if not (folder / name).is_file()})
        if not missing:
            return folder
        if len(missing) < len(set(MESSAGES.values())):
            raise InputError(f"this copy of the official schemas lacks {', '.join(missing)}", folder)
    raise InputError("the official schemas are not here; name the folder brp0200, its xsd or its xsd/BRP0200", given)


def _compile(file: Path) -> etree.XMLSchema:
    try:
        with COMPILING:
            return etree.XMLSchema(etree.parse(file, etree.XMLParser(no_network=True, resolve_entities=False)))
    except (etree.LxmlError, OSError) as error:
        # Not an InputError: the sender of the message is not to blame.
        raise BrpError(f"{file}: this schema cannot be used: {error}") from None


def require_known(message: Node, source: object = None) -> None:
    if message.tag in MESSAGES:
        return
    name = xml.local(message)[:_MAX_CAUSE]
    if name in _FAMILIES:
        raise SchemaError(f"<{name}> is not in the namespace {xml.NAMESPACE}", source, message.sourceline)
    cause = f"<{name}> is not a kind of message that the gateway knows{did_you_mean(name, _FAMILIES)}"
    raise SchemaError(cause, source, message.sourceline)


def locate(message: Node, entry: "etree._LogEntry") -> Node:
    """The element that a refusal is about. Its path has the sender's prefixes, which XPath would have to be told."""
    node = message
    for step in (entry.path or "").split("/")[2:]:
        name, _, position = step.removesuffix("]").partition("[")
        found = node.xpath("*[$name = '*' or name() = $name][$n]", name=name, n=int(position or 1))
        if not found:
            break
        node = found[0]
    return node


def is_unexpected(entry: "etree._LogEntry") -> bool:
    """After such a refusal libxml2 skips the element and the rest of its parent."""
    return entry.type_name == "SCHEMAV_ELEMENT_CONTENT" and "': This element is not expected" in entry.message


def explain(node: Node, entry: "etree._LogEntry") -> str:
    """A refusal in plain words, on one line."""
    name = xml.local(node)
    if not str(node.tag).startswith(BRP):
        return one_line(f"<{name}> is not in the namespace {xml.NAMESPACE}")
    text = re.sub(r"\[facet '\w+'\] ", "", entry.message)
    text = re.sub(r"^Element '[^']*'(, attribute '[^']*'(?!: The attribute))?.*?: ", rf"<{name}>\1: ", text)
    text = re.sub("(attribute ')" + re.escape(BRP), r"\1brp:", text).replace(BRP, "").replace(_XS, "xs:")
    if (pattern := re.search(r"accepted by the pattern '(.*)'\.$", text)) and pattern[1] in _PATTERNS:
        text = text[: pattern.start()] + _PATTERNS[pattern[1]]
    return one_line(text.removesuffix("."))


def one_line(cause: str) -> str:
    """One line of bounded length, whatever value it quotes."""
    if len(cause) > _MAX_CAUSE:
        cause = f"{cause[: _MAX_CAUSE // 2]}...{cause[-_MAX_CAUSE // 2 :]}"
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in cause)


def wsdl(name: str, address: str) -> bytes:
    """`xsd/<name>.wsdl` for a service at `address`, with the schema in it so that a client needs no second request."""
    before, after = _wsdl_around_address(name)
    return (before + xml.escape(address) + after).encode()


@cache
def _wsdl_around_address(name: str) -> tuple[str, str]:
    definitions, schema, persoon = (
        etree.parse(XSD / file, etree.XMLParser(remove_blank_text=True)).getroot()
        for file in (f"{name}.wsdl", "brp0200.xsd", "persoon.xsd")
    )
    etree.strip_elements(schema, _XS + "include")
    schema.extend(persoon)
    definitions.findall("{*}types")[0][:] = [schema]
    text = etree.tostring(definitions, encoding="UTF-8", xml_declaration=True, pretty_print=True).decode()
    before, after = re.split(r'(?<=<soap:address location=")[^"]*', text)
    return before, after

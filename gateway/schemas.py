"""The XSD check of messages, and the WSDLs that the gateway serves."""

import re
import threading
from collections.abc import Collection
from functools import cache
from pathlib import Path

from lxml import etree

from berichten.base import BRP, BrpError, Cause, InputError, Node, did_you_mean, xml
from berichten.brp0200 import mending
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
_COMPILING = threading.Lock()  # libxml2 sets up its built-in types on first use, unguarded.


class SchemaError(InputError):
    """A message that the XSD refuses. The cause may quote a value; `safe` never does, so that is the one to log."""

    safe = Cause("request.unknown", "not a known kind of message", "Dit soort bericht kent de gateway niet.")


class Validator:
    """One XSD for all threads. A compiled schema keeps the errors of its last run, so a thread borrows one."""

    def __init__(self, file: Path, entry: bytes | None = None) -> None:
        """Use the XSD in a file, or else start from the schema `entry`, as if that stood beside the file."""
        self._file, self._entry = file, entry
        self._free: list[etree.XMLSchema] = []

    def refusals(self, message: Node) -> "list[etree._LogEntry]":
        try:
            schema = self._free.pop()
        except IndexError:
            schema = self._compile()
        refusals = [] if schema(message) else list(schema.error_log)
        self._free.append(schema)
        return refusals

    def _compile(self) -> etree.XMLSchema:
        parser = etree.XMLParser(no_network=True, resolve_entities=False)
        try:
            with _COMPILING:
                if self._entry is None:
                    return etree.XMLSchema(etree.parse(self._file, parser))
                base = self._file.resolve().with_name("entry.xsd").as_uri()
                return etree.XMLSchema(etree.fromstring(self._entry, parser, base_url=base))
        except (etree.LxmlError, OSError) as error:
            # This is no InputError, because the sender of the message is not to blame.
            raise BrpError(f"{self._file}: this schema cannot be used: {error}") from None


class Schemas:
    """Our schemas, or an operator's official copy of them. One instance serves all threads."""

    def __init__(self, xsd_dir: Path | None = None) -> None:
        folder = None if xsd_dir is None else _official_folder(xsd_dir)
        self.files = {root: folder / name if folder else XSD / "brp0200.xsd" for root, name in MESSAGES.items()}
        self._validators = {file: Validator(file) for file in self.files.values()}

    def check(self, message: Node, source: object = None) -> None:
        """Raise SchemaError for the first fault of a message, which is the root or the content of a SOAP body."""
        require_known(message, source)
        for entry in self.refusals(message):
            node = locate(message, entry)
            raise schema_error(node, entry, explain(node, entry), source)

    def refusals(self, message: Node) -> "list[etree._LogEntry]":
        """What libxml2 has against a message of a known kind."""
        return self._validators[self.files[str(message.tag)]].refusals(message)


OUR_SCHEMAS = Schemas()


def schema_error(node: Node, entry: "etree._LogEntry", cause: str, source: object = None) -> SchemaError:
    error = SchemaError(cause, source, node.sourceline)
    # A name that the schema does not know is the sender's text too.
    holder = node.getparent() if is_unexpected(entry) else node
    error.safe = Cause(
        "request.invalid",
        "line {line}: {kind} in <{tag}>",
        "Het bericht past niet in het schema: regel {line}, in <{tag}> ({kind}).",
        line=node.sourceline,
        kind=entry.type_name,
        tag=xml.local(node if holder is None else holder),
    )
    return error


def _official_folder(given: Path) -> Path:
    for folder in (given, given / "BRP0200", given / "xsd" / "BRP0200"):
        missing = sorted({name for name in MESSAGES.values() if not (folder / name).is_file()})
        if not missing:
            return folder
        if len(missing) < len(set(MESSAGES.values())):
            raise InputError(f"this copy of the official schemas lacks {', '.join(missing)}", folder)
    raise InputError("the official schemas are not here; name the folder brp0200, its xsd or its xsd/BRP0200", given)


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
    """Whether a refusal is about an unexpected element. libxml2 then skips it and the rest of its parent."""
    return entry.type_name == "SCHEMAV_ELEMENT_CONTENT" and "': This element is not expected" in entry.message


def explain(node: Node, entry: "etree._LogEntry") -> str:
    """Put a refusal in plain words, on one line."""
    name = xml.local(node)
    if not str(node.tag).startswith(BRP):
        return one_line(f"<{name}> is not in the namespace {xml.NAMESPACE}")
    if habit := explain_habit(node, entry, "brp", mending.ATTRIBUTES):
        return habit
    text = re.sub(r"\[facet '\w+'\] ", "", entry.message)
    text = re.sub(r"^Element '[^']*'(, attribute '[^']*'(?!: The attribute))?.*?: ", rf"<{name}>\1: ", text)
    text = re.sub("(attribute ')" + re.escape(BRP), r"\1brp:", text).replace(BRP, "").replace(_XS, "xs:")
    if (pattern := re.search(r"accepted by the pattern '(.*)'\.$", text)) and pattern[1] in _PATTERNS:
        text = text[: pattern.start()] + _PATTERNS[pattern[1]]
        if pattern[1] == types.TIJDSTIP.pattern:
            text += _time_fault(node.text or "")
    return one_line(text.removesuffix("."))


def without_namespaces(said: str) -> str:
    """What libxml2 says of an element, on one line and with short names."""
    cause = re.sub(r"\{http[^}]*\}|\[facet '\w+'\] ", "", said)
    return one_line(re.sub("^Element '([^']*)'", r"<\1>", cause).removesuffix("."))


def explain_habit(node: Node, entry: "etree._LogEntry", prefix: str, attributes: Collection[str]) -> str | None:
    """Name a mistake that toolkits often make, of which libxml2 tells only the consequence."""
    name = xml.local(node)
    refused = re.search(r"The attribute '(?:\{[^}]*\})?(\w+)' is (not allowed|required but missing)", entry.message)
    if refused and refused[1] in attributes and refused[1] in node.attrib:
        return f"<{name}>: the attribute '{refused[1]}' lacks its prefix; write {prefix}:{refused[1]}"
    if "is not 'nillable'" in entry.message:
        return f"<{name}>: it may not be nil; give it a value or leave it out"
    return None


def _time_fault(text: str) -> str:
    time = mending.TIME.fullmatch(text.strip())
    if time and not time["zone"]:
        return "; this one has no zone"
    decimals = len(time["decimals"] or "") if time else 3
    return "" if decimals == 3 else f"; it must have exactly 3 decimals, and has {decimals}"


def one_line(cause: str) -> str:
    """Make a cause one line of bounded length, whatever value it quotes."""
    if len(cause) > _MAX_CAUSE:
        cause = f"{cause[: _MAX_CAUSE // 2]}...{cause[-_MAX_CAUSE // 2 :]}"
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in cause)


def wsdl(name: str, address: str) -> bytes:
    """`xsd/<name>.wsdl` for a service at `address`, with its schemas in it so that a client needs no second request."""
    return re.sub('(?<=<soap:address location=")[^"]*', lambda _: xml.escape(address), _wsdl(name)).encode()


@cache
def _wsdl(name: str) -> str:
    """Read a WSDL and put its schemas in it. Each goes in as text, so that it keeps its namespace declarations."""
    file = XSD / f"{name}.wsdl"
    served = [_served(each.attrib["schemaLocation"]) for each in etree.parse(file).iter(_XS + "import")]
    served.sort(key=lambda schema: len(schema.findall(_XS + "import")))  # Some toolkits read them in one pass.
    inline = "".join(etree.tostring(schema, encoding="unicode", pretty_print=True) for schema in served)
    return re.sub("(?s)(?<=<types>).*(?=</types>)", lambda _: "\n" + inline, file.read_text("utf-8"))


def _served(file: str) -> Node:
    """A schema with what it includes. PHP prefixes even a global attribute only if `attributeFormDefault` says so."""
    schema = etree.parse(XSD / file, etree.XMLParser(remove_blank_text=True)).getroot()
    for attribute in schema.iterfind(f"*//{_XS}attribute[@name]"):
        attribute.set("form", attribute.get("form", "unqualified"))
    schema.set("attributeFormDefault", "qualified")
    for each in schema.findall(_XS + "import"):
        del each.attrib["schemaLocation"]
    for each in schema.findall(_XS + "include"):
        schema.remove(each)
        schema.extend(_served(each.attrib["schemaLocation"]))
    return schema

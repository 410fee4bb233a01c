"""Reads persons from XML, one at a time, and refuses whatever could not be delivered as a valid message."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import IO

from lxml import etree

from berichten.base import BRP, InputError, Node, NoPersonsError, did_you_mean, limits, xml
from berichten.brp0200.salvage import InvalidPersoon, salvaged
from berichten.catalogus import PERSOON, Part, Type, types
from berichten.persoon import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, Persoonslijst, Voorkomen, Waarden, ordered

_CHUNK = 2**16
_MESSAGES = ("lvg_selVerwerkSelectieresultaatSet", "lvg_bvgGeefDetailsPersoon_R", "lvg_synVerwerkPersoon", "persoon")
_HOLDERS = {BRP + tag for tag in ("geselecteerdePersoon", "personen", "bijgehoudenPersonen")}
_RELATED = {BRP + tag for tag in ("ouder", "kind", "partner")}
_NOT_STORED = {BRP + name for name in ("objecttype", "communicatieID", "referentieID", "verwerkingssoort")}
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_HAS_VERWERKINGSSOORT = etree.ETXPath(f"boolean(*/@{BRP}verwerkingssoort)")
_NEEDED = {"Actie": "objectSleutel", "Actie.Bron": "referentieID", "AdministratieveHandeling": "objectSleutel"}


class _Invalid(Exception):
    def __init__(self, node: Node, cause: str) -> None:
        self.node, self.cause = node, cause


class _Reader:
    """Reads one kind of element."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.keys = {BRP + name: (name, types.SLEUTEL) for name in part.sleutels}
        if part.groep:
            self.keys[BRP + TBV_MUTATIES] = (TBV_MUTATIES, types.JA_NEE)
            self.keys[BRP + ACTIE_VERVAL_TBV_MUTATIES] = (ACTIE_VERVAL_TBV_MUTATIES, types.NUMMER)
        self.attributes = {BRP + a.tag: (a.tag, a.type.fits.fullmatch, a.type) for a in part.attributen}
        self.children = {BRP + child.tag: _Reader(child) for child in part.children if not child.container}
        self.containers: dict[str, dict[str, _Reader]] = {}
        for child in part.children:
            if child.container:
                self.containers.setdefault(BRP + child.container, {})[BRP + child.tag] = _Reader(child)

    def read(self, node: Node) -> Voorkomen:
        waarden = self._keys(node)
        delen: dict[str, list[Voorkomen]] = {}
        attributes = self.attributes
        for child in node[:]:  # A slice is quicker than lxml's iterator.
            tag = child.tag
            if tag in attributes:
                name, fits, type_ = attributes[tag]
                text = child.text
                if name in waarden or len(child):
                    raise _Invalid(child, f"<{name}> must stand once in <{self.part.tag}> and hold only text")
                if text:
                    waarden[name] = text if fits(text) else _parse(child, name, type_, text)
            elif tag in self.children:
                self.children[tag].add(child, delen)
            elif tag in self.containers:
                readers = self.containers[tag]
                for item in child:
                    if item.tag not in readers:
                        raise _unknown(item, readers)
                    readers[item.tag].add(item, delen)
            else:
                raise _unknown(child, [*attributes, *self.children, *self.containers])
        if "actieVerval" in waarden and "tijdstipVerval" not in waarden:
            raise _Invalid(node, f"<{self.part.tag}> has an actieVerval but no tijdstipVerval")
        if not delen:
            return Voorkomen(waarden)
        if "huwelijk" in delen and "geregistreerdPartnerschap" in delen:
            raise _Invalid(node, "<partner> holds either a huwelijk or a geregistreerdPartnerschap")
        parts = self.part.child
        return Voorkomen(waarden, {tag: delen[tag] for tag in parts if tag in delen})

    def add(self, node: Node, delen: dict[str, list[Voorkomen]]) -> None:
        part = self.part
        if part.tag not in delen:
            delen[part.tag] = [self.read(node)]
        elif part.repeats:
            delen[part.tag].append(self.read(node))
        else:
            raise _Invalid(node, f"<{part.tag}> may stand here only once")

    def _keys(self, node: Node) -> Waarden:
        waarden = {}
        for key, text in node.items():
            if key in self.keys:
                name, type_ = self.keys[key]
                text = text.strip()
                waarden[name] = text if type_.fits.fullmatch(text) else _parse(node, name, type_, text)
            elif key not in _NOT_STORED and not key.startswith(_XSI):
                name = key.replace(BRP, "brp:")
                known = (known.replace(BRP, "brp:") for known in self.keys)
                raise _Invalid(node, f"<{self.part.tag}> cannot have the attribute {name}{did_you_mean(name, known)}")
        if len(waarden) > 1:
            if waarden.get(TBV_MUTATIES) == "N":
                del waarden[TBV_MUTATIES]
            waarden = dict(sorted(waarden.items()))
        needed = _NEEDED.get(self.part.naam)
        if needed and needed not in waarden:
            raise _Invalid(node, f"<{self.part.tag}> needs the attribute brp:{needed}")
        return waarden


def _parse(node: Node, name: str, type_: Type, text: str) -> str:
    try:
        return type_.parse(text)
    except ValueError as error:
        raise _Invalid(node, f"{name} {error}") from None


def _unknown(node: Node, known: Iterable[str]) -> _Invalid:
    name, parent = xml.local(node), node.getparent()
    assert parent is not None
    if not str(node.tag).startswith(BRP):
        return _Invalid(node, f"<{name}> is not in the namespace {xml.NAMESPACE}")
    hint = did_you_mean(name, (tag.removeprefix(BRP) for tag in known))
    return _Invalid(node, f"<{name}> does not belong in <{xml.local(parent)}>{hint}")


_PERSOON = _Reader(PERSOON)


def read_persoon(node: Node, source: object = None) -> Persoonslijst:
    """One `brp:persoon` element, put in the order of R1804-R1806."""
    if _HAS_VERWERKINGSSOORT(node):
        raise NoPersonsError(
            "this person comes from a Mutatiebericht, so it is not a full person", source, node.sourceline
        )
    try:
        persoon = ordered(_PERSOON.read(node))
    except _Invalid as error:
        refusal = InvalidPersoon(error.cause, source, error.node.sourceline)
        refusal.readable = salvaged(node)
        raise refusal from None
    return Persoonslijst(persoon.waarden, persoon.delen)


def read_each(
    file: IO[bytes], source: object, progress: Callable[[int], object] | None = None
) -> Iterator[Persoonslijst | InvalidPersoon]:
    """Each person of an open file, or why it cannot be read. A fault of the whole file is raised."""
    unread = 0

    def chunks() -> Iterator[bytes]:
        nonlocal unread
        for chunk in iter(partial(file.read, _CHUNK), b""):
            unread += len(chunk)
            if unread > limits.MAX_PERSON_BYTES:
                raise InputError(f"no person ends within {limits.MAX_PERSON_BYTES >> 20} MiB", source)
            if progress:
                progress(len(chunk))
            yield chunk

    checked = False
    for node in xml.stream(chunks(), BRP + "persoon", source):
        parent = node.getparent()
        if parent is not None and parent.tag in _RELATED:
            continue
        if not checked:
            _check_kind(xml.unwrap(node.getroottree().getroot(), source), source)
            checked = True
        if node.tag != BRP + "persoon":
            return
        if parent is not None and parent.tag not in _HOLDERS and xml.local(parent) != "Body":
            raise InputError(f"<persoon> does not belong in <{xml.local(parent)}>", source, node.sourceline)
        try:
            yield read_persoon(node, source)
        except InvalidPersoon as error:
            yield error
        unread = 0
        _forget(node)


def _check_kind(message: Node, source: object) -> None:
    name = xml.local(message)
    if name in _MESSAGES and not str(message.tag).startswith(BRP):
        raise InputError(f"<{name}> is not in the namespace {xml.NAMESPACE}", source, message.sourceline)
    if message.findtext(f"{BRP}parameters/{BRP}soortSynchronisatie") == "Mutatiebericht":
        raise NoPersonsError("a Mutatiebericht holds no full persons", source, message.sourceline)
    if name not in _MESSAGES:
        raise NoPersonsError(f"{name} holds no full persons", source, message.sourceline)


def _forget(node: Node) -> None:
    """Free a person that has been read, and whatever stands before it."""
    node.clear()
    holder = node.getparent()
    if holder is not None and holder.tag == BRP + "geselecteerdePersoon":
        node, holder = holder, holder.getparent()
    while holder is not None and node.getprevious() is not None:
        del holder[0]

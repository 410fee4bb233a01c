"""A `vraag` and its reply as plain values, and as XML. Both can be read and written, so a client can use them too.

A rubriek is written as people write it, `01.01.20`. In the XML it is the integer 10120.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lxml import etree

from berichten.adhoc.resultaat import Refused, Resultaat
from berichten.base import Node, escape, mending
from berichten.lo3 import HISTORIE, Lijst, Rij

NAMESPACE = "http://www.bprbzk.nl/GBA/LRDPlus/version1.1"
LO3_NAMESPACE = "http://www.bprbzk.nl/GBA/LO3/version1.1"
_HISTORICAL = 50
"""A row in the history has the number of its category plus this."""

_NS, _LO3 = f"{{{NAMESPACE}}}", f"{{{LO3_NAMESPACE}}}"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_NIL = f"{{{_XSI}}}nil"
_VRAAG_CHILDREN = ("indicatieAdresvraag", "indicatieZoekenInHistorie", "masker", "parameters")
_PARAMETER_CHILDREN = ("rubrieknummer", "zoekwaarde")


class Parameter(NamedTuple):
    """A search criterion as the request spells it. An empty value says that the rubriek must be absent."""

    rubriek: str
    zoekwaarde: str


class Vraag(NamedTuple):
    """A question for the rubrieken in `masker`, about the persons who meet all `parameters`."""

    masker: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    is_adresvraag: bool = False
    """The question is about all who live at an address."""
    in_historie: bool = False
    """The criteria may also be met by a row in the history."""

    @property
    def asks_history(self) -> bool:
        return max(self.masker, default="") > str(_HISTORICAL)


class Antwoord(NamedTuple):
    """The reply to a `vraag`, with a list for each person."""

    resultaat: Resultaat
    lijsten: Sequence[Lijst] = ()


class Place(NamedTuple):
    """Where a list has the values of a rubriek: 58.11.10 is `e1110` in the history of `c08`."""

    categorie: str
    element: str
    is_historical: bool


def place_of(rubriek: str) -> Place:
    is_historical, categorie = divmod(int(rubriek[:2]), _HISTORICAL)
    return Place(f"c{categorie:02}", f"e{nummer(rubriek)[2:]}", bool(is_historical))


def is_adhoc(message: Node) -> bool:
    return str(message.tag).startswith(_NS)


def nummer(rubriek: str) -> str:
    """The six digits of a rubriek, as a result names it."""
    return rubriek.replace(".", "")


def _rubriek(text: str | None) -> str:
    digits = f"{int(text or 0):06}"
    return f"{digits[:-4]}.{digits[-4:-2]}.{digits[-2:]}"


def mended(message: Node) -> Node:
    """A copy of a `vraag` in which the children stand in order, and those that are left out or empty are nil."""
    message = mending.copied(message)
    mending.drop_nil_false(message)
    for vraag in message.iterfind(_NS + "in0"):
        _complete(vraag, _VRAAG_CHILDREN)
        for parameter in vraag.iterfind(f"{_NS}parameters/{_NS}item"):
            _complete(parameter, _PARAMETER_CHILDREN)
    return message


def _complete(parent: Node, names: Sequence[str]) -> None:
    """Put the named children in order at the end. Any other child stays, for the schema to refuse."""
    for name in names:
        for child in parent.findall(_NS + name) or [etree.Element(_NS + name)]:
            if len(child) == 0 and not (child.text or "").strip():
                child.text = None
                child.set(_NIL, "true")
            parent.append(child)


def read_vraag(message: Node) -> Vraag:
    """Read a `vraag` that is valid against the schema. Raises Refused for an indicatie other than 0 or 1."""
    adresvraag, historie, masker, parameters = message[0]
    return Vraag(
        _masker(tuple([item.text for item in masker if item.text])),
        tuple(Parameter(_rubriek(rubriek.text), waarde.text or "") for rubriek, waarde in parameters),
        _indicatie(adresvraag),
        _indicatie(historie),
    )


@lru_cache(maxsize=256)
def _masker(texts: tuple[str, ...]) -> tuple[str, ...]:
    """The rubrieken of a masker. An application sends the same one each time, and it can have hundreds."""
    return tuple(map(_rubriek, texts))


def _indicatie(node: Node) -> bool:
    value = int(node.text or 0)
    if value not in (0, 1):
        raise Refused("X21", etree.QName(node).localname)
    return bool(value)


def write_vraag(vraag: Vraag) -> bytes:
    masker = "".join(f"<item>{int(nummer(rubriek))}</item>" for rubriek in vraag.masker)
    parameters = "".join(
        f"<item><rubrieknummer>{int(nummer(rubriek))}</rubrieknummer><zoekwaarde>{escape(waarde)}</zoekwaarde></item>"
        for rubriek, waarde in vraag.parameters
    )
    contents = int(vraag.is_adresvraag), int(vraag.in_historie), masker, parameters
    children = "".join(f"<{name}>{content}</{name}>" for name, content in zip(_VRAAG_CHILDREN, contents, strict=True))
    return f'<vraag xmlns="{NAMESPACE}"><in0>{children}</in0></vraag>'.encode()


def write_antwoord(antwoord: Antwoord) -> bytes:
    """The prefixes are those of the register's own replies, for clients that look for them."""
    lijsten = f'<persoonslijsten xmlns:xsi="{_XSI}" xsi:nil="true"/>'
    if antwoord.lijsten:
        lijsten = f"<persoonslijsten>{''.join(map(_lijst, antwoord.lijsten))}</persoonslijsten>"
    return (
        f'<vraagResponse xmlns:ns2="{LO3_NAMESPACE}" xmlns="{NAMESPACE}"><vraagReturn>'
        f"{lijsten}<resultaat>{_resultaat(antwoord.resultaat)}</resultaat></vraagReturn></vraagResponse>"
    ).encode()


def write_password_changed(resultaat: Resultaat) -> bytes:
    """The reply to `changePassword`, whether it was done or refused."""
    content = f"<changePasswordReturn>{_resultaat(resultaat)}</changePasswordReturn>"
    return f'<changePasswordResponse xmlns="{NAMESPACE}">{content}</changePasswordResponse>'.encode()


def _resultaat(resultaat: Resultaat) -> str:
    letter, code, omschrijving, referentie = resultaat
    return (
        f"<code>{code}</code><letter>{letter}</letter>"
        f"<omschrijving>{escape(omschrijving)}</omschrijving><referentie>{escape(referentie)}</referentie>"
    )


def _lijst(lijst: Lijst) -> str:
    stapels = "".join(_stapel(int(categorie[1:]), stapel) for categorie in lijst for stapel in lijst[categorie])
    return f"<ns2:item><ns2:categoriestapels>{stapels}</ns2:categoriestapels></ns2:item>"


def _stapel(categorie: int, stapel: Rij) -> str:
    rows = _row(categorie, stapel) + "".join(_row(categorie + _HISTORICAL, old) for old in stapel.get(HISTORIE, ()))
    return f"<ns2:item><ns2:categorievoorkomens>{rows}</ns2:categorievoorkomens></ns2:item>"


def _row(categorie: int, row: Rij) -> str:
    """Write one row. One without elements is left out: the current row of a stack of which only history was asked."""
    elements = sorted(row.keys() - {HISTORIE})
    if not elements:
        return ""
    values = escape("\0".join([row[element] for element in elements])).split("\0")
    return _row_template(categorie, tuple(elements)) % tuple(values)


@lru_cache(maxsize=4096)
def _row_template(categorie: int, elements: tuple[str, ...]) -> str:
    items = "".join(
        f"<ns2:item><ns2:nummer>{int(element[1:])}</ns2:nummer><ns2:waarde>%s</ns2:waarde></ns2:item>"
        for element in elements
    )
    number = f"<ns2:categorienummer>{categorie}</ns2:categorienummer>"
    return f"<ns2:item>{number}<ns2:elementen>{items}</ns2:elementen></ns2:item>"


def read_antwoord(message: Node) -> Antwoord:
    """Read a `vraagResponse`. It may lack `persoonslijsten` (LO 5.3.8.4), and without a result it is a fault."""
    lijsten, resultaat = message.iterfind(f"*/{_NS}persoonslijsten/*"), message[0][-1]
    letter, code, omschrijving, referentie = (resultaat.findtext(_NS + name, "") for name in Resultaat._fields)
    found = Resultaat(letter, int(code), omschrijving, referentie) if code else Resultaat.of("X1")
    return Antwoord(found, [_read_lijst(item) for item in lijsten])


def _read_lijst(item: Node) -> Lijst:
    """Read one person. Raises ValueError where one value would take the place of another."""
    lijst: Lijst = {}
    for rows in item.iterfind(f"{_LO3}categoriestapels/{_LO3}item/{_LO3}categorievoorkomens"):
        stapel: Rij = {}
        for place, (categorienummer, elementen) in enumerate(rows):
            is_historical, categorie = divmod(int(categorienummer.text or 0), _HISTORICAL)
            row = {f"e{int(element.text or 0):04}": waarde.text for element, waarde in elementen if waarde.text}
            if len({int(element.text or 0) for element, _ in elementen}) < len(elementen):
                raise ValueError("an element stands twice in a row")
            if place == 0:
                own = categorie
                lijst.setdefault(f"c{categorie:02}", []).append(stapel)
            elif categorie != own or (not is_historical and stapel.keys() - {HISTORIE}):
                raise ValueError("a stack has two categories, or two current rows")
            if is_historical:
                stapel.setdefault(HISTORIE, []).append(row)
            else:
                stapel.update(row)
    return lijst

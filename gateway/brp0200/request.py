"""Reading a BRP0200 request, and writing the persons of its reply."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

from berichten.autorisatie import Grant, SoortDienst, authorise
from berichten.base import BRP, Node, local, nummers
from berichten.brp0200 import Melding, mending, messages
from berichten.persoon import Voorkomen
from gateway.diensten.outcomes import Unidentified
from gateway.diensten.request import Request, Sender
from gateway.store import protocol
from gateway.store.personen import Stored

_NUMBERS: dict[str, tuple[str, Callable[[str], bool], str]] = {
    "burgerservicenummer": ("bsn", nummers.is_bsn, "R1587"),
    "administratienummer": ("anummer", nummers.is_anummer, "R1585"),
}
IDENTITEITSNUMMERS = (*_NUMBERS, "objectSleutel")  # R2191
_LONGEST_ID = 100


class Refusal(Exception):
    """A request breaks business rules. It gets the normal reply, with these meldingen and no content."""

    def __init__(self, *meldingen: Melding) -> None:
        self.meldingen = meldingen


class Section:
    """An element of a valid request, such as its parameters."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.values = {local(child): child.text or "" for child in node}

    def melding(self, regel: str) -> Melding:
        return Melding(regel, self.node.get(BRP + "communicatieID", ""))

    def refusal(self, *regels: str) -> Refusal:
        return Refusal(*map(self.melding, dict.fromkeys(regels)))

    def date(self, tag: str) -> date | None:
        """The date in a child element, if that is there. It must be a real date (R1274)."""
        try:
            return date.fromisoformat(self.values[tag]) if tag in self.values else None
        except ValueError:
            raise self.refusal("R1274") from None


class BrpRequest(Request):
    """A BRP0200 request. All methods but `sender` need a message that `accept` has passed."""

    meldingen: Sequence[Melding] = ()

    def sender(self) -> Sender:
        values = {child.tag: child.text or "" for head in self.message[:1] for child in head}
        return Sender(values.get(BRP + "zendendePartij", ""), values.get(BRP + "referentienummer", ""))

    def validate(self, message: Node) -> None:
        self.schemas.check(message)

    def accept(self) -> None:
        """Validate the message, and read its stuurgegevens and parameters."""
        self.validate_or_mend(mending.mended)
        self.stuurgegevens, self.parameters = Section(self.message[0]), Section(self.message[1])
        self.partij = self.stuurgegevens.values["zendendePartij"]

    def section(self, tag: str) -> Section:
        node = self.message.find(f".//{BRP}{tag}")
        assert node is not None
        return Section(node)

    def refusal(self, *regels: str) -> Refusal:
        return self.stuurgegevens.refusal(*regels)

    def authorise(self, soort: SoortDienst) -> Grant:
        values = self.parameters.values
        dienst = values.get("dienstIdentificatie")
        self.grant = authorise(
            self.autorisatie,
            self.identity,
            self.today,
            partij=self.partij,
            soort=soort,
            leveringsautorisatie=_id(values["leveringsautorisatieIdentificatie"]),
            dienst=None if dienst is None else _id(dienst),
            rol=values.get("rolNaam"),
        )
        return self.grant

    def peilmoment_materieel(self, tag: str) -> date | None:
        day = self.parameters.date(tag)
        if day and day > self.today:
            raise self.parameters.refusal("R2295")
        return day

    def look_up(self, criteria: Section, *, for_update: bool = False) -> list[Stored]:
        """The persons that the one identiteitsnummer (R2192) in `criteria` names, whatever the authorisation."""
        given = [tag for tag in IDENTITEITSNUMMERS if tag in criteria.values]
        if len(given) != 1:
            raise criteria.refusal("R2192")
        tag, value = given[0], criteria.values[given[0]]
        if tag in _NUMBERS:
            column, is_valid, regel = _NUMBERS[tag]
            if not is_valid(value):
                raise criteria.refusal(regel)
            return self.by_number(column, value, for_update=for_update)
        if found := self.by_sleutel(value, for_update=for_update):
            return found
        raise criteria.refusal("R1833")

    def identify(self, criteria: Section, grant: Grant, *, for_update: bool = False) -> Stored:
        """The one person that `criteria` name within the authorisation (R1403), if not barred (R1339)."""
        try:
            return self.only_one(self.look_up(criteria, for_update=for_update), grant)
        except Unidentified as nobody:
            raise criteria.refusal(nobody.regel) from None

    def deliver(
        self,
        grant: Grant,
        found: Sequence[tuple[Stored, Voorkomen]],
        periode: protocol.Periode,
        scope: Iterable[str] = (),
    ) -> bytes:
        """The reply's `personen`, from each person and what the pipeline left of it. Notes the protocollering."""
        written = [
            messages.persoon(beeld, stored.persoonslijst, nummer, self.sleutels(stored))
            for nummer, (stored, beeld) in enumerate(found, 1)
        ]
        self.meldingen = [*self.meldingen, *(melding for each in written for melding in each.meldingen)]
        self.record(grant, [stored for stored, _ in found], periode, scope, [each.delen for each in written])
        return messages.element("personen", *(each.xml for each in written))


def _id(text: str) -> int:
    """An id in a request as a number. The XSD sets no upper bound, so an absurdly long one becomes -1."""
    return int(text) if len(text) < _LONGEST_ID else -1

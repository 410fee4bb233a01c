"""One request while it is being answered, and the checks that diensten share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, Identity, SoortDienst, authorise
from berichten.base import BRP, Node, datum, local, nummers
from berichten.brp0200 import Melding, messages
from berichten.catalogus import PERSOON
from berichten.expressies import Context
from berichten.persoon import Voorkomen
from berichten.regels import Reason, Trace, Withheld, leverbaar
from gateway.limits import DEFAULT_LIMITS, Limits
from gateway.sleutels import Masker
from gateway.store import personen, protocol
from gateway.store.personen import Stored

_NUMBERS: dict[str, tuple[str, Callable[[str], bool], str]] = {
    "burgerservicenummer": ("bsn", nummers.is_bsn, "R1587"),
    "administratienummer": ("anummer", nummers.is_anummer, "R1585"),
}
IDENTITEITSNUMMERS = (*_NUMBERS, "objectSleutel")  # R2191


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
        """R1274."""
        try:
            return date.fromisoformat(self.values[tag]) if tag in self.values else None
        except ValueError:
            raise self.refusal("R1274") from None


@dataclass
class Request:
    """`message` is valid against the XSD. A dienst adds to `meldingen` and `aantekeningen`."""

    message: Node
    now: datetime
    identity: Identity
    autorisatie: Autorisatie
    db: sa.Connection
    secret: bytes
    trace: Trace | None = None
    limits: Limits = DEFAULT_LIMITS
    referentienummer: str = field(default_factory=messages.new_referentienummer)
    """That of the reply."""
    meldingen: list[Melding] = field(default_factory=list)
    aantekeningen: list[protocol.Aantekening] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.today = datum.systeemdatum(self.now)
        self.stuurgegevens, self.parameters = Section(self.message[0]), Section(self.message[1])
        self.partij = self.stuurgegevens.values["zendendePartij"]

    def section(self, tag: str) -> Section:
        node = self.message.find(f".//{BRP}{tag}")
        assert node is not None
        return Section(node)

    @cached_property
    def masker(self) -> Masker:
        return Masker(self.secret, self.partij, self.now)

    def authorise(self, soort: SoortDienst) -> Grant:
        values = self.parameters.values
        dienst = values.get("dienstIdentificatie")
        return authorise(
            self.autorisatie,
            self.identity,
            self.today,
            partij=self.partij,
            soort=soort,
            leveringsautorisatie=_id(values["leveringsautorisatieIdentificatie"]),
            dienst=None if dienst is None else _id(dienst),
            rol=values.get("rolNaam"),
        )

    def peilmoment_materieel(self, tag: str) -> date | None:
        day = self.parameters.date(tag)
        if day and day > self.today:
            raise self.parameters.refusal("R2295")
        return day

    def withheld(self, stored: Stored, reason: Reason | None) -> Reason | None:
        """Passes on the reason, if there is one, why a whole person is left out."""
        if reason and self.trace:
            self.trace(Withheld(PERSOON, stored.persoonslijst, reason))
        return reason

    def why_not(self, stored: Stored, grant: Grant) -> Reason | None:
        return self.withheld(stored, leverbaar.why_not(Context(self.now, persoon=stored.persoonslijst), grant))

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
            return personen.find(self.db, column, value, for_update=for_update)
        persoon_id, revisie = self.masker.unmask(value) or (0, 0)
        found = [each for each in personen.find(self.db, "id", persoon_id) if each.revisie == revisie]
        if not found:
            raise criteria.refusal("R1833")
        return found

    def identify(self, criteria: Section, grant: Grant, *, for_update: bool = False) -> Stored:
        """LV.1.CPI: the one person that `criteria` name within the authorisation (R1403), if not barred (R1339)."""
        found = [(each, self.why_not(each, grant)) for each in self.look_up(criteria, for_update=for_update)]
        inside = [(each, reason) for each, reason in found if reason in (None, leverbaar.R1983)]
        if len(inside) != 1:
            raise criteria.refusal("R1403")
        stored, barred = inside[0]
        if barred:
            raise criteria.refusal("R1339")
        return stored

    def deliver(
        self,
        grant: Grant,
        found: Sequence[tuple[Stored, Voorkomen]],
        periode: protocol.Periode,
        scope: Iterable[str] = (),
    ) -> bytes:
        """The reply's `personen`, from each person and what the pipeline left of it. Notes the protocollering."""
        written = [
            messages.persoon(beeld, stored.persoonslijst, nummer, self.masker.sleutels(stored.id, stored.revisie))
            for nummer, (stored, beeld) in enumerate(found, 1)
        ]
        self.meldingen += [melding for each in written for melding in each.meldingen]
        delivered = [stored for stored, _ in found]
        self.aantekeningen += protocol.aantekeningen(
            grant, delivered, self.referentienummer, self.now, periode, scope=scope
        )
        return messages.element("personen", *(each.xml for each in written))


def _id(text: str) -> int:
    """The XSD sets no upper bound, and no authorisation has an id this long."""
    return int(text) if len(text) < 100 else -1

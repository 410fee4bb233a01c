"""A loaded authorisation file, and the grants in it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from berichten.autorisatie import lo3, names, rubrieken
from berichten.autorisatie.model import (
    Dienst,
    Dienstbundel,
    Document,
    Leveringsautorisatie,
    Partij,
    Rol,
    SoortDienst,
    Toegang,
)
from berichten.autorisatie.rechten import Rechten, excluded_by
from berichten.base import BrpError, Cause
from berichten.catalogus import Elementsoort
from berichten.expressies import Expressie, Usage, compile_expressie


@dataclass(frozen=True, eq=False)
class Grant:
    """One dienst for one toegang: all that decides what a partner gets."""

    partij: Partij
    leveringsautorisatie: Leveringsautorisatie
    toegang: Toegang
    bundel: Dienstbundel
    dienst: Dienst
    bewerkers: tuple[Partij, ...] = ()
    """The toegang's ondertekenaar and transporteur, if it has them."""
    geheime_autorisaties: frozenset[str] = frozenset()

    @cached_property
    def rechten(self) -> Rechten:
        bundel = self.bundel
        by_rubriek = rubrieken.granted(bundel.rubrieken, bundel.attributen)
        attributen = bundel.attributen + by_rubriek.last_in_attributen
        materiele_historie = bundel.materiele_historie + by_rubriek.last_in_materiele_historie
        rechten = Rechten(
            bundel.naam,
            names.resolve(by_rubriek.attributen + attributen, Elementsoort.ATTRIBUUT).granted,
            names.resolve(by_rubriek.materiele_historie + materiele_historie, Elementsoort.GROEP).granted,
            names.resolve(bundel.formele_historie, Elementsoort.GROEP).granted,
            names.resolve(bundel.verantwoording, Elementsoort.GROEP).granted,
            afnemer=self.toegang.rol is Rol.AFNEMER,
            alias=self.leveringsautorisatie.alias_soort_administratieve_handeling,
            geheime_autorisaties=self.geheime_autorisaties,
            excluded=excluded_by(
                attributen=attributen,
                formele_historie=bundel.formele_historie,
                verantwoording=bundel.verantwoording,
            ),
        )
        return lo3.with_facts(rechten, bundel.rubrieken, bundel.attributen)

    @property
    def populatiebeperking(self) -> list[Expressie]:
        """The conditions that must each be WAAR for a person to be inside the totale populatiebeperking (R2059)."""
        texts = (
            self.leveringsautorisatie.populatiebeperking,
            self.toegang.nadere_populatiebeperking,
            self.bundel.nadere_populatiebeperking,
        )
        return [compile_expressie(text, Usage.BEPERKING) for text in texts if text not in (None, "WAAR")]

    @property
    def conditions(self) -> list[Expressie]:
        """The populatiebeperking, and then the dienst's selectiecriterium or attenderingscriterium."""
        criteria = (
            (self.dienst.selectiecriterium, Usage.BEPERKING),
            (self.dienst.attenderingscriterium, Usage.ATTENDERING),
        )
        return [*self.populatiebeperking, *(compile_expressie(text, usage) for text, usage in criteria if text)]

    @property
    def is_protocolled(self) -> bool:
        """Whether deliveries are recorded. Those to an afnemer are, unless they are secret (R1995, R2578)."""
        return self.toegang.rol is Rol.AFNEMER and self.leveringsautorisatie.protocolleringsniveau != "Geheim"

    def obstacle(self, day: date) -> Cause | None:
        """Say why this grant cannot be used on `day`, with the number of the rule, or give None (R2057)."""
        for name, item, not_valid, blocked in (
            ("leveringsautorisatie", self.leveringsautorisatie, "R1261", "R1263"),
            ("toegang", self.toegang, "R1258", "R2052"),
            ("dienstbundel", self.bundel, "R2239", "R2056"),
            ("dienst", self.dienst, "R1262", "R1264"),
        ):
            if not item.is_geldig(day):
                return Cause(
                    "grant.not_valid",
                    "{regel}: the {name} is not valid on {day}",
                    "De {name} is op {day} niet geldig ({regel}).",
                    regel=not_valid,
                    name=name,
                    day=day,
                )
            if item.geblokkeerd:
                return Cause(
                    "grant.blocked",
                    "{regel}: the {name} is blocked",
                    "De {name} is geblokkeerd ({regel}).",
                    regel=blocked,
                    name=name,
                )
        for partij in (self.partij, *self.bewerkers):
            if not partij.is_geldig(day):
                return Cause(
                    "grant.partij_not_valid",
                    "{regel}: partij {partij} is not valid on {day}",
                    "Partij {partij} is op {day} niet geldig ({regel}).",
                    regel="R2242",
                    partij=partij.code,
                    day=day,
                )
        return None


class Autorisatie:
    """Everything that an authorisation file grants."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.partijen = {partij.code: partij for partij in document.partij}
        geheim = frozenset(str(la.id) for la in document.leveringsautorisatie if la.protocolleringsniveau == "Geheim")
        self.grants = [
            Grant(self.partijen[toegang.partij], la, toegang, bundel, dienst, self._bewerkers(toegang), geheim)
            for la in document.leveringsautorisatie
            for toegang in la.toegang
            for bundel in la.dienstbundel
            for dienst in bundel.dienst
        ]
        self._by_kind: dict[tuple[str, SoortDienst], list[Grant]] = {}
        for grant in self.grants:
            self._by_kind.setdefault((grant.partij.code, grant.dienst.soort), []).append(grant)

    def _bewerkers(self, toegang: Toegang) -> tuple[Partij, ...]:
        return tuple(self.partijen[code] for code in (toegang.ondertekenaar, toegang.transporteur) if code)

    def grants_of(self, partij: str, soort: SoortDienst) -> list[Grant]:
        return self._by_kind.get((partij, soort), [])

    def grant(self, dienst: int, toegang: int | None = None) -> Grant:
        """Find the grant of a dienst for a toegang of its leveringsautorisatie, by default the first."""
        for grant in self.grants:
            if grant.dienst.id == dienst and toegang in (None, grant.toegang.id):
                return grant
        holder = "a toegang" if toegang is None else f"toegang {toegang}"
        raise BrpError(
            Cause(
                "grant.unknown",
                "the authorisation file has no dienst {dienst} with {holder}",
                "Het autorisatiebestand heeft dienst {dienst} niet meer voor deze toegang.",
                dienst=dienst,
                holder=holder,
            )
        )

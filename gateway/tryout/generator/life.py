"""The events of a life, each as the handeling that the register makes of it. Nothing here is random."""

from __future__ import annotations

from typing import NamedTuple

from berichten.persoon import Waarden
from gateway.tryout.generator.dossier import Dossier, Moment, Object

NEDERLAND, NEDERLANDSE = "6030", "0001"
_RNI = "199901"

Identiteit = dict[str, Waarden]
"""The content of the identifying groups, by tag."""


def naam(voornamen: str, stam: str, voorvoegsel: str = "") -> Waarden:
    prefix = {"voorvoegsel": voorvoegsel, "scheidingsteken": " "} if voorvoegsel else {}
    return {"voornamen": voornamen, **prefix, "geslachtsnaamstam": stam}


def identiteit(naam: Waarden, geslacht: str, geboorte: Waarden, bsn: str = "", anummer: str = "") -> Identiteit:
    """Make an identity. One without numbers is a pseudo-persoon, who stands only on a relative's persoonslijst."""
    since = {"datumAanvangGeldigheid": geboorte["datum"]}
    nummers = {"identificatienummers": {**since, "burgerservicenummer": bsn, "administratienummer": anummer}}
    return (nummers if bsn else {}) | {
        "samengesteldeNaam": {**since, "indicatieAfgeleid": "J" if bsn else "N", "indicatieNamenreeks": "N", **naam},
        "geboorte": geboorte,
        "geslachtsaanduiding": {**since, "code": geslacht},
    }


def plaats(adres: Waarden, moment: str = "") -> Waarden:
    """The place of an event in the town of this address."""
    return {
        f"gemeente{moment}Code": adres["gemeenteCode"],
        f"woonplaatsnaam{moment}": adres["woonplaatsnaam"],
        f"landGebied{moment}Code": NEDERLAND,
    }


class Verbintenis(NamedTuple):
    """The words for one kind of relatie between partners."""

    tag: str
    naam: str
    aanvang: str
    einde: str
    akte: str


HUWELIJK = Verbintenis("huwelijk", "huwelijk", "Voltrekking", "Ontbinding", "Huwelijksakte")
PARTNERSCHAP = Verbintenis(
    "geregistreerdPartnerschap", "geregistreerd partnerschap", "Aangaan", "Beëindiging", "Partnerschapsakte"
)


class Life(Dossier):
    """A dossier that keeps what the dossiers of its relatives say about it up to date."""

    def __init__(self, nummer: int, identiteit: Identiteit) -> None:
        super().__init__(nummer)
        self.identiteit = identiteit
        self.ouders: list[Object] = []
        self.verbintenis: tuple[Verbintenis, Object, Life | Identiteit] | None = None
        self._copies: list[tuple[Life, Object]] = []

    def geboorte(self, moment: Moment, adres: Waarden, *ouders: Life | Identiteit) -> None:
        self.partij = adres["gemeenteCode"] + "01"
        self.handeling("Geboorte in Nederland", moment, "Registratie geborene", "Geboorteakte")
        self._inschrijving(moment, adres, NEDERLANDSE)
        if ouders:
            self.add_ouders(*ouders)
        for ouder in ouders:
            if isinstance(ouder, Life):
                ouder.handeling("Geboorte in Nederland", moment, "Registratie kind", "Geboorteakte")
                ouder.add_kind(self)

    def immigratie(self, moment: Moment, adres: Waarden, land: str, nationaliteit: str) -> None:
        self.partij = adres["gemeenteCode"] + "01"
        self.handeling("Vestiging niet-ingeschrevene", moment, "Registratie ingezetene")
        self._inschrijving(moment, adres, nationaliteit)
        self.add("migratie", soortCode="I", redenWijzigingCode="P", aangeverCode="I", landGebiedCode=land)

    def _inschrijving(self, moment: Moment, adres: Waarden, nationaliteit: str) -> None:
        for tag, waarden in self.identiteit.items():
            self.add(tag, **waarden)
        since = self.identiteit["geboorte"]["datum"]
        for volgnummer, voornaam in enumerate(self.naam["voornamen"].split(), 1):
            self.add("voornaam", datumAanvangGeldigheid=since, volgnummer=str(volgnummer), naam=voornaam)
        self._geslachtsnaam(since)
        self.add("inschrijving", datum=moment.datum)
        self.add("nationaliteit", datumAanvangGeldigheid=since, nationaliteitCode=nationaliteit)
        self._bijhouding("I", "A")
        self._adres(moment, adres)

    @property
    def naam(self) -> Waarden:
        waarden = self.identiteit["samengesteldeNaam"]
        return naam(waarden["voornamen"], waarden["geslachtsnaamstam"], waarden.get("voorvoegsel", ""))

    def _geslachtsnaam(self, since: str) -> None:
        component = self.naam
        self.replace("naamgebruik", code="E", indicatieAfgeleid="J", **component)
        del component["voornamen"]
        component["stam"] = component.pop("geslachtsnaamstam")
        self.replace("geslachtsnaamcomponent", datumAanvangGeldigheid=since, volgnummer="1", **component)

    def _bijhouding(self, aard: str, nadere_aard: str) -> None:
        self.replace(
            "bijhouding", partijCode=self.partij, bijhoudingsaardCode=aard, nadereBijhoudingsaardCode=nadere_aard
        )

    def _adres(self, moment: Moment, adres: Waarden) -> None:
        aangifte = {"redenWijzigingCode": "P", "aangeverAdreshoudingCode": "I"}
        self.replace("adres", soortCode="W", **aangifte, datumAanvangAdreshouding=moment.datum, **adres)

    def verhuizing(self, moment: Moment, adres: Waarden) -> None:
        before, self.partij = self.partij, adres["gemeenteCode"] + "01"
        soort = "binnengemeentelijk" if self.partij == before else "intergemeentelijk"
        self.handeling(f"Verhuizing {soort}", moment, "Registratie adres")
        self._adres(moment, adres)
        if self.partij != before:
            self._bijhouding("I", "A")

    def adrescorrectie(self, moment: Moment, **changes: str) -> None:
        self.handeling("Correctie adres", moment, "Correctieregistratie adres")
        self.correct("adres", **changes)

    def emigratie(self, moment: Moment, land: str, *regels: str) -> None:
        self.handeling("Verhuizing naar buitenland", moment, "Registratie migratie")
        adres = {f"buitenlandsAdresRegel{line}": regel for line, regel in enumerate(regels, 1)}
        self.replace("migratie", soortCode="E", redenWijzigingCode="P", aangeverCode="I", landGebiedCode=land, **adres)
        self.replace("adres", soortCode="W", redenWijzigingCode="P", landGebiedCode=land, **adres)
        self.partij = _RNI
        self._bijhouding("N", "E")

    def overlijden(self, moment: Moment) -> None:
        where = self.current("adres")
        for leven in self._couple():
            leven.handeling("Overlijden in Nederland", moment, "Registratie overlijden", "Overlijdensakte")
            leven._end_verbintenis(moment, "O", where)
        self.add("overlijden", datum=moment.datum, **plaats(where))
        self._bijhouding("I", "O")

    def naamswijziging(self, moment: Moment, stam: str, voorvoegsel: str = "") -> None:
        self.handeling("Wijziging naam", moment, "Registratie geslachtsnaam")
        self.bron(rechtsgrondomschrijving="Koninklijk besluit tot wijziging van de geslachtsnaam")
        waarden = {"indicatieAfgeleid": "J", "indicatieNamenreeks": "N"} | naam(
            self.naam["voornamen"], stam, voorvoegsel
        )
        self._reidentify(moment, "Wijziging naam", "samengesteldeNaam", "samengestelde naam", waarden)
        self._geslachtsnaam(moment.datum)

    def nummerwijziging(self, moment: Moment, bsn: str, anummer: str) -> None:
        soort, before = "Wijziging identificatienummers", self.identiteit["identificatienummers"]
        self.handeling(soort, moment, "Registratie identificatienummers")
        self.replace(
            "nummerverwijzing",
            vorigeBurgerservicenummer=before["burgerservicenummer"],
            vorigeAdministratienummer=before["administratienummer"],
        )
        waarden = {"burgerservicenummer": bsn, "administratienummer": anummer}
        self._reidentify(moment, soort, "identificatienummers", "identificatienummers", waarden)

    def _reidentify(self, moment: Moment, soort: str, tag: str, groep: str, waarden: Waarden) -> None:
        self.identiteit = self.identiteit | {tag: {"datumAanvangGeldigheid": moment.datum, **waarden}}
        self.replace(tag, **waarden)
        for relative in dict.fromkeys(relative for relative, _ in self._copies):
            relative.handeling(soort, moment, f"Registratie {groep} gerelateerde")
        for _, copy in self._copies:
            copy.replace(tag, **waarden)

    def _relate(self, role: Object, other: Life | Identiteit, without: str = "") -> None:
        """Put a copy of who `other` is under its role in a relatie of this person."""
        if isinstance(other, Life):
            copy = role.nest("persoon", **other.waarden)
            other._copies.append((self, copy))
            other = other.identiteit
        else:
            copy = role.nest("persoon", soortCode="P")
        for tag, waarden in other.items():
            if tag != without:
                copy.add(tag, **waarden)

    def _familie(self, own: Object) -> Object:
        relatie = own.nest("familierechtelijkeBetrekking")
        relatie.add("relatie")
        return relatie

    def add_ouders(self, *ouders: Life | Identiteit) -> None:
        """Add the parents in the current handeling, as `add_kind` and `add_partner` do for other relatives."""
        self.actie("Registratie ouder")
        relatie = self._familie(self.nest("kind"))
        for ouder in ouders:
            role = relatie.nest("ouder")
            self._relate(role, ouder)
            role.add("ouderschap", datumAanvangGeldigheid=self.identiteit["geboorte"]["datum"])
            self.ouders.append(role)

    def add_kind(self, kind: Life) -> None:
        own = self.nest("ouder")
        self._relate(self._familie(own).nest("kind"), kind, without="geslachtsaanduiding")
        own.add("ouderschap", datumAanvangGeldigheid=kind.identiteit["geboorte"]["datum"])

    def add_partner(self, soort: Verbintenis, partner: Life | Identiteit, **aanvang: str) -> None:
        relatie = self.nest("partner").nest(soort.tag)
        relatie.add("relatie", **aanvang)
        self._relate(relatie.nest("partner"), partner)
        self.verbintenis = soort, relatie, partner

    def huwelijk(self, moment: Moment, partner: Life | Identiteit, soort: Verbintenis = HUWELIJK) -> None:
        where = plaats(self.current("adres"), "Aanvang")
        for leven, other in [(self, partner), (partner, self)]:
            if isinstance(leven, Life):
                actie = f"Registratie aanvang {soort.naam}"
                leven.handeling(f"{soort.aanvang} {soort.naam} in Nederland", moment, actie, soort.akte)
                leven.add_partner(soort, other, datumAanvang=moment.datum, **where)

    def scheiding(self, moment: Moment) -> None:
        assert self.verbintenis
        soort = self.verbintenis[0]
        for leven in self._couple():
            leven.handeling(f"{soort.einde} {soort.naam} in Nederland", moment, f"Registratie einde {soort.naam}")
            leven._end_verbintenis(moment, "S", self.current("adres"))

    def _couple(self) -> list[Life]:
        partner = self.verbintenis and self.verbintenis[2]
        return [self, partner] if isinstance(partner, Life) else [self]

    def _end_verbintenis(self, moment: Moment, reden: str, adres: Waarden) -> None:
        if self.verbintenis:
            self.verbintenis[1].amend(
                "relatie", redenEindeCode=reden, datumEinde=moment.datum, **plaats(adres, "Einde")
            )
            self.verbintenis = None

    def onderzoek(self, moment: Moment, element: str, **pointer: str) -> Object:
        """Begin an onderzoek.

        `pointer` is a voorkomenSleutelGegeven or objectSleutelGegeven; none means missing data.
        """
        self.handeling("Aanvang onderzoek", moment, "Registratie aanvang onderzoek")
        onderzoek = self.nest("onderzoek", partijCode=self.partij)
        omschrijving = "Twijfel na een terugmelding"
        onderzoek.add("onderzoek", datumAanvang=moment.datum, omschrijving=omschrijving, statusNaam="In uitvoering")
        onderzoek.add("gegevenInOnderzoek", elementNaam=element, **pointer)
        return onderzoek

    def einde_onderzoek(self, moment: Moment, onderzoek: Object) -> None:
        self.handeling("Beëindiging onderzoek", moment, "Registratie einde onderzoek")
        onderzoek.amend("onderzoek", datumEinde=moment.datum, statusNaam="Afgesloten")

"""The person, in the order of the messages. Reader, writer, rules, expressions and `xsd/` all derive from this."""

from berichten.catalogus import types as t
from berichten.catalogus.model import (
    FORMELE_HISTORIE,
    Autorisatiesoort,
    Historie,
    Part,
    betrokkenheid,
    groep,
    object_,
    object_met_groep,
)
from berichten.catalogus.model import Attribuut as A
from berichten.catalogus.types import DATUM, JA, JA_NEE, digits, one_of, text
from berichten.catalogus.verantwoording import HANDELING

F, M = Historie.FORMEEL, Historie.MATERIEEL
VERPLICHT, BIJHOUDING = Autorisatiesoort.VERPLICHT, Autorisatiesoort.BIJHOUDING
UITZONDERING = Autorisatiesoort.UITZONDERING

_SOORT = A("soortCode", one_of("I", "P"), UITZONDERING, identiteit=True)
_VOLGNUMMER = A("volgnummer", t.NUMMER, UITZONDERING, identiteit=True)
_AFGELEID = A("indicatieAfgeleid", JA_NEE, BIJHOUDING)
_PREDICAAT = A("predicaatCode", one_of("K", "H", "J"))
_TITEL_EN_VOORVOEGSEL = (
    A("adellijkeTitelCode", one_of("B", "G", "H", "M", "P", "R")),
    A("voorvoegsel", text(10)),
    A("scheidingsteken", text(1)),
)
_NAAM = (_PREDICAAT, A("voornamen", text(200)), *_TITEL_EN_VOORVOEGSEL, A("geslachtsnaamstam", text(200)))
_BUITENLANDS_ADRES = tuple(A(f"buitenlandsAdresRegel{line}", text(40)) for line in range(1, 7))


def _gebeurtenis(moment: str = "") -> tuple[A, ...]:
    """Define the attributes that say when and where something happened."""
    return (
        A(f"datum{moment}", DATUM),
        A(f"gemeente{moment}Code", t.GEMEENTE),
        A(f"woonplaatsnaam{moment}", t.NAAM),
        A(f"buitenlandsePlaats{moment}", text(40)),
        A(f"buitenlandseRegio{moment}", text(35)),
        A(f"omschrijvingLocatie{moment}", text(40)),
        A(f"landGebied{moment}Code", t.LAND),
    )


def _identificerend(persoon: str) -> list[Part]:
    """Define the groups that identify a person (R1542)."""
    return [
        groep(
            f"{persoon}.Identificatienummers", M, A("burgerservicenummer", t.BSN), A("administratienummer", t.ANUMMER)
        ),
        groep(f"{persoon}.SamengesteldeNaam", M, _AFGELEID, A("indicatieNamenreeks", JA_NEE), *_NAAM),
        groep(f"{persoon}.Geboorte", F, *_gebeurtenis(), aspect="datum" if persoon == "Persoon" else None),
        groep(f"{persoon}.Geslachtsaanduiding", M, A("code", one_of("M", "V", "O"))),
    ]


def _gerelateerde(rol: str, groups: int = 4) -> Part:
    return object_(f"{rol}.Persoon", _SOORT, *_identificerend(f"{rol}.Persoon")[:groups])


def _ouderschap(rol: str) -> Part:
    return groep(f"{rol}.Ouderschap", M, A("indicatieOuderUitWieKindIsGeboren", JA_NEE, BIJHOUDING))


def _familie(other: Part) -> Part:
    relatie = groep("FamilierechtelijkeBetrekking.Standaard", F, tag="relatie", repeats=False)
    return object_("FamilierechtelijkeBetrekking", relatie, other, objecttype="Relatie")


def _verbintenis(naam: str, partner: str) -> Part:
    attributen = (*_gebeurtenis("Aanvang"), A("redenEindeCode", text(1)), *_gebeurtenis("Einde"))
    relatie = groep(f"{naam}.Standaard", F, *attributen, tag="relatie", aspect="datumAanvang")
    other = betrokkenheid(partner, "partner", _gerelateerde(partner), repeats=False)
    return object_(naam, relatie, other, objecttype="Relatie")


def _indicatie(naam: str, historie: Historie) -> Part:
    return object_met_groep(f"Persoon.Indicatie.{naam}", "indicaties", historie, A("waarde", JA))


GEGEVEN_IN_ONDERZOEK = Part(
    "GegevenInOnderzoek",
    "gegevenInOnderzoek",
    (
        *FORMELE_HISTORIE,
        A("elementNaam", text(200), VERPLICHT),
        A("objectSleutelGegeven", t.SLEUTEL, VERPLICHT),
        A("voorkomenSleutelGegeven", t.SLEUTEL, VERPLICHT),
    ),
    Historie.BESTAANSPERIODE,
    groep="GegevenInOnderzoek.Identiteit",
    objecttype="GegevenInOnderzoek",
    sleutels=("objectSleutel",),
    container="gegevensInOnderzoek",
)

ONDERZOEK = object_(
    "Onderzoek",
    A("partijCode", t.PARTIJ, BIJHOUDING, identiteit=True),
    groep(
        "Onderzoek.Standaard",
        F,
        A("datumAanvang", DATUM, VERPLICHT),
        A("datumEinde", DATUM, VERPLICHT),
        A("omschrijving", text(2048), BIJHOUDING),
        A("statusNaam", one_of("In uitvoering", "Gestaakt", "Afgesloten"), BIJHOUDING),
        tag="onderzoek",
    ),
    GEGEVEN_IN_ONDERZOEK,
    container="onderzoeken",
)

AFNEMERINDICATIE = object_met_groep(
    "Persoon.Afnemerindicatie",
    "afnemerindicaties",
    F,
    A("partijCode", t.PARTIJ, identiteit=True),
    A("leveringsautorisatieIdentificatie", t.NUMMER, identiteit=True),
    A("datumAanvangMaterielePeriode", t.VOLLEDIGE_DATUM),
    A("datumEindeVolgen", t.VOLLEDIGE_DATUM),
    history=[attribuut for attribuut in FORMELE_HISTORIE if attribuut.type is t.TIJDSTIP],
)

PERSOON = object_(
    "Persoon",
    _SOORT,
    groep(
        "Persoon.AfgeleidAdministratief",
        F,
        A("tijdstipLaatsteWijziging", t.TIJDSTIP),
        A("tijdstipLaatsteWijzigingGBASystematiek", t.TIJDSTIP),
    ),
    *_identificerend("Persoon"),
    groep("Persoon.Inschrijving", F, A("datum", DATUM), aspect="datum"),
    groep(
        "Persoon.Nummerverwijzing",
        M,
        A("vorigeBurgerservicenummer", t.BSN),
        A("volgendeBurgerservicenummer", t.BSN),
        A("vorigeAdministratienummer", t.ANUMMER),
        A("volgendeAdministratienummer", t.ANUMMER),
    ),
    groep(
        "Persoon.Bijhouding",
        M,
        A("partijCode", t.PARTIJ),
        A("bijhoudingsaardCode", one_of("I", "N", "?"), VERPLICHT),
        A("nadereBijhoudingsaardCode", one_of(*"AREOVMF?W"), VERPLICHT),
    ),
    groep("Persoon.Overlijden", F, *_gebeurtenis(), aspect="datum"),
    object_met_groep("Persoon.Voornaam", "voornamen", M, _VOLGNUMMER, A("naam", text(200)), sort_by=("volgnummer",)),
    object_met_groep(
        "Persoon.Geslachtsnaamcomponent",
        "geslachtsnaamcomponenten",
        M,
        _VOLGNUMMER,
        _PREDICAAT,
        *_TITEL_EN_VOORVOEGSEL,
        A("stam", text(200)),
        sort_by=("volgnummer",),
    ),
    groep("Persoon.Naamgebruik", F, A("code", one_of("E", "P", "V", "N")), _AFGELEID, *_NAAM),
    object_met_groep(
        "Persoon.Adres",
        "adressen",
        M,
        A("soortCode", one_of("W", "B")),
        A("redenWijzigingCode", text(1)),
        A("aangeverAdreshoudingCode", text(1)),
        A("datumAanvangAdreshouding", DATUM),
        A("identificatiecodeAdresseerbaarObject", text(16, 16)),
        A("identificatiecodeNummeraanduiding", text(16, 16)),
        A("gemeenteCode", t.GEMEENTE),
        A("naamOpenbareRuimte", text(80)),
        A("afgekorteNaamOpenbareRuimte", text(24)),
        A("gemeentedeel", text(24)),
        A("huisnummer", t.HUISNUMMER),
        A("huisletter", t.HUISLETTER),
        A("huisnummertoevoeging", text(4)),
        A("postcode", t.POSTCODE),
        A("woonplaatsnaam", t.NAAM),
        A("locatieTenOpzichteVanAdres", one_of("by", "to")),
        A("locatieomschrijving", text(40)),
        *_BUITENLANDS_ADRES,
        A("landGebiedCode", t.LAND),
        A("indicatiePersoonAangetroffenOpAdres", t.NEE, UITZONDERING),
    ),
    object_met_groep(
        "Persoon.Nationaliteit",
        "nationaliteiten",
        M,
        A("nationaliteitCode", digits(4), identiteit=True),
        A("redenVerkrijgingCode", digits(3)),
        A("redenVerliesCode", digits(3)),
        A("indicatieBijhoudingBeeindigd", JA, Autorisatiesoort.VIA_GROEP),
        sort_by=("nationaliteitCode",),
    ),
    object_met_groep(
        "Persoon.BuitenlandsPersoonsnummer",
        "buitenlandsPersoonsnummers",
        F,
        A("autoriteitVanAfgifteCode", digits(4), BIJHOUDING, identiteit=True),
        A("nummer", text(40), BIJHOUDING, identiteit=True),
        sort_by=("autoriteitVanAfgifteCode", "nummer"),
    ),
    _indicatie("DerdeHeeftGezag", M),
    _indicatie("OnderCuratele", M),
    _indicatie("VolledigeVerstrekkingsbeperking", F),
    _indicatie("VastgesteldNietNederlander", M),
    _indicatie("BehandeldAlsNederlander", M),
    _indicatie("SignaleringMetBetrekkingTotVerstrekkenReisdocument", F),
    _indicatie("Staatloos", M),
    _indicatie("BijzondereVerblijfsrechtelijkePositie", F),
    _indicatie("OnverwerktDocumentAanwezig", F),
    object_met_groep(
        "Persoon.Verstrekkingsbeperking",
        "verstrekkingsbeperkingen",
        F,
        A("partijCode", t.PARTIJ),
        A("omschrijvingDerde", text(250)),
        A("gemeenteVerordeningPartijCode", t.PARTIJ),
        groep="Identiteit",
    ),
    betrokkenheid(
        "Persoon.Kind",
        "kind",
        _familie(
            betrokkenheid(
                "GerelateerdeOuder",
                "ouder",
                _gerelateerde("GerelateerdeOuder"),
                _ouderschap("GerelateerdeOuder"),
                groep("GerelateerdeOuder.OuderlijkGezag", M, A("indicatieOuderHeeftGezag", JA_NEE)),
            )
        ),
        repeats=False,
    ),
    betrokkenheid(
        "Persoon.Ouder",
        "ouder",
        _familie(betrokkenheid("GerelateerdeKind", "kind", _gerelateerde("GerelateerdeKind", groups=3), repeats=False)),
        _ouderschap("Persoon.Ouder"),
    ),
    betrokkenheid(
        "Persoon.Partner",
        "partner",
        _verbintenis("GeregistreerdPartnerschap", "GerelateerdeGeregistreerdePartner"),
        _verbintenis("Huwelijk", "GerelateerdeHuwelijkspartner"),
    ),
    groep(
        "Persoon.Migratie",
        M,
        A("soortCode", one_of("I", "E")),
        A("redenWijzigingCode", text(1)),
        A("aangeverCode", text(1)),
        A("landGebiedCode", t.LAND),
        *_BUITENLANDS_ADRES,
    ),
    groep(
        "Persoon.Verblijfsrecht",
        F,
        A("aanduidingCode", digits(2)),
        A("datumAanvang", DATUM),
        A("datumMededeling", DATUM),
        A("datumVoorzienEinde", DATUM),
        aspect="datumAanvang",
    ),
    object_met_groep(
        "Persoon.Reisdocument",
        "reisdocumenten",
        F,
        A("soortCode", text(2), identiteit=True),
        A("nummer", text(9)),
        A("autoriteitVanAfgifte", text(6, 2)),
        A("datumIngangDocument", DATUM),
        A("datumEindeDocument", DATUM),
        A("datumUitgifte", DATUM),
        A("datumInhoudingVermissing", DATUM),
        A("aanduidingInhoudingVermissingCode", text(1)),
        aspect="datumIngangDocument",
    ),
    groep("Persoon.UitsluitingKiesrecht", F, A("indicatie", JA), A("datumVoorzienEinde", DATUM)),
    groep(
        "Persoon.DeelnameEUVerkiezingen",
        F,
        A("indicatieDeelname", JA_NEE),
        A("datumAanleidingAanpassing", DATUM),
        A("datumVoorzienEindeUitsluiting", DATUM),
        aspect="datumAanleidingAanpassing",
    ),
    groep("Persoon.Persoonskaart", F, A("partijCode", t.PARTIJ), A("indicatieVolledigGeconverteerd", JA_NEE)),
    AFNEMERINDICATIE,
    object_met_groep(
        "Persoon.Verificatie",
        "verificaties",
        F,
        A("partijCode", t.PARTIJ, identiteit=True),
        A("soort", t.NAAM, identiteit=True),
        A("datum", DATUM),
        sort_by=("partijCode", "soort"),
    ),
    ONDERZOEK,
    HANDELING,
)

"""What happens to one person and concerns nobody else: documents, indicaties, onderzoeken and the rare groups."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from berichten.catalogus import PERSOON
from berichten.persoon import Waarden
from gateway.tryout.generator.chance import Chance
from gateway.tryout.generator.dossier import Moment
from gateway.tryout.generator.life import Life

Sequel = Callable[[Moment], object]
Voorval = Callable[[Life, Moment, Chance], Sequel | None]
"""Registers something, and may give what could follow from it later."""


@dataclass(frozen=True)
class _Row:
    """A handeling that registers one row. In a value, `{datum}`, `{later}`, `{partij}` and `{nummer}` are filled in."""

    handeling: str
    actie: str
    tag: str
    waarden: Waarden
    withdrawal: str = ""
    """The actie that can end the row again."""

    def __call__(self, leven: Life, moment: Moment, chance: Chance) -> Sequel | None:
        row = self.register(leven, moment, chance)

        def withdraw(moment: Moment) -> None:
            leven.handeling(self.handeling, moment, self.withdrawal)
            leven.end(self.tag, row)

        return withdraw if self.withdrawal else None

    def register(self, leven: Life, moment: Moment, chance: Chance) -> Waarden:
        leven.handeling(self.handeling, moment, self.actie)
        known = {
            "datum": moment.datum,
            "later": f"{int(moment.datum[:4]) + 10}-01-01",
            "partij": leven.partij,
            "nummer": chance.between(10**6, 10**7),
        }
        waarden = {name: value.format_map(known) for name, value in self.waarden.items()}
        register = leven.add if PERSOON.child[self.tag].objecttype else leven.replace
        return register(self.tag, **waarden)


def _indicatie(handeling: str, subject: str, tag: str, withdrawal: str = "Beëindiging") -> _Row:
    return _Row(handeling, f"Registratie {subject}", tag, {"waarde": "J"}, withdrawal and f"{withdrawal} {subject}")


def _beperking(**waarden: str) -> _Row:
    return replace(_VOLLEDIGE_BEPERKING, tag="verstrekkingsbeperking", waarden=waarden)


def _row(handeling: str, subject: str, tag: str, /, **waarden: str) -> _Row:
    return _Row(handeling, f"Registratie {subject}", tag, waarden)


_VOLLEDIGE_BEPERKING = _indicatie(
    "Wijziging verstrekkingsbeperking", "verstrekkingsbeperking", "volledigeVerstrekkingsbeperking"
)
_PASPOORT = _row(
    "Verkrijging reisdocument",
    "reisdocument",
    "reisdocument",
    soortCode="PN",
    nummer="XX{nummer}",
    autoriteitVanAfgifte="{partij}",
    datumIngangDocument="{datum}",
    datumEindeDocument="{later}",
    datumUitgifte="{datum}",
)


def _reisdocument(leven: Life, moment: Moment, chance: Chance) -> Sequel:
    row = _PASPOORT.register(leven, moment, chance)

    def lose(moment: Moment) -> None:
        leven.handeling("Onttrekking reisdocument", moment, "Registratie reisdocument")
        leven.amend("reisdocument", row, datumInhoudingVermissing=moment.datum, aanduidingInhoudingVermissingCode="V")

    return lose


def _nationaliteit(leven: Life, moment: Moment, chance: Chance) -> Sequel:
    leven.handeling("Verkrijging vreemde nationaliteit", moment, "Registratie nationaliteit")
    row = leven.add("nationaliteit", nationaliteitCode=chance.pick(("0077", "0131", "0263")))

    def lose(moment: Moment) -> None:
        leven.handeling("Beëindiging vreemde nationaliteit", moment, "Beëindiging nationaliteit")
        leven.end("nationaliteit", row, redenVerliesCode="401")

    return lose


def _onderzoek(leven: Life, moment: Moment, chance: Chance) -> Sequel:
    """Begin an onderzoek of an attribute, a whole row, an object, or data that is missing."""
    element, pointer = chance.pick(
        [
            ("Persoon.Adres.Huisnummer", {"voorkomenSleutelGegeven": leven.current("adres")["voorkomenSleutel"]}),
            ("Persoon.Geboorte", {"voorkomenSleutelGegeven": leven.current("geboorte")["voorkomenSleutel"]}),
            ("Persoon.Nationaliteit", {"objectSleutelGegeven": leven.current("nationaliteit")["objectSleutel"]}),
            ("Persoon.Overlijden.Datum", {}),
        ]
    )
    onderzoek = leven.onderzoek(moment, element, **pointer)
    return lambda moment: leven.einde_onderzoek(moment, onderzoek)


def _gezag(leven: Life, moment: Moment, chance: Chance) -> None:
    if leven.ouders:
        leven.handeling("Wijziging gezag", moment, "Registratie gezag")
        leven.bron(rechtsgrondomschrijving="Beschikking van de rechtbank")
        chance.pick(leven.ouders).add("ouderlijkGezag", indicatieOuderHeeftGezag="J")


_NATIONALITEIT, _OVERIG = "Wijziging indicatie nationaliteit", "GBA - Bijhouding overig"
_RARE: list[Voorval] = [
    _gezag,
    _beperking(omschrijvingDerde="Zang & Dans 't Verzinsel", gemeenteVerordeningPartijCode="{partij}"),
    _indicatie("Wijziging gezag", "gezag", "derdeHeeftGezag"),
    _indicatie("Wijziging curatele", "onder curatele", "onderCuratele"),
    _indicatie(_NATIONALITEIT, "vastgesteld niet Nederlander", "vastgesteldNietNederlander"),
    _indicatie(_NATIONALITEIT, "behandeld als Nederlander", "behandeldAlsNederlander"),
    _indicatie(_NATIONALITEIT, "staatloos", "staatloos"),
    _indicatie(
        "Signalering reisdocument", "signalering reisdocument", "signaleringMetBetrekkingTotVerstrekkenReisdocument", ""
    ),
    _indicatie(
        "Wijziging bijzondere verblijfsrechtelijke positie",
        "bijzondere verblijfsrechtelijke positie",
        "bijzondereVerblijfsrechtelijkePositie",
    ),
    _indicatie("Wijziging documentindicatie", "onverwerkt document aanwezig", "onverwerktDocumentAanwezig", ""),
    _row(
        "Wijziging buitenlands persoonsnummer",
        "buitenlands persoonsnummer",
        "buitenlandsPersoonsnummer",
        autoriteitVanAfgifteCode="0052",
        nummer="{nummer}",
    ),
    _row(
        "Wijziging verblijfsrecht",
        "verblijfsrecht",
        "verblijfsrecht",
        aanduidingCode="21",
        datumAanvang="{datum}",
        datumMededeling="{datum}",
        datumVoorzienEinde="{later}",
    ),
    _row(
        "Wijziging uitsluiting kiesrecht",
        "uitsluiting kiesrecht",
        "uitsluitingKiesrecht",
        indicatie="J",
        datumVoorzienEinde="{later}",
    ),
    _row(
        "Wijziging deelname EU-verkiezingen",
        "deelname EU verkiezingen",
        "deelnameEUVerkiezingen",
        indicatieDeelname="J",
        datumAanleidingAanpassing="{datum}",
    ),
    _Row(_OVERIG, "Conversie GBA", "persoonskaart", {"partijCode": "{partij}", "indicatieVolledigGeconverteerd": "J"}),
    _Row(
        _OVERIG, "Conversie GBA", "verificatie", {"partijCode": "{partij}", "soort": "Attestatie", "datum": "{datum}"}
    ),
]

VOORVALLEN: list[tuple[float, Voorval]] = [
    (0.6, _reisdocument),
    (0.04, _nationaliteit),
    (0.06, _onderzoek),
    (0.02, _VOLLEDIGE_BEPERKING),
    (0.02, _beperking(partijCode="500001")),
    *((0.01, voorval) for voorval in _RARE),
]
"""Each with its chance in a life. None happens twice."""

"""The authorisation file as data.

The field names are the keys of the file; `docs/reference/autorisatie.md` explains them.
"""

from datetime import date, datetime
from enum import StrEnum
from typing import Annotated, Literal

from msgspec import Meta, Struct


class Historievorm(StrEnum):
    GEEN = "Geen"
    MATERIEEL = "Materieel"
    MATERIEEL_FORMEEL = "MaterieelFormeel"


class Rol(StrEnum):
    AFNEMER = "Afnemer"
    COLLEGE = "Bijhoudingsorgaan College"
    MINISTER = "Bijhoudingsorgaan Minister"
    VOORSTELORGAAN = "Bijhoudingsvoorstelorgaan"


class SoortDienst(StrEnum):
    DOELBINDING = "Mutatielevering op basis van doelbinding"
    AFNEMERINDICATIE = "Mutatielevering op basis van afnemerindicatie"
    PLAATSING = "Plaatsing afnemerindicatie"
    VERWIJDERING = "Verwijdering afnemerindicatie"
    ATTENDERING = "Attendering"
    ZOEK_PERSOON = "Zoek persoon"
    ZOEK_OP_ADRES = "Zoek persoon op adresgegevens"
    MEDEBEWONERS = "Geef medebewoners van persoon"
    DETAILS = "Geef details persoon"
    SYNCHRONISATIE = "Synchronisatie persoon"
    SELECTIE = "Selectie"
    # An authorisation may hold these, but the gateway does not offer them.
    SYNCHRONISATIE_STAMGEGEVEN = "Synchronisatie stamgegeven"
    MUTATIELEVERING_STAMGEGEVEN = "Mutatielevering stamgegeven"
    KANDIDAAT_OUDER = "Geef kandidaat ouder"
    RELATIEGEGEVENS = "Geef relatiegegevens GBA"
    STUF_BERICHT = "Geef StUF BG bericht"
    PSEUDO_PERSOON = "Zoek pseudo-persoon"


class SoortSelectie(StrEnum):
    STANDAARD = "Standaard selectie"
    PLAATSING = "Selectie met plaatsing afnemerindicatie"
    VERWIJDERING = "Selectie met verwijdering afnemerindicatie"


Effect = Literal["Plaatsing", "Verwijdering"]
Id = Annotated[int, Meta(ge=0, lt=2**31)]
Positive = Annotated[int, Meta(ge=1)]
PartijCode = Annotated[str, Meta(pattern=r"\A[0-9]{6}\Z")]
Oin = Annotated[str, Meta(pattern=r"\A[0-9]{20}\Z")]
Gebruiker = Annotated[str, Meta(pattern=r"\A[A-Za-z0-9._@-]{1,64}\Z")]
"""A user name of HTTP Basic, which cannot hold a colon."""


class _Table(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class _Temporary(_Table, frozen=True, kw_only=True):
    datum_ingang: date | None = None
    datum_einde: date | None = None

    def is_geldig(self, day: date) -> bool:
        """Tell whether this is in force on a day: from its first day, up to but not including its last (R2129)."""
        return (self.datum_ingang or date.min) <= day and (self.datum_einde is None or day < self.datum_einde)


class _Blockable(_Temporary, frozen=True, kw_only=True):
    geblokkeerd: bool = False


class Partij(_Temporary, frozen=True, kw_only=True):
    code: PartijCode
    naam: str = ""
    oin: Oin | None = None
    verstrekkingsbeperking_mogelijk: bool = False
    bron: bool = False


class StufZender(_Table, frozen=True, kw_only=True):
    applicatie: str
    organisatie: str | None = None


class Toegang(_Blockable, frozen=True, kw_only=True):
    id: Id
    partij: PartijCode
    rol: Rol
    nadere_populatiebeperking: str | None = None
    afleverpunt: Annotated[str, Meta(pattern=r"\Ahttps?://[^\s/]\S*\Z")] | None = None
    ondertekenaar: PartijCode | None = None
    transporteur: PartijCode | None = None
    koppelvlak: Literal["BRP0200", "StUF"] = "BRP0200"
    stuf_zender: StufZender | None = None
    stuf_ontvanger: StufZender | None = None
    stuf_volledige_kennisgevingen: bool = False
    stuf_zonder_ontbonden_relaties: bool = False
    adhoc_gebruiker: Gebruiker | None = None
    doorvragen: bool = False


class Dienst(_Blockable, frozen=True, kw_only=True):
    id: Id
    soort: SoortDienst
    naam: str = ""
    soort_selectie: SoortSelectie = SoortSelectie.STANDAARD
    selectiecriterium: str | None = None
    historievorm: Historievorm | None = None
    max_personen_per_bestand: Positive | None = None
    max_grootte_bestand_mb: Annotated[float, Meta(gt=0, le=1e9)] | None = None
    resultaat_controleren: bool = False
    resultaat_tabel: Literal["xlsx", "csv"] | None = None
    volledigbericht_bij_wijziging: bool = False
    eerste_selectiedatum: date | None = None
    selectie_interval: Annotated[int, Meta(ge=1, le=1000)] | None = None
    eenheid_selectie_interval: Literal["Dag", "Week", "Maand", "Jaar"] | None = None
    selectie_peilmoment_materieel: date | None = None
    selectie_peilmoment_formeel: Annotated[datetime, Meta(tz=True)] | None = None
    attenderingscriterium: str | None = None
    effect_afnemerindicaties: Effect | None = None
    max_zoekresultaten: Positive | None = None


class Dienstbundel(_Blockable, frozen=True, kw_only=True):
    naam: str
    nadere_populatiebeperking: str | None = None
    rubrieken: tuple[str, ...] = ()
    attributen: tuple[str, ...] = ()
    materiele_historie: tuple[str, ...] = ()
    formele_historie: tuple[str, ...] = ()
    verantwoording: tuple[str, ...] = ()
    dienst: tuple[Dienst, ...] = ()
    # Exported files repeat these two of a dienst on its bundel. They restrict nothing and have no effect here.
    soort: SoortDienst | None = None
    effect_afnemerindicaties: Effect | None = None


class Leveringsautorisatie(_Blockable, frozen=True, kw_only=True):
    id: Id
    naam: str = ""
    doel: str = ""
    populatiebeperking: str | None = None
    protocolleringsniveau: Literal["Geen beperkingen", "Geheim"] = "Geen beperkingen"
    alias_soort_administratieve_handeling: bool = False
    toegang: tuple[Toegang, ...] = ()
    dienstbundel: tuple[Dienstbundel, ...] = ()


class Document(_Table, frozen=True, kw_only=True):
    partij: tuple[Partij, ...] = ()
    leveringsautorisatie: tuple[Leveringsautorisatie, ...] = ()

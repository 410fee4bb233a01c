"""The kinds of data that a message held, as the protocollering keeps them and a citizen reads them."""

from collections.abc import Iterable
from functools import lru_cache

# The key that is stored, what it is called, and the parts of a person that count as it.
_SOORTEN = {
    "nummers": ("burgerservicenummer of A-nummer", "identificatienummers nummerverwijzing buitenlandsPersoonsnummer"),
    "naam": ("naam", "samengesteldeNaam voornaam geslachtsnaamcomponent naamgebruik"),
    "geboorte": ("geboorte", "geboorte"),
    "geslacht": ("geslacht", "geslachtsaanduiding"),
    "adres": ("adres", "adres"),
    "migratie": ("immigratie of emigratie", "migratie"),
    "nationaliteit": ("nationaliteit", "nationaliteit vastgesteldNietNederlander behandeldAlsNederlander staatloos"),
    "verblijf": ("verblijfsrecht", "verblijfsrecht bijzondereVerblijfsrechtelijkePositie"),
    "ouders": ("ouders", "kind"),  # A part is named for the person's own role.
    "kinderen": ("kinderen", "ouder"),
    "partner": ("huwelijk of partnerschap", "partner"),
    "gezag": ("gezag of curatele", "derdeHeeftGezag onderCuratele"),
    "overlijden": ("overlijden", "overlijden"),
    "reisdocument": ("reisdocumenten", "reisdocument signaleringMetBetrekkingTotVerstrekkenReisdocument"),
    "kiesrecht": ("kiesrecht", "uitsluitingKiesrecht deelnameEUVerkiezingen"),
    "beperking": ("verstrekkingsbeperking", "volledigeVerstrekkingsbeperking verstrekkingsbeperking"),
    "onderzoek": ("gegevens in onderzoek", "onderzoek"),
    "volgers": ("wie de gegevens volgt", "afnemerindicatie"),
    "registratie": (
        "gegevens over de inschrijving",
        "afgeleidAdministratief inschrijving bijhouding persoonskaart verificatie onverwerktDocumentAanwezig",
    ),
    "bronnen": ("herkomst van de gegevens", "administratieveHandeling"),
}
SOORT_OF_TAG = {tag: soort for soort, (_, tags) in _SOORTEN.items() for tag in tags.split()}


def of(tags: Iterable[str]) -> str:
    """What is stored for a message that held these parts of a person."""
    return _stored(tuple(tags))


@lru_cache(maxsize=4096)
def _stored(tags: tuple[str, ...]) -> str:
    present = {SOORT_OF_TAG[tag] for tag in tags}
    return " ".join(soort for soort in _SOORTEN if soort in present)


def in_words(stored: str) -> str:
    return ", ".join(_SOORTEN[soort][0] for soort in stored.split()) or "alleen dat de persoon is ingeschreven"

"""An authorisation file of the size and shape of the whole country's. Its content is drawn at random."""

import json
from random import Random

from berichten.catalogus import ELEMENTEN, Elementsoort

AFNEMERS = 1323
_FOLLOWERS, _WITH_ATTENDERING, _WITH_ADDRESS_SEARCH = 674, 80, 572
_LISTS, _POPULATIONS, _WITH_POPULATION, _CRITERIA = 239, 87, 114, 22
_LENGTHS = (46, 46, 55, 74, 84, 127, 127, 154, 154)
_ALWAYS = [
    "Persoon.Identificatienummers.Burgerservicenummer",
    "Persoon.SamengesteldeNaam.Geslachtsnaamstam",
    "Persoon.Adres.NaamOpenbareRuimte",
    "Persoon.Adres.Huisnummer",
]
_GROUPS = (
    *("Adres", "Bijhouding", "Geboorte", "Geslachtsaanduiding", "Identificatienummers", "Migratie", "Naamgebruik"),
    *("Nationaliteit", "Overlijden", "SamengesteldeNaam", "Verblijfsrecht", "Relatie", "Ouderschap"),
)


def partij(number: int) -> str:
    return str(100_000 + number)


def _attribute_lists(chance: Random) -> list[list[str]]:
    """Afnemers are granted whole groups of the person and its relatives, more or less."""
    groups: dict[str, list[str]] = {}
    for naam, element in ELEMENTEN.items():
        attribuut, owner = element.attribuut, naam.rpartition(".")[0]
        is_content = attribuut and not attribuut.tag.startswith(("actie", "tijdstip", "nadereAand", "datumEindeGeld"))
        if element.soort is Elementsoort.ATTRIBUUT and is_content and owner.endswith(_GROUPS):
            groups.setdefault(owner, []).append(naam)
    lists = []
    for _ in range(_LISTS):
        names = [naam for group in chance.sample(list(groups.values()), len(groups)) for naam in group]
        lists.append(sorted({*_ALWAYS, *names[: chance.choice(_LENGTHS)]}))
    return lists


def _population(chance: Random) -> str:
    gemeenten = ", ".join(f'"{chance.randrange(1, 1999):04}01"' for _ in range(chance.randrange(5, 30)))
    return (
        f'Persoon.Bijhouding.PartijCode EIN {{{gemeenten}}} EN NIET(Persoon.Adres.SoortCode A= "B") '
        f"EN Persoon.Geboorte.Datum E<= VANDAAG() - ^{chance.randrange(3, 66)}/?/?"
    )


def _criterium(chance: Random) -> str:
    watched = ("Bijhouding.PartijCode", "Overlijden.Datum", "Nationaliteit.NationaliteitCode", "Migratie.SoortCode")
    changes = (f"GEWIJZIGD(oud, nieuw, [Persoon.{naam}])" for naam in chance.sample(watched, chance.randrange(2, 5)))
    return " OF ".join(changes)


def text(port: int, *, followers: int = _FOLLOWERS) -> str:
    """Afnemer `n`, from 1, has leveringsautorisatie and toegang `n`. The first `followers` can follow persons.

    Every afleverpunt is at this port on loopback, which the caller must have bound.
    """
    chance = Random(1)
    lists = _attribute_lists(chance)
    populations = [_population(chance) for _ in range(_POPULATIONS)]
    criteria = [_criterium(chance) for _ in range(_CRITERIA)]
    lines = []

    def bundel(naam: str, first_id: int, diensten: list[str]) -> None:
        is_limited = chance.random() < _WITH_POPULATION / (AFNEMERS + _FOLLOWERS)
        tables = (f"{{ id = {id_}, soort = {dienst} }}" for id_, dienst in enumerate(diensten, first_id))
        lines.append(f'[[leveringsautorisatie.dienstbundel]]\nnaam = "{naam}"')
        lines.append(f"attributen = {json.dumps(chance.choice(lists))}")
        lines.append(f"nadere_populatiebeperking = {json.dumps(chance.choice(populations) if is_limited else 'WAAR')}")
        lines.append(f"dienst = [{', '.join(tables)}]")

    for number in range(1, AFNEMERS + 1):
        code = partij(number)
        afleverpunt = f'afleverpunt = "http://127.0.0.1:{port}/{code}"'
        lines.append(f'[[partij]]\ncode = "{code}"\n[[leveringsautorisatie]]\nid = {number}')
        lines.append(f'toegang = [{{ id = {number}, partij = "{code}", rol = "Afnemer", {afleverpunt} }}]')
        ad_hoc = ['"Geef details persoon"', '"Zoek persoon"']
        if number <= _WITH_ADDRESS_SEARCH:
            ad_hoc += ['"Zoek persoon op adresgegevens"', '"Geef medebewoners van persoon"']
        if number <= followers:
            ad_hoc += ['"Plaatsing afnemerindicatie"', '"Verwijdering afnemerindicatie"']
        bundel("Ad hoc", 10 * number, ad_hoc)
        spontaan = ['"Mutatielevering op basis van afnemerindicatie"']
        if number <= _WITH_ATTENDERING:
            criterium = f"attenderingscriterium = {json.dumps(chance.choice(criteria))}"
            spontaan.append(f'"Attendering", {criterium}, effect_afnemerindicaties = "Plaatsing"')
        if number <= followers:
            bundel("Spontaan", 10 * number + 6, spontaan)
    return "\n".join(lines) + "\n"

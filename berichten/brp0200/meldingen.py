"""What a message can tell a partner, in the official words."""

from typing import NamedTuple

WAARSCHUWINGEN = {
    "R1315": "De geleverde persoon valt niet meer binnen de doelgroep van de leveringsautorisatie.",
    "R1316": "De geleverde persoon heeft de doelbindingspopulatie verlaten. Mutatielevering voor deze "
    "persoonslijst is gestopt.",
    "R1340": "De persoon heeft een verstrekkingsbeperking.",
    "R2586": "Bij deze persoon is een verstrekkingsbeperking vastgelegd, mutatielevering is gestopt.",
}
FOUTEN = {
    "R1274": "De opgegeven datum is geen geldige kalenderdatum.",
    "R1339": "Bij deze persoon geldt een verstrekkingsbeperking waardoor deze dienst niet geleverd kan worden.",
    "R1401": "Er bestaat geen geldige afnemerindicatie voor deze persoon binnen de opgegeven leveringsautorisatie.",
    "R1402": "Er bestaat al een afnemerindicatie voor de opgegeven persoon bij deze partij en deze "
    "leveringsautorisatie.",
    "R1403": "Met het opgegeven identificerend gegeven is geen persoon gevonden binnen uw autorisatie.",
    "R1405": "Datum aanvang materiële periode mag niet in de toekomst liggen.",
    "R1406": "Datum einde volgen moet in de toekomst liggen.",
    "R1585": "Het opgegeven administratienummer is niet geldig.",
    "R1587": "Het opgegeven burgerservicenummer is niet geldig.",
    "R1833": "De objectsleutel waarmee de persoon in het bericht wordt aangewezen is niet geldig.",
    "R2061": "Een afnemer mag alleen voor zichzelf een afnemerindicatie laten plaatsen of laten verwijderen.",
    "R2192": "Er moet precies één identificerend gegeven voor de persoon worden opgegeven.",
    "R2215": "Niet elk opgegeven scope element behoort tot de autorisatie van de gevraagde dienst.",
    "R2216": "Niet elk opgegeven scope elementen verwijst naar een attribuut.",
    "R2222": "Peilmoment formeel mag niet in de toekomst liggen.",
    "R2265": "Het als zoekcriterium opgegeven element is niet van het type attribuut",
    "R2266": 'Waarde van zoekcriterium moet leeg zijn bij opgegeven zoekoptie "Leeg".',
    "R2267": 'Zoekcriterium moet een waarde bevatten als opgegeven zoekoptie niet gelijk is aan "Leeg".',
    "R2281": 'Optie "Vanaf klein" en "Vanaf exact" is alleen toegestaan bij tekst- en datumvelden. Optie "Klein"'
    " alleen bij tekstvelden.",
    "R2284": "Het bevragingsverzoek is niet specifiek genoeg en levert teveel resultaten op. De verwerking is "
    "afgebroken, u wordt verzocht om een specifiekere zoekvraag op te geven.",
    "R2285": "Het bevragingsverzoek is niet specifiek genoeg en levert teveel resultaten op. De verwerking is "
    "afgebroken, u wordt verzocht om een specifiekere zoekvraag op te geven.",
    "R2288": "Voor de bevragingsdienst zoek persoon moet ten minste één zoekcriterium zijn opgegeven dat geen "
    "adresgegeven is.",
    "R2289": "Het bevragingsverzoek is niet specifiek genoeg en levert teveel resultaten op. De verwerking is "
    "afgebroken, u wordt verzocht om een specifiekere zoekvraag op te geven.",
    "R2290": "Er bestaat geen autorisatie voor de opgegeven elementen in het zoekcriterium.",
    "R2295": "Peilmoment materieel mag niet in de toekomst liggen.",
    "R2300": "Bevragingsverzoek geweigerd, omdat de opgegeven peildatum formeel resultaat voor de overgang naar "
    "BRP systematiek ligt.",
    "R2308": "De opgegeven waarde komt niet overeen met het datatype van het opgegeven element.",
    "R2311": "De opgegeven waarde is te lang voor het opgegeven element in het zoekcriterium.",
    "R2340": "Door drukte op het systeem kan het bevragingsverzoek niet uitgevoerd worden. Probeer het later nog eens.",
    "R2343": "Er is een autorisatiefout opgetreden.",
    "R2373": "De zoekvraag moet minimaal een adresgegeven bevatten.",
    "R2374": "De zoekvraag bevat onvoldoende adresgegevens.",
    "R2375": "De zoekvraag bevat onvoldoende adresgegevens.",
    "R2377": "Voor de bevragingsdienst geef medebewoners moet precies één van de identificatiecriteria zijn opgegeven.",
    "R2383": "De opgegeven identificatiecriteria zijn niet herleidbaar tot een uniek adres.",
    "R2389": "De in het zoekcriterium opgegeven elementen mogen niet verwijzen naar attributen binnen de "
    "onderzoeksgroep of de verantwoordingsgroep.",
    "R2392": "De opgegeven identificatiecriteria leveren meer dan één BAG adres op.",
    "R2400": "De opgegeven scope elementen mogen niet verwijzen naar gegevenselementen die betrekking hebben op "
    "onderzoek of verantwoording.",
    "R2404": "De gevraagde persoon was op peilmoment reeds overleden.",
    "R2541": "Het als zoekcriterium opgegeven stamgegeven is niet geldig op systeemdatum",
    "R2542": "Het als zoekcriterium opgegeven element is niet opvraagbaar.",
    "R2610": "Zoeken op datum aanvang geldigheid van een groep is niet toegestaan.",
}


class Melding(NamedTuple):
    regel: str
    referentie: str
    """The communicatieID of what it is about: a part of the request, or a delivered person."""

    @property
    def soort(self) -> str:
        return "Fout" if self.regel in FOUTEN else "Waarschuwing"

    @property
    def tekst(self) -> str:
        return FOUTEN.get(self.regel) or WAARSCHUWINGEN[self.regel]

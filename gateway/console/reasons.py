"""The reasons of the rules, in short Dutch."""

from berichten.base import Cause
from berichten.regels import Reason

REDENEN = {
    "R1258": "de toegang is vandaag niet geldig",
    "R1261": "de leveringsautorisatie is vandaag niet geldig",
    "R1262": "de dienst is vandaag niet geldig",
    "R1263": "de leveringsautorisatie is geblokkeerd",
    "R1264": "de dienst is geblokkeerd",
    "R1328": "voorbij voordat de relatie begon",
    "R1349": "beëindigd, en de bundel heeft geen materiële historie",
    "R1353": "bestaat alleen voor mutatieberichten",
    "R1538": "een pseudo-persoon is geen ingeschrevene",
    "R1539": "de persoonslijst is foutief, onbekend of gewist",
    "R1546": "vervallen, en de bundel heeft geen formele historie",
    "R1547": "de bundel heeft geen materiële historie",
    "R1548": "de bundel heeft geen formele historie",
    "R1549": "de bundel heeft geen verantwoording",
    "R1551": "geen geleverde rij verwijst naar deze actie",
    "R1552": "geen geleverde rij verwijst naar deze handeling",
    "R1561": "het onderzochte gegeven staat niet in het bericht",
    "R1562": "het onderzochte attribuut is niet geautoriseerd",
    "R1563": "van dit onderzoek blijft niets over",
    "R1622": "van deze persoon blijft niets over",
    "R1974": "het attribuut staat niet in de bundel",
    "R1975": "de bundel heeft geen attribuut van deze groep",
    "R1976": "de bundel heeft geen attribuut van dit object",
    "R1980": "niets erin mag worden geleverd",
    "R1983": "de persoon heeft een verstrekkingsbeperking voor deze partij",
    "R2015": "geen geleverde actie verwijst naar deze bron",
    "R2051": "de actie staat niet in de verantwoording",
    "R2052": "de toegang is geblokkeerd",
    "R2056": "de dienstbundel is geblokkeerd",
    "R2059": "de persoon valt buiten de populatiebeperking",
    "R2062": "de leveringsautorisatie geeft een alias",
    "R2065": "een afnemer krijgt geen onderzoek naar een ontbrekend gegeven",
    "R2195": "de leveringsautorisatie is geheim",
    "R2224": "niet geldig of niet bekend op het peilmoment",
    "R2225": "buiten de materiële historie op het peilmoment",
    "R2226": "buiten de historie tot de peilmomenten",
    "R2239": "de dienstbundel is vandaag niet geldig",
    "R2242": "de partij is vandaag niet geldig",
    "R2279": "van het object blijft geen rij over",
    "R2529": "gedeblokkeerde meldingen gaan alleen naar bijhouders",
    "R2786": "de datum ligt na het materiële peilmoment",
    "Av01": "het register stuurt de wijzigingen van deze persoon niet meer",
    "XSD": "een Volledigbericht heeft hier geen plaats voor",
}


def in_dutch(reason: Reason) -> str:
    """Tell a reason by the number of its rule, or by its own cause where one rule has several grounds."""
    return reason.text.dutch if isinstance(reason.text, Cause) else REDENEN.get(reason.regel, reason.text)

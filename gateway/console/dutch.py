"""What the services say in English, as the console tells it: in Dutch, and with the field that it is about.

Texts are translated, and not exceptions, because most reach the console as text: from the history of a task, from the
outbox, or from another process. A `{cause}` is translated in turn.
"""

import re
from functools import cache
from typing import NamedTuple

from berichten.base import Cause

_PLANNING: dict[str | None, dict[str, str]] = {
    "datum": {
        "R2826: a task cannot be planned in the past": "Een taak kan niet in het verleden worden gepland (R2826).",
        "R2816: the first selectiedatum of dienst {id} is {dag}": (
            "De eerste selectiedatum van dienst {id} is {dag} (R2816)."
        ),
        "R2818: task {id} is planned for this dienst and toegang on {dag} already": (
            "Taak {id} is voor deze dienst al op {dag} gepland (R2818)."
        ),
        "the dates of a task must lie before the year {jaar}": "De datums van een taak liggen voor het jaar {jaar}.",
    },
    "dienst": {
        "dienst {id} is a '{soort}', not a 'Selectie'": "Dienst {id} is geen Selectie, maar {soort}.",
        "dienst {id} cannot be used: {cause}": "Dienst {id} is niet te gebruiken. {cause}",
        "dienst {id} sends Volledigberichten, and toegang {toegang} has no afleverpunt": (
            "Dienst {id} stuurt Volledigberichten, en toegang {toegang} heeft geen afleverpunt."
        ),
    },
}
_AUTORISATIE = {
    "{regel}: the {wat} is not valid on {dag}": "De {wat} is op {dag} niet geldig ({regel}).",
    "{regel}: the {wat} is blocked": "De {wat} is geblokkeerd ({regel}).",
    "R2242: partij {code} is not valid on {dag}": "Partij {code} is op {dag} niet geldig (R2242).",
    "toegang {id} is no longer that of partij {code}": "Toegang {id} is niet meer van partij {code}.",
}
_LIJST = {
    "it is larger than the limit of {n} MiB": "Het bestand is groter dan {n} MiB.",
    "unpacked it is larger than the limit of {n} MiB": "Uitgepakt is het bestand groter dan {n} MiB.",
    "this is an old or a protected Excel file; save it as .xlsx or CSV, without a password": (
        "Dit is een oud of beveiligd Excel-bestand. Sla het op als .xlsx of CSV, zonder wachtwoord."
    ),
    "this is not a readable {soort} file; save it as {same} or CSV": (
        "Dit {soort}-bestand is niet te lezen. Sla het opnieuw op, als .xlsx of CSV."
    ),
    "no column is headed {bsn} (BSN) or {anummer} (A-nummer)": "Geen kolom heeft de kop BSN of A-nummer.",
    "the column {kop} holds no number of {n} digits": "In de kolom {kop} staat geen nummer van {n} cijfers.",
    "more than one sheet holds a list; keep one": "Op meer dan één werkblad staat een lijst. Houd er één over.",
    "more than one column is headed BSN or A-nummer; keep one": (
        "Meer dan één kolom heeft de kop BSN of A-nummer. Houd er één over."
    ),
    "a quote that opens here is never closed, or this is no CSV file": (
        "Een aanhalingsteken wordt niet gesloten, of dit is geen CSV-bestand."
    ),
    "this line is not in the encoding of the rest; save the file as UTF-8": (
        "De regel heeft een andere tekencodering dan de rest. Sla het bestand op als UTF-8."
    ),
}
_TAKEN = {
    "task {id} is '{status}', so it cannot be {verb}": "Dat kan niet: de taak heeft inmiddels de status {status}.",
    "the authorisation file has no dienst {id} with {toegang}": (
        "Het autorisatiebestand heeft dienst {id} niet meer voor deze toegang."
    ),
    "there is no task {id}": "Taak {id} bestaat niet.",
    "R2570: task {id} is planned for {dag}": "Taak {id} is pas voor {dag} gepland (R2570).",
    "'taak {command}' ended with status {n}": "De opdracht 'taak {command}' is gestopt met code {n}.",
    "the process stopped without finishing": "Het proces is gestopt voordat het klaar was.",
    "this process lost its lock, and task {id} is now '{status}'": (
        "Het proces verloor de verbinding met de database. De taak heeft nu de status {status}."
    ),
    "a worker process stopped unexpectedly": "Een hulpproces is onverwacht gestopt.",
    "interrupted": "Het proces is onderbroken.",
    "cancelled by {naam}": "Afgebroken door {naam}.",
    "an unexpected {soort}": "Er ging onverwacht iets mis ({soort}).",
    "{map} exists already; move it, or choose another --out": "De map {map} bestaat al. Verplaats die eerst.",
    "R2556: one person needs a set of {nodig} bytes; max_grootte_bestand_mb allows {mag}": (
        "Eén persoon is al groter dan max_grootte_bestand_mb toelaat (R2556)."
    ),
    "Opgegeven peildatum formeel resultaat {rest}": "Opgegeven peildatum formeel resultaat {rest} (R2723).",
    "{cause}; put it back and mark the task as delivered again, or cancel the task if it was never delivered": (
        "{cause} Zet het terug en hervat de protocollering, of annuleer de taak als zij nooit is geleverd."
    ),
    "{pad} has changed since the run; put the original back": (
        "{pad} is na de uitvoering gewijzigd. Zet het origineel terug."
    ),
    "the store at {naam} failed: {detail}": "De database gaf een fout.",
    "there is no Dask scheduler at {adres}": "Op {adres} draait geen Dask-scheduler.",
    "the Dask cluster has no workers": "Het Dask-cluster heeft geen workers.",
    "a Dask worker failed: {cause}": "Een Dask-worker is mislukt. {cause}",
}
_AANGEHOUDEN = {
    "no stored person has a number in common with it any more": "Niemand heeft nog een van deze nummers.",
    "say which stored person it is: {ids}": "Kies welke opgeslagen persoon het is.",
}
_WACHTWOORD = {
    "a password has {low} to {high} printable characters": "Een wachtwoord heeft {low} tot {high} gewone tekens.",
}
_WAARSCHUWINGEN = {
    "dienst {id}: {cause}": "Dienst {id}: {cause}",
    "it delivers nothing: no group of a person is in its attributen": (
        "De bundel levert niets: zijn attributen noemen geen groep van een persoon."
    ),
    "an afnemer gets bijhoudingsgegevens: {namen}": "Een afnemer krijgt bijhoudingsgegevens: {namen}.",
    "it leaves out what is Verplicht: {namen}": "De bundel mist wat verplicht is: {namen}.",
    "a bijhouder gets no {wat}: the bundel decides, whatever the rol": (
        "Een bijhouder krijgt geen {wat}: de bundel beslist, ongeacht de rol."
    ),
    "it sends messages, but no toegang has an afleverpunt": (
        "De dienst stuurt berichten, maar geen toegang heeft een afleverpunt."
    ),
    "doelbinding goes to a partij with verstrekkingsbeperking_mogelijk: {codes}": (
        "Doelbinding gaat naar een partij waarvoor een verstrekkingsbeperking mogelijk is: {codes}."
    ),
    "SELECTIE_DATUM() is an error outside a selection, which puts the person outside": (
        "SELECTIE_DATUM() geeft buiten een selectie een fout, waardoor de persoon erbuiten valt."
    ),
    "the {key} of toegang {id} gives no boolean, so it is WAAR for nobody": (
        "{key} van toegang {id} geeft geen WAAR of ONWAAR, en geldt dus voor niemand."
    ),
    "the {key} gives no boolean, so it is WAAR for nobody": (
        "{key} geeft geen WAAR of ONWAAR, en geldt dus voor niemand."
    ),
    "{key} has no effect on a bundel; it belongs on a dienst": "{key} hoort bij een dienst, niet bij een bundel.",
    "a ! also withholds the verantwoording that the law demands for data with a rechtsgrond (R1545)": (
        "Een ! houdt ook de verantwoording achter die de wet eist bij gegevens met een rechtsgrond (R1545)."
    ),
    "toegang {id} hears of no changes while toegang {eerste} is in force (R2060)": (
        "Toegang {id} hoort niet van wijzigingen zolang toegang {eerste} geldt (R2060)."
    ),
    "{entry} in {key} has no effect: a later entry gives it back, so put it last": (
        "{entry} in {key} doet niets: een latere regel geeft het terug. Zet het achteraan."
    ),
    "{entry} in {key} has no effect: the parts of a message refer to each other by their keys": (
        "{entry} in {key} doet niets: de delen van een bericht verwijzen met hun sleutels naar elkaar."
    ),
    "nothing is granted for rubriek {rubrieken}: {cause}": "Rubriek {rubrieken} geeft nergens recht op. {cause}",
    "what it would show is also made from {rubrieken}": "Wat zij zou tonen, komt ook uit {rubrieken}.",
    "a ! takes it away": "Een ! neemt het weg.",
    "no attribute or material history is made from it": "Geen attribuut en geen materiële historie komt eruit voort.",
    "rubriek {rubriek} is not named, but a message tells a marriage from a partnership": (
        "Rubriek {rubriek} is niet genoemd, maar een bericht onderscheidt een huwelijk van een partnerschap."
    ),
    "without Persoon.Adres.SoortCode, StUF shows a briefadres as the place where a person lives": (
        "Zonder Persoon.Adres.SoortCode toont StUF een briefadres als de plaats waar iemand woont."
    ),
    "without the DatumEinde of each kind of verbintenis, stuf_zonder_ontbonden_relaties leaves out all": (
        "Zonder de DatumEinde van elke soort verbintenis laat stuf_zonder_ontbonden_relaties alle relaties weg."
    ),
    "it has no dienst": "De bundel heeft geen dienst.",
    "it has no toegang, so nobody can use it": "Er is geen toegang, dus niemand kan deze autorisatie gebruiken.",
}
OF_THE_SYSTEM = {
    "No space left on device": "De schijf is vol.",
    "Disk quota exceeded": "De schijf is vol.",
    "No such file or directory": "Het bestand of de map bestaat niet.",
    "Permission denied": "De gateway heeft er geen rechten op.",
    "Read-only file system": "De schijf is niet beschrijfbaar.",
    "Not a directory": "Dit is geen map.",
    "File exists": "Er staat al een bestand met die naam.",
    "File too large": "Het bestand wordt te groot.",
    "Input/output error": "De schijf gaf een fout.",
}
BY_FIELD: dict[str | None, dict[str, str]] = {
    **_PLANNING,
    "lijst": _LIJST,
    "nieuw": _WACHTWOORD,
    None: _AUTORISATIE | _TAKEN | _AANGEHOUDEN | _WAARSCHUWINGEN,
}
# Why a delivery failed. Much of this is in the words of the system or of OpenSSL, so a telling part decides.
_STORINGEN = {
    r"HTTP (40[13])": r"De partner laat de gateway niet toe (HTTP \1).",
    r"HTTP ([0-9]+)": r"De partner antwoordde met een foutcode (HTTP \1).",
    r"SOAP fault|Fo0[0-9]": "De partner antwoordde met een foutbericht.",
    r"no whole answer|timed out": "De partner antwoordde niet op tijd.",
    r"Connection refused|unreachable|No route": "Het afleverpunt is niet bereikbaar.",
    r"not known|name resolution|No address": "De naam van het afleverpunt is niet te vinden.",
    r"must use https": "Een afleverpunt op een andere machine moet https gebruiken.",
    r"CERTIFICATE_VERIFY": "Het certificaat van de partner wordt niet vertrouwd.",
    r"SSL": "De beveiligde verbinding kwam niet tot stand.",
    r"cut off|reset by peer|Broken pipe|closed connection": "De verbinding brak af voordat het antwoord er was.",
    r"the answer": "Het antwoord van de partner is niet te lezen, of bevestigt de ontvangst niet.",
    r"cannot be checked": "De gateway kon het bericht niet controleren voor verzending.",
}
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_ISO_DAY = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")


class Vertaling(NamedTuple):
    tekst: str
    veld: str | None = None


def literals(template: str) -> list[str]:
    """The fixed pieces of a text."""
    return _PLACEHOLDER.split(template)[::2]


@cache
def _pattern(template: str) -> re.Pattern[str]:
    pieces = enumerate(_PLACEHOLDER.split(template))
    return re.compile("".join(f"(?P<{each}>.+?)" if place % 2 else re.escape(each) for place, each in pieces))


def translate(english: str) -> Vertaling | None:
    for veld, texts in BY_FIELD.items():
        for template, dutch in texts.items():
            if found := _pattern(template).fullmatch(english):
                values = {name: _value(name, value) for name, value in found.groupdict().items()}
                return Vertaling(dutch.format(**values), veld)
    path, separator, cause = english.rpartition(": ")
    return Vertaling(path + separator + OF_THE_SYSTEM[cause]) if cause in OF_THE_SYSTEM else None


def _value(name: str, value: str) -> str:
    if name == "cause":
        return in_dutch(value)
    return _ISO_DAY.sub(r"\3-\2-\1", value) if name == "dag" else value


def in_dutch(english: str) -> str:
    """A text that is not known here is passed on, because the operator's technical help can use it."""
    if isinstance(english, Cause):
        return english.dutch
    found = translate(english)
    return found.tekst if found else f"Technische melding, in het Engels: {english}"


def storing(english: str) -> str:
    if isinstance(english, Cause):
        return english.dutch
    matches = ((re.search(part, english), dutch) for part, dutch in _STORINGEN.items())
    return next((found.expand(dutch) for found, dutch in matches if found), "De partner nam het bericht niet aan.")

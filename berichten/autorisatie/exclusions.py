"""Finds the `!` entries of a dienstbundel that do not do what they seem to."""

from collections.abc import Iterator

from berichten.autorisatie import names
from berichten.autorisatie.file import LISTS
from berichten.autorisatie.model import Dienstbundel
from berichten.base import Cause
from berichten.catalogus import ELEMENTEN, HANDELING, Elementsoort

_GIVEN_BACK = Cause(
    "exclusion.given_back",
    "a later entry gives it back, so put it last",
    "een latere regel geeft het terug. Zet het achteraan",
)
_KEY = Cause(
    "exclusion.key",
    "the parts of a message refer to each other by their keys",
    "de delen van een bericht verwijzen met hun sleutels naar elkaar",
)
_TOLD = Cause(
    "exclusion.told",
    "the name of the element tells it, so exclude each kind whole",
    "de naam van het element verraadt het. Sluit elke soort als geheel uit",
)
_NO_HISTORY = Cause(
    "exclusion.no_history",
    "the rows of an object go by its group Standaard",
    "de voorkomens van een object volgen zijn groep Standaard",
)


def idle_exclusions(bundel: Dienstbundel) -> Iterator[Cause]:
    """Give a warning for each `!` that has no effect."""
    for key, soort in LISTS.items():
        entries = getattr(bundel, key)
        for entry in entries:
            if entry.startswith("!") and (why := _why_idle(entry, entries, soort)):
                english, dutch = "{entry!r} in {key} has no effect: {why}", "{entry} in {key} doet niets: {why}."
                yield Cause("check.idle_exclusion", english, dutch, entry=entry, key=key, why=why)


def _why_idle(entry: str, entries: tuple[str, ...], soort: Elementsoort) -> Cause | None:
    taken = names.matches(entry, soort)
    if taken <= names.resolve(entries, soort).granted:
        return _GIVEN_BACK
    if all(naam.endswith(("ObjectSleutel", "VoorkomenSleutel")) for naam in taken):
        return _KEY
    if all(map(_is_told_by_the_element, taken)):
        return _TOLD
    return _NO_HISTORY if soort is Elementsoort.GROEP and all(map(_has_no_history_of_its_own, taken)) else None


def _is_told_by_the_element(naam: str) -> bool:
    """Tell whether a message shows this by the name of an element, as `huwelijk` shows the soort of a relatie."""
    return naam.endswith((".SoortCode", ".SoortNaam", ".RolCode")) and not ELEMENTEN[naam].attribuut


def _has_no_history_of_its_own(groep: str) -> bool:
    owner, _, last = groep.rpartition(".")
    return last == "Identiteit" and f"{owner}.Standaard" in ELEMENTEN and owner != HANDELING.naam

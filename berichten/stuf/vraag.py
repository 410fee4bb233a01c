"""A question that has passed the schema check, and the message that answers it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from berichten.base import Node, escape, limits, local
from berichten.stuf import selectie, times
from berichten.stuf.faults import Fout, fields
from berichten.stuf.mapping import NPS
from berichten.stuf.namespaces import BG, DECLARATIONS, STUF
from berichten.stuf.scope import read_scope
from berichten.stuf.stuurgegevens import Kop

_FIRST_YEAR = 1000
_PEILTIJDSTIPPEN = {
    "peiltijdstipMaterieel": ("StUF118", ("Lv03", "Lv05")),
    "peiltijdstipFormeel": ("StUF119", ("Lv05",)),
}
_SLEUTELS = ("sleutelOntvangend", "sleutelVerzendend", "sleutelGegevensbeheer")


class Vraag:
    """Raises Fout for a question that makes no sense, whoever asks it. The faults come in the standard's order."""

    def __init__(self, message: Node, now: datetime) -> None:
        self.kop, self.code = Kop.of(message), local(message).removeprefix("nps")
        if self.kop.berichtcode != self.code:
            raise Fout("StUF055", f"the berichtcode of <nps{self.code}> is not {self.kop.berichtcode}", message[0])
        self._parameters = {local(each): (each.text or "").strip() for each in message[1]}
        self.criteria = selectie.read_criteria(message)
        self.sleutel = self._sleutel(message.find(BG + "gelijk"))
        scope = message.find(f"{BG}scope/{BG}object")
        self.scope, self.names_elements = read_scope(scope, NPS), scope is not None and len(scope) > 0
        self.start = self._start(message.find(f"{BG}start/{BG}object"))
        self.materieel, self.formeel = (self._peiltijdstip(tag, now) for tag in _PEILTIJDSTIPPEN)
        self.sortering = selectie.read_sortering(_number(self._parameters["sortering"]))
        self.maximum = _number(self._parameters.get("maximumAantal") or str(limits.USUAL_STUF_ANSWERS))
        self.follows = self._is_set("indicatorAfnemerIndicatie")
        """Whether it asks to place an afnemerindicatie on each person in the answer."""

    def _is_set(self, indicator: str) -> bool:
        return self._parameters.get(indicator) in ("true", "1")

    def _sleutel(self, gelijk: Node | None) -> str | None:
        given = {name: key for name in _SLEUTELS if gelijk is not None and (key := gelijk.get(STUF + name))}
        if len(given) > 1:
            raise Fout("StUF088")
        if given and self.criteria:
            raise Fout("StUF091")
        if given and "sleutelOntvangend" not in given:
            raise Fout("StUF094", "give our sleutelVerzendend as sleutelOntvangend")
        return given.get("sleutelOntvangend")

    def _start(self, start: Node | None) -> str | None:
        if not self._is_set("indicatorVervolgvraag"):
            return None
        if start is None:
            raise Fout("StUF103")
        if key := start.get(STUF + "sleutelOntvangend"):
            return key
        raise Fout("StUF106", "give our sleutelVerzendend of the last object as its sleutelOntvangend", start)

    def _peiltijdstip(self, tag: str, now: datetime) -> datetime | None:
        """Read a peiltijdstip, which may not be on a later day than today (R2295, R2222)."""
        missing, needed_by = _PEILTIJDSTIPPEN[tag]
        if self.code not in needed_by:
            return None
        if tag not in self._parameters:
            raise Fout(missing)
        try:
            moment = times.read_tijdstip(self._parameters[tag])
        except ValueError:
            raise Fout("StUF055", f"<{tag}> is not a time of the calendar") from None
        if moment.year < _FIRST_YEAR or moment.date() > now.astimezone(moment.tzinfo).date():
            raise Fout("StUF055", f"<{tag}> lies in the future, or before the year {_FIRST_YEAR}")
        return moment

    def answer(self, result: "Result", referentienummer: str, now: datetime) -> bytes:
        """Write the npsLa message, in UTF-8 and without an XML declaration."""
        code, kop = self.code.replace("Lv", "La"), self.kop
        parties = {"zender": kop.ontvanger, "ontvanger": kop.zender}
        stuurgegevens = [
            fields(berichtcode=code),
            *(f"<StUF:{tag}>{fields(**systeem)}</StUF:{tag}>" for tag, systeem in parties.items() if systeem),
            fields(referentienummer=referentienummer, tijdstipBericht=times.write_tijdstip(now)),
            fields(crossRefnummer=kop.referentienummer, entiteittype="NPS"),
        ]
        parameters = fields(
            indicatorVervolgvraag=str(result.has_more).lower(),
            indicatorAfnemerIndicatie=str(result.is_followed).lower() if self.follows else None,
            **{tag: self._parameters.get(tag) for tag in _PEILTIJDSTIPPEN},
            aantalVoorkomens=str(result.count) if self._is_set("indicatorAantal") else None,
        )
        meldingen = "".join(f"<BG:melding>{escape(text)}</BG:melding>" for text in result.meldingen)
        antwoord = f"<BG:antwoord>{''.join(result.objects)}</BG:antwoord>" if result.objects else ""
        return (
            f"<BG:nps{code} {DECLARATIONS}>"
            f"<BG:stuurgegevens>{''.join(stuurgegevens)}</BG:stuurgegevens><BG:parameters>{parameters}</BG:parameters>"
            f"{meldingen}{antwoord}</BG:nps{code}>"
        ).encode()


@dataclass
class Result:
    objects: Sequence[str]
    meldingen: Sequence[str]
    count: int
    """The number of all matches, on this page or another."""
    has_more: bool
    is_followed: bool = False
    """Each of the objects has an afnemerindicatie, as the question asked."""


def _number(text: str) -> int:
    """Read a number. The schema bounds its value, but not its leading zeros."""
    return int(text.lstrip("+-0") or 0)

"""The stuurgegevens. They are read before the schema check, because their faults come first."""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from berichten.base import Node, local
from berichten.stuf import times
from berichten.stuf.faults import Fout, fields
from berichten.stuf.namespaces import BG, STUF, VRAGEN

_ANY_STUF = "http://www.egem.nl/StUF/"
_LONGEST = {"organisatie": 200, "applicatie": 50, "administratie": 50, "gebruiker": 100}
_COUNTS = {"Bv": 4, "Di": 2, "Du": 2, "Fo": 3, "La": 14, "Lk": 6, "Lv": 14, "Sa": 4, "Sh": 4, "Tr": 1}
BERICHTCODES = tuple(f"{kind}{number:02}" for kind, count in _COUNTS.items() for number in range(1, count + 1))
ENTITEITTYPEN = tuple(
    """ACD AOA ARV AVR BRT GEM GOR HHD IRE KGM KOZ KWD KZA LND MAC NAT NNP NPS OPR PND RDS RPS RSD SBD SRV SUB TDL
    TGO VBT VES WDL WDO WGD WOZ WPL WRD WYK ZKR ZRA""".split()  # noqa: SIM905
)


class Kop(NamedTuple):
    berichtcode: str | None
    entiteittype: str | None
    zender: dict[str, str]
    ontvanger: dict[str, str]
    referentienummer: str

    @classmethod
    def of(cls, message: Node) -> "Kop":
        """Read the head of any message, valid or not."""

        def text(tag: str) -> str | None:
            return message.findtext(f"{BG}stuurgegevens/{STUF}{tag}")

        def systeem(tag: str) -> dict[str, str]:
            return {local(each): each.text or "" for each in message.iterfind(f"{BG}stuurgegevens/{STUF}{tag}/*")}

        parties = systeem("zender"), systeem("ontvanger")
        return cls(text("berichtcode"), text("entiteittype"), *parties, text("referentienummer") or "")

    def require_supported(self, codes: Sequence[str] = VRAGEN) -> None:
        """Refuse a kind of message that we do not support. What is missing is left to the schema check."""
        if self.berichtcode not in (None, *codes):
            code = "StUF025" if self.berichtcode in BERICHTCODES else "StUF022"
            raise Fout(code, f"the berichtcode must be one of {', '.join(codes)}")
        if self.entiteittype not in (None, "NPS"):
            raise Fout("StUF031" if self.entiteittype in ENTITEITTYPEN else "StUF028", "the entiteittype must be NPS")

    def reply(self, berichtcode: str, referentienummer: str, now: datetime) -> str:
        """Write the stuurgegevens of a Bv03 or Fo03. They are valid, also when those of the message are not."""
        zender = self.zender if len(self.zender.get("applicatie", "")) >= 3 else {"applicatie": "onbekend"}
        own = head(berichtcode, self.ontvanger, zender, referentienummer, now)
        cross = fields(crossRefnummer=self.referentienummer[:40]) or "<StUF:crossRefnummer/>"
        return f"<StUF:stuurgegevens>{own}{cross}</StUF:stuurgegevens>"


def head(
    berichtcode: str, ours: Mapping[str, str], theirs: Mapping[str, str], referentienummer: str, now: datetime
) -> str:
    """Give what the stuurgegevens of an asynchronous message begin with. Without a name of our own we are `BRP`."""
    ours = ours if len(ours.get("applicatie", "")) >= 3 else {"applicatie": "BRP"}
    zender, ontvanger = (
        fields(**{tag: systeem.get(tag, "")[:longest] for tag, longest in _LONGEST.items()})
        for systeem in (ours, theirs)
    )
    return (
        f"{fields(berichtcode=berichtcode)}<StUF:zender>{zender}</StUF:zender><StUF:ontvanger>{ontvanger}</StUF:ontvanger>"
        + fields(referentienummer=referentienummer, tijdstipBericht=times.write_tijdstip(now))
    )


def with_tijdstip_bericht(message: bytes, tijdstip: str) -> bytes:
    """Give a message of ours, with another tijdstipBericht."""
    return re.sub(rb"(?<=<StUF:tijdstipBericht>)[0-9]+", tijdstip.encode(), message, count=1)


def is_stuf(message: Node) -> bool:
    """Tell whether this is a StUF message, of any version or sectormodel."""
    return str(message.tag).startswith("{" + _ANY_STUF)


def require_version(message: Node) -> None:
    """Refuse another version or sectormodel. The details of the fault name the nearest one that we do support."""
    code = message.find("{*}stuurgegevens/{*}berichtcode")
    if code is not None and code.tag != STUF + "berichtcode" and "/StUF/StUF" in str(code.tag):
        raise Fout("StUF001", "0301")
    if _is_bg(message) and not str(message.tag).startswith(BG):
        raise Fout("StUF007", "0310")
    if is_stuf(message) and not str(message.tag).startswith((BG, STUF)):
        raise Fout("StUF004", "BG")


def _is_bg(message: Node) -> bool:
    return str(message.tag).startswith(f"{{{_ANY_STUF}sector/bg/")

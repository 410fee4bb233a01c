"""The stuurgegevens. They are read before the schema check, because their faults come first."""

from typing import NamedTuple

from berichten.base import Node, local
from berichten.stuf.faults import Fout
from berichten.stuf.namespaces import BG, STUF, VRAGEN

_ANY_STUF = "http://www.egem.nl/StUF/"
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
        """Of any message, valid or not."""

        def text(tag: str) -> str | None:
            return message.findtext(f"{BG}stuurgegevens/{STUF}{tag}")

        def systeem(tag: str) -> dict[str, str]:
            return {local(each): each.text or "" for each in message.iterfind(f"{BG}stuurgegevens/{STUF}{tag}/*")}

        parties = systeem("zender"), systeem("ontvanger")
        return cls(text("berichtcode"), text("entiteittype"), *parties, text("referentienummer") or "")

    def require_supported(self) -> None:
        """What is missing is left to the schema check."""
        if self.berichtcode not in (None, *VRAGEN):
            code = "StUF025" if self.berichtcode in BERICHTCODES else "StUF022"
            raise Fout(code, f"the berichtcode must be one of {', '.join(VRAGEN)}")
        if self.entiteittype not in (None, "NPS"):
            raise Fout("StUF031" if self.entiteittype in ENTITEITTYPEN else "StUF028", "the entiteittype must be NPS")


def is_stuf(message: Node) -> bool:
    """Of any version or sectormodel."""
    return str(message.tag).startswith("{" + _ANY_STUF)


def require_version(message: Node) -> None:
    """The details of each fault are the nearest version, or the sectormodel, that we do support."""
    code = message.find("{*}stuurgegevens/{*}berichtcode")
    if code is not None and code.tag != STUF + "berichtcode" and "/StUF/StUF" in str(code.tag):
        raise Fout("StUF001", "0301")
    if _is_bg(message) and not str(message.tag).startswith(BG):
        raise Fout("StUF007", "0310")
    if is_stuf(message) and not str(message.tag).startswith((BG, STUF)):
        raise Fout("StUF004", "BG")


def _is_bg(message: Node) -> bool:
    return str(message.tag).startswith(f"{{{_ANY_STUF}sector/bg/")

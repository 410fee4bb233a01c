"""The npsLk01 with which an application places or removes an afnemerindicatie, and what confirms it."""

from datetime import datetime
from typing import NamedTuple

from berichten.base import Node
from berichten.stuf.faults import Fout
from berichten.stuf.namespaces import BG, STUF, STUF_NAMESPACE
from berichten.stuf.selectie import NUMMERS
from berichten.stuf.stuurgegevens import Kop


class Indicatie(NamedTuple):
    places: bool
    nummers: dict[str, str]
    """The `bsn` and `anummer` that it gives."""
    our_sleutel: str | None
    own_sleutel: str | None
    """The key under which the application keeps the person."""

    @classmethod
    def of(cls, message: Node) -> "Indicatie":
        """Read a message that has passed the schema check. Whatever else it says about the person is ignored."""
        mutatiesoort = message.findtext(f"{BG}parameters/{STUF}mutatiesoort")
        if mutatiesoort not in ("T", "V"):
            raise Fout(
                "StUF055", "mutatiesoort T places an afnemerindicatie and V removes one; no other is taken", message[1]
            )
        persoon, *more = message.findall(BG + "object")
        if more:
            raise Fout("StUF055", f"mutatiesoort {mutatiesoort} has one object", more[0])
        if persoon.get(STUF + "verwerkingssoort") not in (mutatiesoort, "I"):
            raise Fout("StUF055", f"the verwerkingssoort contradicts mutatiesoort {mutatiesoort}", persoon)
        nummers = {name: value for tag, name in NUMMERS.items() if (value := persoon.findtext(BG + tag))}
        ours, own = (persoon.get(STUF + name) or None for name in ("sleutelOntvangend", "sleutelVerzendend"))
        if not (nummers or ours):
            raise Fout("StUF055", "give inp.bsn, inp.a-nummer, or our sleutelVerzendend as sleutelOntvangend", persoon)
        return cls(mutatiesoort == "T", nummers, ours, own)


def bv03(kop: Kop, referentienummer: str, now: datetime) -> bytes:
    stuurgegevens = kop.reply("Bv03", referentienummer, now)
    return f'<StUF:Bv03Bericht xmlns:StUF="{STUF_NAMESPACE}">{stuurgegevens}</StUF:Bv03Bericht>'.encode()


def fo03(fout: Fout, kop: Kop, referentienummer: str, now: datetime, code: str = "Fo03") -> bytes:
    """Give the fault for an asynchronous message. With the code Fo01 it is the one that may follow a Bv03."""
    content = kop.reply(code, referentienummer, now) + fout.body()
    return f'<StUF:{code}Bericht xmlns:StUF="{STUF_NAMESPACE}">{content}</StUF:{code}Bericht>'.encode()

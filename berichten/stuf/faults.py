"""The faults of StUF 03.01, and their Fo02."""

from berichten.base import Cause, InputError, Node, causes, escape
from berichten.stuf.namespaces import STUF_NAMESPACE

_SERVER = {
    "StUF001": "Versie StUF niet ondersteund",
    "StUF004": "Sectormodel niet ondersteund",
    "StUF007": "Versie sectormodel niet ondersteund",
    "StUF025": "Berichtcode niet ondersteund",
    "StUF031": "Entiteittype niet ondersteund",
    "StUF046": "Opslaan bericht niet mogelijk",
    "StUF049": "Proces voor afhandelen bericht niet beschikbaar",
    "StUF058": "Proces voor afhandelen bericht geeft fout",
    "StUF094": "Sleutel van het vragende systeem wordt niet bijgehouden",
    "StUF133": "Sortering niet ondersteund",
    "StUF960": "Antwoord niet binnen de time-out beschikbaar",
}
_CLIENT = {
    "StUF013": "Zender onbekend",
    "StUF019": "TijdstipBericht niet groter dan voorgaand TijdstipBericht van zender",
    "StUF022": "Berichtcode onbekend",
    "StUF028": "Entiteittype onbekend",
    "StUF052": "Zender niet geautoriseerd voor deze vraag",
    "StUF055": "Berichtbody is niet conform schema in sectormodel",
    "StUF064": "Object niet gevonden",
    "StUF076": "Vanaf en totEnMet bevatten niet dezelfde elementen",
    "StUF079": "Element komt zowel in gelijk als in vanaf en totEnMet voor",
    "StUF082": "Attribuut exact komt voor in vanaf of totEnMet",
    "StUF085": "Onvolledige datum in vanaf of totEnMet",
    "StUF088": "Meer dan één sleutel als selectiecriterium",
    "StUF091": "Sleutel samen met andere selectiecriteria",
    "StUF097": "Zowel het attribuut scope als inhoud in de scope",
    "StUF103": "Start ontbreekt in een vervolgvraag",
    "StUF106": "Start is niet volledig",
    "StUF118": "PeiltijdstipMaterieel ontbreekt",
    "StUF119": "PeiltijdstipFormeel ontbreekt",
}


class Fout(InputError):
    """A message that gets a Fo02 or Fo03. The details may quote it; `safe` never does, so that is the one to log."""

    def __init__(self, code: str, details: str = "", node: Node | None = None, *, why: str = "") -> None:
        self.code, self.omschrijving = code, _SERVER.get(code) or _CLIENT[code]
        self.plek = "server" if code in _SERVER else "client"
        self.details = details if node is None else f"line {node.sourceline}: {details}"
        dutch = f"{self.omschrijving}. {causes.in_dutch(why)}" if why else f"{self.omschrijving}."
        self.safe = Cause(
            "stuf.fault", "{fout}: {why}", "{fout}: {nl}", fout=code, why=why or self.omschrijving, nl=dutch
        )
        super().__init__(f"{code}: {self.details or self.omschrijving}")

    def body(self) -> str:
        content = fields(code=self.code, plek=self.plek, omschrijving=self.omschrijving, details=self.details[:1000])
        return f"<StUF:body>{content}</StUF:body>"

    def fo02(self) -> bytes:
        return (
            f'<StUF:Fo02Bericht xmlns:StUF="{STUF_NAMESPACE}">'
            f"<StUF:stuurgegevens>{fields(berichtcode='Fo02')}</StUF:stuurgegevens>{self.body()}</StUF:Fo02Bericht>"
        ).encode()


def fields(**values: str | None) -> str:
    """Write an element in the StUF namespace for each value that is not empty."""
    return "".join(f"<StUF:{tag}>{escape(value)}</StUF:{tag}>" for tag, value in values.items() if value)

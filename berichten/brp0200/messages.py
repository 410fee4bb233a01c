"""The messages around the persons. Each is UTF-8 without an XML declaration, so that it fits in a SOAP body too."""

import uuid
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from berichten.autorisatie import Grant
from berichten.base import NAMESPACE, datum, escape
from berichten.brp0200.meldingen import Melding
from berichten.brp0200.writer import write_persoon
from berichten.catalogus import HANDELING_HEAD, ONDERZOEK, PERSOON
from berichten.persoon import Voorkomen, Waarden, packed
from berichten.pipeline import may_be_about_persoon
from berichten.regels import head_for, r1341_has_beperking

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
RESULTAATSET = "lvg_selVerwerkSelectieresultaatSet"
_ON_THE_WAY_TO_RELATED = {tag for part in PERSOON.walk() if part.objecttype == "Persoon" for tag in part.path[:-1]}


class Sleutels(NamedTuple):
    """What a partner sees in place of the register's keys of persons (R1834)."""

    persoon: str
    gerelateerde: Callable[[str], str]


class Persoon(NamedTuple):
    """A person ready for a message, with the meldingen about it."""

    xml: bytes
    meldingen: Sequence[Melding]
    delen: Sequence[str] = ()
    """The tags of the person's parts that it holds."""


def persoon(
    beeld: Voorkomen,
    persoonslijst: Voorkomen | None,
    nummer: int = 1,
    sleutels: Sleutels | None = None,
    regels: Iterable[str] = (),
) -> Persoon:
    """Write what the pipeline left of `persoonslijst`, and warn of its verstrekkingsbeperking (R1340).

    `nummer` tells the persons of one message apart. `regels` are further meldingen about this one.
    """
    communicatie_id = f"persoon{nummer}"
    if sleutels:
        beeld = _masked(beeld, sleutels)
    beeld = Voorkomen(beeld.waarden | {"communicatieID": communicatie_id}, beeld.delen)
    if persoonslijst and r1341_has_beperking(persoonslijst):
        regels = (*regels, "R1340")
    return Persoon(write_persoon(beeld), [Melding(regel, communicatie_id) for regel in regels], tuple(beeld.delen))


def _masked(beeld: Voorkomen, sleutels: Sleutels) -> Voorkomen:
    """A copy in which each person has its masked key, also where an onderzoek points at it."""
    masked = {beeld.waarden.get("objectSleutel"): sleutels.persoon}

    def mask(key: str) -> str:
        return masked.setdefault(key, sleutels.gerelateerde(key))

    delen = dict(beeld.delen)
    for tag, rows in beeld.delen.items():
        if tag in _ON_THE_WAY_TO_RELATED:
            delen[tag] = [packed.with_changed(role, _with_related_masked, mask) for role in rows]
    if ONDERZOEK.tag in delen:
        delen[ONDERZOEK.tag] = [
            each.rewrite(lambda _, row: _point_at_masked(row, masked), ONDERZOEK) for each in delen[ONDERZOEK.tag]
        ]
    return Voorkomen(beeld.waarden | {"objectSleutel": sleutels.persoon}, delen)


def _with_related_masked(owner: Voorkomen, mask: Callable[[str], str]) -> Voorkomen:
    """Copy a role or relatie, with a masked key for each person below it."""
    delen = dict(owner.delen)
    for tag, rows in owner.delen.items():
        if tag == "persoon":
            delen[tag] = [_with_key_masked(each, mask) for each in rows]
        elif tag in _ON_THE_WAY_TO_RELATED:
            delen[tag] = [_with_related_masked(each, mask) for each in rows]
    return Voorkomen(owner.waarden, delen)


def _with_key_masked(other: Voorkomen, mask: Callable[[str], str]) -> Voorkomen:
    if "objectSleutel" not in other.waarden:
        return other
    return Voorkomen(other.waarden | {"objectSleutel": mask(other.waarden["objectSleutel"])}, other.delen)


def _point_at_masked(gegeven: Voorkomen, masked: Mapping[str | None, str]) -> Voorkomen:
    key = gegeven.waarden.get("objectSleutelGegeven")
    if key in masked and key and may_be_about_persoon(gegeven.waarden):
        return Voorkomen(gegeven.waarden | {"objectSleutelGegeven": masked[key]})
    return gegeven


def new_referentienummer() -> str:
    return str(uuid.uuid4())


def fields(**values: object) -> bytes:
    """An element of text for each value that is not None."""
    texts = (f"<brp:{tag}>{escape(str(value))}</brp:{tag}>" for tag, value in values.items() if value is not None)
    return "".join(texts).encode()


def start(tag: str, **attributes: str | None) -> bytes:
    namespace = f' xmlns:brp="{NAMESPACE}"' if tag.startswith("lvg_") else ""
    text = "".join(f' brp:{name}="{escape(value)}"' for name, value in attributes.items() if value is not None)
    return f"<brp:{tag}{namespace}{text}>".encode()


def end(tag: str) -> bytes:
    return f"</brp:{tag}>".encode()


def element(tag: str, *content: bytes, **attributes: str | None) -> bytes:
    """An element with this content. Without content there is none (R1980)."""
    return b"".join([start(tag, **attributes), *content, end(tag)]) if any(content) else b""


def stuurgegevens(referentienummer: str, now: datetime, *, to: str | None = None, cross: str | None = None) -> bytes:
    """The head of a reply, with a cross reference (R1266), or of a message of our own, with a receiver (R1267)."""
    return element(
        "stuurgegevens",
        fields(
            zendendePartij="199903",
            zendendeSysteem="BRP",
            ontvangendePartij=to,
            referentienummer=referentienummer,
            crossReferentienummer=cross,
            tijdstipVerzending=datum.tijdstip(now),
        ),
    )


def _meldingen(meldingen: Sequence[Melding]) -> bytes:
    if not meldingen:
        return b""
    return element(
        "meldingen",
        *(
            element(
                "melding",
                fields(regelCode=melding.regel, soortNaam=melding.soort, melding=melding.tekst),
                objecttype="Melding",
                referentieID=melding.referentie,
            )
            for melding in meldingen
        ),
    )


def verwerking(meldingen: Sequence[Melding]) -> str:
    return "Foutief" if any(melding.soort == "Fout" for melding in meldingen) else "Geslaagd"


def reply(request: str, head: bytes, meldingen: Sequence[Melding], content: bytes) -> bytes:
    """The reply to the request of that name. `head` is its stuurgegevens."""
    result = verwerking(meldingen)
    niveau = "Fout" if result == "Foutief" else "Waarschuwing" if meldingen else "Geen"
    resultaat = element("resultaat", fields(verwerking=result, hoogsteMeldingsniveau=niveau))
    return element(request + "_R", head, resultaat, _meldingen(meldingen), content)


def handeling_on_request(soort: str, grant: Grant, now: datetime) -> Waarden:
    """What stands above a Volledigbericht that the partner's own request caused (R1350, R1982)."""
    categorie = "Synchronisatie" if soort == "Synchronisatie persoon" else "Actualisering"
    return dict(zip(HANDELING_HEAD, (soort, categorie, grant.partij.code, datum.tijdstip(now)), strict=True))


def verwerk_persoon(
    grant: Grant, soort: str, handeling: Waarden, personen: Sequence[Persoon], referentienummer: str, now: datetime
) -> bytes:
    """A Volledigbericht or a Mutatiebericht."""
    handeling = head_for(handeling, grant.rechten, datum.tijdstip(now))
    parameters = fields(
        soortSynchronisatie=soort,
        leveringsautorisatieIdentificatie=grant.leveringsautorisatie.id,
        dienstIdentificatie=grant.dienst.id,
    )
    synchronisatie = element(
        "synchronisatie",
        fields(**{tag: handeling[tag] for tag in HANDELING_HEAD}),
        element("bijgehoudenPersonen", *(each.xml for each in personen)),
        objecttype="AdministratieveHandeling",
        objectSleutel=handeling.get("objectSleutel"),
        verwerkingssoort="Toevoeging" if soort == "Mutatiebericht" else None,
    )
    return element(
        "lvg_synVerwerkPersoon",
        stuurgegevens(referentienummer, now, to=grant.partij.code),
        element("parameters", parameters),
        _meldingen([melding for each in personen for melding in each.meldingen]),
        synchronisatie,
    )


def geselecteerde_persoon(selected: Persoon) -> bytes:
    """One entry of a result set's `geselecteerdePersonen`."""
    return b"<brp:geselecteerdePersoon>%b%b</brp:geselecteerdePersoon>" % (_meldingen(selected.meldingen), selected.xml)

"""Which message, if any, a handeling causes for one dienst."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from berichten.autorisatie import Grant, SoortDienst
from berichten.base import InputError, datum
from berichten.catalogus import HANDELING, HANDELING_HEAD
from berichten.expressies import Context, Expressie, Usage, compile_expressie
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_erased
from berichten.regels import leverbaar, persoonsbeeld
from berichten.regels.persoonsbeeld import Verloop
from berichten.regels.regel import Reason

MUTATIEBERICHT, VOLLEDIGBERICHT = "Mutatiebericht", "Volledigbericht"
DIENSTEN = (SoortDienst.DOELBINDING, SoortDienst.AFNEMERINDICATIE, SoortDienst.ATTENDERING)


def require_deliverable(handeling: Voorkomen, source: object = None) -> None:
    if missing := [tag for tag in HANDELING_HEAD if tag not in handeling.waarden]:
        key = persoonsbeeld.sleutel(handeling)
        raise InputError(f"administratieve handeling {key} cannot be delivered: it has no {missing[0]}", source)


def require_deliverable_persoon(persoonslijst: Persoonslijst, source: object = None) -> Persoonslijst:
    """Give the person back, or raise an InputError if no message can be made of one of its handelingen."""
    for handeling in persoonslijst.rows(HANDELING.tag):
        require_deliverable(handeling, source)
    return persoonslijst


def is_deliverable(handeling: Voorkomen) -> bool:
    return all(tag in handeling.waarden for tag in HANDELING_HEAD)


class Wijziging:
    """One handeling on one person. Its persoonsbeelden are made once, for all diensten."""

    def __init__(self, persoonslijst: Persoonslijst, handeling: str, verloop: Verloop | None = None) -> None:
        self.persoonslijst, self._sleutel = persoonslijst, handeling
        self._verloop = verloop or Verloop(persoonslijst)
        found = self._verloop.handelingen[self._verloop.place(handeling)]
        require_deliverable(found)
        self._is_latest = found is self._verloop.handelingen[-1]
        self.handeling, self.acties = found.waarden, persoonsbeeld.acties_of(found)

    @cached_property
    def nieuw(self) -> Persoonslijst:
        return self._verloop.nieuw(self._sleutel)

    @cached_property
    def oud(self) -> Persoonslijst | None:
        return self._verloop.oud(self._sleutel, self.nieuw)

    @cached_property
    def short_nieuw(self) -> Persoonslijst:
        """`nieuw` with all its current rows, and little of its past. Its cost does not grow with the history."""
        return self._verloop.short_nieuw(self._sleutel)

    @cached_property
    def short_oud(self) -> Persoonslijst | None:
        return self._verloop.oud(self._sleutel, self.short_nieuw)

    @cached_property
    def known(self) -> defaultdict[datetime, dict[str, bool]]:
        """By the moment of testing, the results of attenderingscriteria and their parts. Many diensten share them."""
        return defaultdict(dict)

    def beelden(self, expressies: Iterable[Expressie]) -> tuple[Persoonslijst | None, Persoonslijst]:
        """Oud and nieuw, with as much of the past as these expressions can read."""
        # The short beelden are made at once. After the latest handeling, the whole ones cost only what is read.
        if not self._is_latest and all(each.reads_only_current for each in expressies):
            return self.short_oud, self.short_nieuw
        return self.oud, self.nieuw

    @property
    def usual_message(self) -> str:
        """The kind of message. What some handelingen from LO3 change cannot be told as a mutation (R1333, R1338)."""
        return VOLLEDIGBERICHT if self.handeling["soortNaam"] == "GBA - Bijhouding overig" else MUTATIEBERICHT


class Verschil(Wijziging):
    """A step to how a person is now that is not told handeling by handeling. `handeling` only heads its message."""

    def __init__(self, persoonslijst: Persoonslijst, oud: Persoonslijst | None, handeling: Waarden) -> None:
        self.persoonslijst = self.nieuw = self.short_nieuw = persoonslijst
        self.oud = self.short_oud = oud
        self.handeling, self.acties, self._is_latest = handeling, frozenset(), True

    @property
    def usual_message(self) -> str:
        return VOLLEDIGBERICHT


class Besluit(NamedTuple):
    """The decision to send a message: its kind, and the warnings that go with it."""

    soort: str
    meldingen: tuple[str, ...] = ()
    aanvang_materiele_periode: str | None = None
    places_indicatie: bool = False
    is_update: bool = False
    """Whether the message builds on the person as it was just before."""

    @property
    def is_notice_of_bar(self) -> bool:
        """Whether the person has just barred the partij, which hears that once, with only who it is (R2586)."""
        return "R2586" in self.meldingen

    @property
    def leaves_population(self) -> bool:
        """Whether the person has just left the population of a doelbinding (R1316)."""
        return "R1316" in self.meldingen

    def afresh(self) -> "Besluit":
        """Decide to send the whole person in place of a change. The notice of a bar stays as it is."""
        return self if self.is_notice_of_bar else self._replace(soort=VOLLEDIGBERICHT, is_update=False)


def is_hidden(persoonslijst: Persoonslijst, grant: Grant) -> bool:
    """Tell whether the person is withdrawn or has barred this partij, so that it hears of no changes."""
    return bool(leverbaar.r1538_r1539_exists(persoonslijst)) or leverbaar.r1342_is_barred(persoonslijst, grant.partij)


def besluit(wijziging: Wijziging, grant: Grant, indicatie: Waarden | None, now: datetime) -> Besluit | Reason:
    """Decide which message to send, or give the reason for silence.

    `indicatie` is the partner's afnemerindicatie, if it has one.
    """
    if reason := _r1539_withdrawn(wijziging, grant):
        return reason
    if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE:
        return _r1338_afnemerindicatie(wijziging, grant, indicatie, now)
    # A load can bring several handelingen at once, and a beperking in a later one counts for all of them.
    if any(leverbaar.r1342_is_barred(each, grant.partij) for each in (wijziging.short_nieuw, wijziging.persoonslijst)):
        return leverbaar.R1983
    if grant.dienst.soort is SoortDienst.DOELBINDING:
        return _doelbinding(wijziging, grant, now)
    return _r1334_attendering(wijziging, grant, indicatie, now)


def _r1539_withdrawn(wijziging: Wijziging, grant: Grant) -> Reason | None:
    """Give the reason for silence about a withdrawn person, if there is one.

    Those who follow a person get each handeling up to the one that withdraws it as wrong, unless it is erased.
    """
    if is_erased(wijziging.persoonslijst):
        return Reason("R1539", "the persoonslijst has been erased")
    reason = leverbaar.r1538_r1539_exists(wijziging.short_nieuw)
    if reason and reason.regel == "R1539" and grant.dienst.soort is not SoortDienst.ATTENDERING:
        return reason if wijziging.short_oud is None or _aard(wijziging.short_oud) == "F" else None
    return reason


def _aard(persoonslijst: Persoonslijst) -> str | None:
    return persoonslijst.current("bijhouding").get("nadereBijhoudingsaardCode")


def _is_inside(beeld: Persoonslijst | None, grant: Grant, now: datetime) -> bool:
    return beeld is not None and not leverbaar.r2059_outside(Context(now, persoon=beeld), grant)


def _doelbinding(wijziging: Wijziging, grant: Grant, now: datetime) -> Besluit | Reason:
    oud, nieuw = wijziging.beelden(grant.populatiebeperking)
    is_inside = _is_inside(nieuw, grant, now)
    if _is_inside(oud, grant, now):
        return Besluit(wijziging.usual_message, () if is_inside else ("R1316",), is_update=True)  # R1333
    if is_inside and not leverbaar.r1538_r1539_exists(wijziging.short_nieuw):
        return Besluit(VOLLEDIGBERICHT)  # R1348
    reason = Reason("R1333", "the person is outside the totale populatiebeperking, before and after")
    return leverbaar.Unmet.of(reason, grant.populatiebeperking, Context(now, persoon=nieuw))


def r1314_has_run_out(indicatie: Waarden, wijziging: Wijziging) -> bool:
    day = datum.systeemdatum(datetime.fromisoformat(wijziging.handeling["tijdstipRegistratie"]))
    return indicatie.get("datumEindeVolgen", datum.ETERNITY) <= day.isoformat()


def _r1338_afnemerindicatie(
    wijziging: Wijziging, grant: Grant, indicatie: Waarden | None, now: datetime
) -> Besluit | Reason:
    if indicatie is None:
        return Reason("R1338", "the partij has no afnemerindicatie on this person")
    if r1314_has_run_out(indicatie, wijziging):
        return Reason("R1314", "the handeling is not before the afnemerindicatie's datum einde volgen")
    if leverbaar.r1342_is_barred(wijziging.short_nieuw, grant.partij):
        if wijziging.short_oud is None or leverbaar.r1342_is_barred(wijziging.short_oud, grant.partij):
            return leverbaar.R1983  # R2589
        return Besluit(MUTATIEBERICHT, ("R2586",), is_update=True)  # R1343
    if leverbaar.r1342_is_barred(wijziging.persoonslijst, grant.partij):
        return leverbaar.R1983
    _, nieuw = wijziging.beelden(grant.populatiebeperking)
    meldingen = () if _is_inside(nieuw, grant, now) else ("R1315",)
    return Besluit(wijziging.usual_message, meldingen, indicatie.get("datumAanvangMaterielePeriode"), is_update=True)


def _r1334_attendering(
    wijziging: Wijziging, grant: Grant, indicatie: Waarden | None, now: datetime
) -> Besluit | Reason:
    places = grant.dienst.effect_afnemerindicaties == "Plaatsing"  # R1335
    if places and indicatie is not None:
        return Reason("R1352", "the partij already follows this person")
    _, nieuw = wijziging.beelden(grant.populatiebeperking)
    if reason := leverbaar.r2059_outside(Context(now, persoon=nieuw), grant):
        return reason
    if not r1334_meets_criterium(wijziging, grant, now):
        criterium, context = _criterium(wijziging, grant, now)
        return leverbaar.Unmet.of(Reason("R1334", "the attenderingscriterium is not WAAR"), [criterium], context)
    return Besluit(VOLLEDIGBERICHT, places_indicatie=places)


def r1334_meets_criterium(wijziging: Wijziging, grant: Grant, now: datetime) -> bool:
    """Tell whether the change meets the attenderingscriterium of this grant's dienst."""
    text, known = str(grant.dienst.attenderingscriterium), wijziging.known[now]
    if text not in known:
        criterium, context = _criterium(wijziging, grant, now)
        known[text] = leverbaar.all_waar([criterium], context, grant)
    return known[text]


def _criterium(wijziging: Wijziging, grant: Grant, now: datetime) -> tuple[Expressie, Context]:
    assert grant.dienst.attenderingscriterium is not None
    criterium = compile_expressie(grant.dienst.attenderingscriterium, Usage.ATTENDERING)
    oud, nieuw = wijziging.beelden([criterium])
    return criterium, Context(now, oud=oud, nieuw=nieuw, known=wijziging.known[now])

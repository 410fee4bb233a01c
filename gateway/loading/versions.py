"""What two lists of one person say about which is the newer, by their versions and their dates alone."""

from collections.abc import Iterator
from datetime import datetime
from enum import Enum, auto

from berichten.base import NEDERLAND
from berichten.lo3 import Lijst, only
from berichten.persoon import Persoonslijst
from gateway.store.lo3 import StoredLijst

Version = tuple[str, str]
"""The datumtijdstempel 07.80.20 and the versienummer 07.80.10. Each is empty if it is not known."""
NO_VERSION = ("", "")

_WITH_ONE_STACK = ("c01", "c02", "c03", "c08")
_DATES_OF_A_CHANGE = ("e8020", "e8610", "e8510", "e1030")
_LAST_MOMENT = "9999-12-31T00:00:00.000Z"
"""The last tijdstip that is converted. A later one may not exist in Dutch time."""


class Order(Enum):
    """How an incoming list stands to the stored one."""

    LATER = auto()
    """The incoming version is higher."""
    EARLIER = auto()
    """The incoming version is lower, or the stored list has been changed since that version."""
    RECORDED_EARLIER = auto()
    """No version decides, but its dates of registration are earlier."""
    GOES_BACK = auto()
    """No version decides, and it would undo something that the stored list shows to have happened."""
    PART = auto()
    """The incoming list is a cut-down copy of the stored one."""
    ALIKE = auto()
    """Both lists have the same current values."""
    UNKNOWN = auto()


def version_of(lijst: Lijst) -> Version:
    stamp, number = (only(lijst, "c07").get(element, "") for element in ("e8020", "e8010"))
    return stamp if stamp.strip("0") else "", number


def latest_version(stored: StoredLijst) -> Version:
    """The version that a stored list has now, or else the last one that it had."""
    own = version_of(stored.lijst)
    return stored.version if own == NO_VERSION else own


def stamp_of(tijdstip: str | None) -> str:
    """A tijdstip as LO3 writes a datumtijdstempel: 17 digits, in Dutch time."""
    moment = tijdstip and datetime.fromisoformat(min(tijdstip, _LAST_MOMENT)).astimezone(NEDERLAND)
    return f"{moment:%Y%m%d%H%M%S%f}"[:17] if moment else ""


def step(first: Version, second: Version) -> int | None:
    """Give 1 if the second version is the later, -1 if the earlier, 0 if equal, and None if they share no part."""
    comparable = [(one, other) for one, other in zip(first, second, strict=True) if one and other]
    if not comparable:
        return None
    return next((1 if other > one else -1 for one, other in comparable if one != other), 0)


def of_lijsten(stored: StoredLijst, incoming: Lijst, *, is_sent_to_replace: bool) -> Order:
    """Compare two LO3 lists. A list that is sent to replace what we had is never taken for a cut-down copy."""
    change = step(latest_version(stored), version_of(incoming))
    if change:
        return _BY_STEP[change]
    if change == 0 and stored.is_past_version:
        return Order.GOES_BACK if is_sent_to_replace else Order.EARLIER
    if change is None and _was_recorded_earlier(incoming, stored.lijst):
        return Order.RECORDED_EARLIER
    ours, theirs = set(_values(stored.lijst)), set(_values(incoming))
    if ours == theirs:
        return Order.ALIKE
    is_cut_down = theirs < ours and {name for _, name, _ in theirs} < {name for _, name, _ in ours}
    if is_cut_down and version_of(stored.lijst) != NO_VERSION and (change == 0 or not is_sent_to_replace):
        return Order.PART
    return Order.GOES_BACK if _goes_back(stored.lijst, incoming) else Order.UNKNOWN


def of_personen(stored: Persoonslijst, incoming: Persoonslijst) -> Order:
    """Compare two persons that came as BRP0200."""
    ours, theirs = stored.laatste_wijziging or "", incoming.laatste_wijziging or ""
    if ours != theirs:
        return Order.LATER if theirs > ours else Order.EARLIER
    if stored.delen == incoming.delen:
        return Order.ALIKE
    # A filtered message has the version of the whole person, so loading one would wipe out what it leaves out.
    their_size, our_size = (sum(len(row.waarden) for row in each.flatten()) for each in (incoming, stored))
    return Order.PART if their_size < our_size else Order.UNKNOWN


def of_lijst_after_persoon(stored: Persoonslijst, incoming: Lijst) -> Order:
    """Compare an incoming LO3 list with a person that came as BRP0200."""
    return _BY_STEP[step((stamp_of(stored.laatste_wijziging), ""), version_of(incoming))]


def of_persoon_after_lijst(stored: StoredLijst, changed_here: str | None, incoming: Persoonslijst) -> Order:
    """Compare an incoming BRP0200 person with an LO3 list, which the gateway last changed at `changed_here`."""
    stamp = stamp_of(incoming.laatste_wijziging)
    order = _BY_STEP[step(latest_version(stored), (stamp, ""))]
    if order is Order.EARLIER:
        return order
    if any(stamp[:8] < value[:8] for _, name, value in _values(stored.lijst) if name in _DATES_OF_A_CHANGE):
        return Order.RECORDED_EARLIER
    return Order.GOES_BACK if stored.is_past_version and stamp < stamp_of(changed_here) else order


def of_cut_down(lijst: StoredLijst | None, stored: Persoonslijst, incoming: Version) -> Order:
    """Compare a list of which only the version and the bar are left with a stored person of either format."""
    change = step(latest_version(lijst) if lijst else (stamp_of(stored.laatste_wijziging), ""), incoming)
    return Order.PART if change == 0 else _BY_STEP[change]


_BY_STEP = {1: Order.LATER, -1: Order.EARLIER, 0: Order.UNKNOWN, None: Order.UNKNOWN}


def _was_recorded_earlier(one: Lijst, other: Lijst) -> bool:
    """Compare the dates of registration, 86.10, which no correction can put back."""
    dates = [[only(each, categorie).get("e8610", "") for each in (one, other)] for categorie in _WITH_ONE_STACK]
    known = [(ours, theirs) for ours, theirs in dates if ours.strip("0") and theirs.strip("0")]
    return any(ours < theirs for ours, theirs in known) and not any(ours > theirs for ours, theirs in known)


def _goes_back(stored: Lijst, incoming: Lijst) -> bool:
    """Whether a list brings back a former name or address, or lacks the stored list's death or withdrawal."""
    for categorie in _WITH_ONE_STACK:
        ours, theirs = only(stored, categorie), only(incoming, categorie)
        given = {name: value for name, value in theirs.items() if name != "historie"}.items()
        if not given <= ours.items() and any(given <= row.items() for row in ours.get("historie", ())):
            return True
    moved_in, claimed = (only(each, "c08").get("e1030", "") for each in (stored, incoming))
    return bool("" < claimed < moved_in) or (_has_ended(stored) and not _has_ended(incoming))


def _has_ended(lijst: Lijst) -> bool:
    return "e0810" in only(lijst, "c06") or only(lijst, "c07").get("e6720") in ("O", "F", "W")


def _values(lijst: Lijst) -> Iterator[tuple[str, str, str]]:
    """The category, element and value of all that is in the current rows."""
    for categorie, stacks in lijst.items():
        for row in stacks:
            yield from ((categorie, name, value) for name, value in row.items() if name.startswith("e") and value)

"""Which of two versions of one person is the newer, and whether a message has come before."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from berichten.lo3 import Bericht, Lijst
from berichten.persoon import Persoonslijst
from berichten.regels import r1341_has_beperking
from gateway.loading.outcome import Outcome
from gateway.store.lo3 import Kept

NO_VERSION = ("", "")
_WITH_ONE_STACK = ("c01", "c02", "c03", "c08")
_DATES_OF_A_CHANGE = ("e8020", "e8610", "e8510", "e1030")


def why_not_persoonslijst(stored: Persoonslijst, incoming: Persoonslijst) -> Outcome | None:
    """Why a BRP0200 person does not replace the stored one, or None if it does."""
    if (incoming.laatste_wijziging or "") < (stored.laatste_wijziging or ""):
        return Outcome.OLDER
    if _content(incoming) == _content(stored):
        return Outcome.SAME
    # A filtered message has the version of the whole person, so loading one would wipe out what it leaves out.
    if incoming.laatste_wijziging == stored.laatste_wijziging and _size(incoming) < _size(stored):
        return Outcome.PARTIAL
    return None


def _content(persoonslijst: Persoonslijst) -> object:
    return persoonslijst.waarden.get("soortCode"), dict(persoonslijst.delen)


def _size(persoonslijst: Persoonslijst) -> int:
    return sum(len(row.waarden) for row in persoonslijst.flatten())


def version_of(lijst: Lijst) -> tuple[str, str]:
    """The datumtijdstempel 07.80.20 and the versienummer 07.80.10. Each is empty if the list lacks it."""
    row = next(iter(lijst.get("c07", ())), {})
    stamp, number = (row.get(element, "") for element in ("e8020", "e8010"))
    return stamp if stamp.strip("0") else "", number


def _order(ours: tuple[str, str], theirs: tuple[str, str]) -> int | None:
    """Above zero if `theirs` is the later version, below if the earlier. None if they cannot be compared."""
    comparable = [(one, other) for one, other in zip(ours, theirs, strict=True) if one and other]
    if not comparable:
        return None
    return next(((other > one) - (other < one) for one, other in comparable if one != other), 0)


def why_not_lijst(stored: Kept, incoming: Kept, *, is_resend: bool) -> Outcome | None:
    """Why a whole LO3 list does not replace the stored one, or None if it does.

    `is_resend` says that the register has sent it just now, so that it is no old file that is loaded again.
    """
    order = _order(stored.version, incoming.version)
    if incoming.whole == stored.whole and not is_resend:
        return Outcome.SAME if incoming.lijst == stored.lijst else Outcome.OLDER
    if order is not None:
        after_changes = _order(version_of(stored.lijst), incoming.version) or 0
        if order < 0 or after_changes < 0 or (order == 0 and stored.is_past_version):
            return Outcome.OLDER
        return Outcome.PARTIAL if order == 0 and _is_part_of(incoming.lijst, stored.lijst) else None
    # Without a version the last to arrive is the newest, unless the lists themselves show otherwise.
    if _was_recorded_earlier(incoming.lijst, stored.lijst):
        return Outcome.OLDER
    is_cut_down = version_of(stored.lijst) != NO_VERSION and _is_part_of(incoming.lijst, stored.lijst)
    return Outcome.PARTIAL if is_cut_down and not is_resend else None


def precedes(lijst: Lijst, stored: Persoonslijst) -> bool:
    """Whether an LO3 list dates from a day before the last change of a person that came as BRP0200."""
    stamp, _ = version_of(lijst)
    return bool(stamp) and stamp[:8] < _day_of(stored)


def succeeds(incoming: Persoonslijst, kept: Kept, stored: Persoonslijst) -> bool:
    """Whether a BRP0200 person is later than an LO3 list, by that list's own dates and not by when we received it."""
    if kept.is_past_version:  # A message since may have had no date.
        return False
    day, stamp = _day_of(incoming), kept.version[0][:8]
    if stamp and day != stamp:
        return day > stamp
    # Nothing proves the order. The last to arrive counts, unless the list has a later date or would lose a bar.
    dates = (value[:8] for _, name, value in _values(kept.lijst) if name in _DATES_OF_A_CHANGE)
    return day >= max(dates, default="") and not r1341_has_beperking(stored)


def _day_of(persoonslijst: Persoonslijst) -> str:
    """Of its last change, as LO3 writes a date."""
    return (persoonslijst.laatste_wijziging or "")[:10].replace("-", "")


def _was_recorded_earlier(one: Lijst, other: Lijst) -> bool:
    """By the datum van opneming 86.10, which no correction can put back."""
    rows = [(one[c][0], other[c][0]) for c in _WITH_ONE_STACK if one.get(c) and other.get(c)]
    dates = [(ours.get("e8610", ""), theirs.get("e8610", "")) for ours, theirs in rows]
    known = [(ours, theirs) for ours, theirs in dates if ours.strip("0") and theirs.strip("0")]
    return any(ours < theirs for ours, theirs in known) and not any(ours > theirs for ours, theirs in known)


def _values(lijst: Lijst) -> Iterator[tuple[str, str, str]]:
    """The category, element and value of all that is in the current rows."""
    for categorie, stacks in lijst.items():
        if categorie.startswith("c"):
            for row in stacks:
                yield from ((categorie, name, value) for name, value in row.items() if name.startswith("e") and value)


def _is_part_of(one: Lijst, other: Lijst) -> bool:
    """It has the same current values, but lacks elements that the other has throughout."""
    ours, theirs = set(_values(one)), set(_values(other))
    return ours < theirs and {name for _, name, _ in ours} < {name for _, name, _ in theirs}


def has_later_version(change: Bericht, lijst: Lijst) -> bool:
    return (_order(version_of(lijst), version_of(change.lijst)) or 0) > 0


def has_later_date(change: Bericht, lijst: Lijst) -> bool:
    """Whether a change says that it happened after all that the list has in those categories."""
    ours = [each for each in _values(lijst) if each[0] in change.lijst]
    theirs = list(_values(change.lijst))
    for element in _DATES_OF_A_CHANGE:
        known, new = (max((v for _, name, v in side if name == element), default="") for side in (ours, theirs))
        if known and new and known != new:
            return new > known
    return False


Among = Callable[[Sequence[bytes]], tuple[list[bytes], int]]
"""Those messages of a load that have one of these fingerprints, in order, and how many come before the one in hand."""


def is_repeat(fingerprint: bytes, trail: Sequence[bytes], among: Among | None) -> bool:
    """Whether a message is the last that came for its person, or the load repeats all that came from there on.

    Having come before is not enough: a value can change, change back, and change again by an equal message.
    """
    if fingerprint not in trail:
        return False
    if fingerprint == trail[-1]:
        return True
    if among is None:
        return False
    found, before = among(trail)
    trail, offered, reach = _once_each(trail), _once_each(found), len(_once_each(found[: before + 1]))
    return any(trail[-count:] == offered[:count] for count in range(reach, len(offered) + 1))


def _once_each(fingerprints: Sequence[bytes]) -> list[bytes]:
    """Without those that come twice in a row."""
    return [fingerprint for fingerprint, _ in groupby(fingerprints)]

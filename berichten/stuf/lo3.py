"""Puts the facts of an LO3 list back in the rows that lost them, so that StUF says what the list says.

This comes after the pipeline, so it sees only what the partner may see. A fact that is no part of any row, such as the
gezag, is read where it is needed, in `derived.py`.
"""

from collections.abc import Sequence

from berichten.catalogus import LO3_NATIONALITEIT, LO3_VERBLIJFPLAATS, PERSOON, STAATLOOS, Part
from berichten.persoon import Voorkomen, Waarden, is_current, packed
from berichten.pipeline import Plan
from berichten.stuf.source import AANVANG, EINDE

_ADRES, _NATIONALITEIT, _PARTNER = (PERSOON.child[tag] for tag in ("adres", "nationaliteit", "partner"))
_CODE = "nationaliteitCode"
_OF_THE_END = (EINDE, "redenVerliesCode")
_OPEN = "~"  # Sorts after every date.


def as_listed(beeld: Voorkomen, plan: Plan) -> Voorkomen:
    """Give a filtered person with the addresses, nationalities and marriages as the list has them."""
    beeld = packed.all_opened(beeld)  # StUF finds what is in onderzoek by the `id` of a row.
    changed = {
        _ADRES.tag: _adressen(beeld),
        _NATIONALITEIT.tag: _nationaliteiten(beeld),
        _PARTNER.tag: [_as_partner(role, plan) for role in beeld.rows(_PARTNER.tag)],
    }
    return Voorkomen(beeld.waarden, {**beeld.delen, **{tag: rows for tag, rows in changed.items() if rows}})


def _first(owner: Voorkomen, tag: str) -> Waarden:
    return next((row.waarden for row in owner.rows(tag)), {})


def _adressen(beeld: Voorkomen) -> Sequence[Voorkomen]:
    """Give the addresses, of which the present one says which of its names are unknown."""
    fact = _first(beeld, LO3_VERBLIJFPLAATS.tag)
    unknown = {tag: fact[tag] for tag in _ADRES.own_tags if tag in fact}
    return [Voorkomen(unknown | row.waarden) if is_current(row.waarden) else row for row in beeld.rows(_ADRES.tag)]


def _nationaliteiten(beeld: Voorkomen) -> list[Voorkomen]:
    """Give one row for each period in which the person had a nationality. Being stateless counts as one, as in LO3."""
    stateless = [row.waarden | {_CODE: STAATLOOS} for row in beeld.rows("staatloos") if "waarde" in row.waarden]
    periods = [row.waarden for row in beeld.rows(LO3_NATIONALITEIT.tag) if _CODE in row.waarden]
    found, used = [], []
    for row in (*(each.waarden for each in beeld.rows(_NATIONALITEIT.tag)), *stateless):
        period = _period_of(row, periods)
        if period is None:
            found.append(Voorkomen(row))
        elif period not in used:  # The latest row comes first, and stands for the whole period.
            used.append(period)
            own = {tag: value for tag, value in row.items() if tag not in _OF_THE_END}
            listed = {tag: period[tag] for tag in (AANVANG, "redenVerkrijgingCode", *_OF_THE_END) if tag in period}
            found.append(Voorkomen(own | listed))
    return found


def _period_of(row: Waarden, periods: Sequence[Waarden]) -> Waarden | None:
    """Give the first period of this row's nationality that lasts at least as long as the row."""
    same = [each for each in periods if each[_CODE] == row.get(_CODE)]
    lasting = [each for each in same if each.get(EINDE, _OPEN) >= row.get(EINDE, _OPEN)]
    return min(lasting, key=lambda each: each.get(EINDE, _OPEN), default=None)


def _as_partner(role: Voorkomen, plan: Plan) -> Voorkomen:
    delen = {tag: [_verbintenis(_PARTNER.child[tag], each, plan) for each in rows] for tag, rows in role.delen.items()}
    return Voorkomen(role.waarden, delen)


def _verbintenis(part: Part, verbintenis: Voorkomen, plan: Plan) -> Voorkomen:
    """Give a marriage or partnership that has an end only if the list gives one. The person's own death is none."""
    relatie, fact = part.child["relatie"], _first(verbintenis, "lo3Relatie")
    if not fact:
        return verbintenis
    replaced = [tag for tag in relatie.own_tags if "Einde" in tag and plan.shows(part.child["lo3Relatie"], tag)]
    own = {tag: value for tag, value in _first(verbintenis, relatie.tag).items() if tag not in replaced}
    latest = Voorkomen(own | {tag: fact[tag] for tag in relatie.own_tags if tag in fact})
    return verbintenis.with_rows(relatie, [latest, *verbintenis.rows(relatie.tag)[1:]])

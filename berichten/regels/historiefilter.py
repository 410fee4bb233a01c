"""The history filter: which rows were known, and valid, at the peilmomenten. It picks rows and does not rewind them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property, lru_cache

from berichten.autorisatie import Historievorm
from berichten.base import Cause, datum
from berichten.catalogus import Historie, Part
from berichten.persoon import Voorkomen
from berichten.regels.regel import ValueRule, rows_where

_REGEL = {Historievorm.GEEN: "R2224", Historievorm.MATERIEEL: "R2225", Historievorm.MATERIEEL_FORMEEL: "R2226"}


@dataclass(frozen=True)
class Historiefilter:
    vorm: Historievorm
    materieel: date
    formeel: datetime
    actueel: bool = False
    """R2262: a row whose end is partly unknown counts as over as soon as it may be."""

    @classmethod
    def of(
        cls,
        now: datetime,
        vorm: Historievorm | str | None = None,
        materieel: date | None = None,
        formeel: datetime | None = None,
    ) -> "Historiefilter | None":
        """Make the filter for a request, or none if it has no parameter (R2609, R2401).

        With any parameter, the others default to Geen, today and now.
        """
        if not (vorm or materieel or formeel):
            return None
        return cls(Historievorm(vorm or Historievorm.GEEN), materieel or datum.systeemdatum(now), formeel or now)

    def rules(self, part: Part) -> Iterator[ValueRule]:
        if part.groep:
            yield from self._known
        if part.historie is Historie.MATERIEEL:
            yield from _valid(self.vorm, self.materieel, self.actueel)
        if part.materieel_aspect:
            yield self._r2786_materieel_aspect(part.materieel_aspect)

    @cached_property
    def _known(self) -> list[ValueRule]:
        """R2224-R2226: registered by the formal peilmoment and, except under MaterieelFormeel, not lapsed by then."""
        regel, moment = _REGEL[self.vorm], datum.tijdstip(self.formeel)
        text = Cause(
            "historie.later",
            "registered after peilmoment formeel {moment}",
            "geregistreerd na het formele peilmoment",
            moment=moment,
        )
        rules = [rows_where("tijdstipRegistratie", regel, text, lambda registratie: registratie > moment)]
        if self.vorm is not Historievorm.MATERIEEL_FORMEEL:
            text = Cause(
                "historie.lapsed",
                "lapsed by peilmoment formeel {moment}, under historievorm {vorm}",
                "op het formele peilmoment al vervallen",
                moment=moment,
                vorm=self.vorm,
            )
            rules.append(rows_where("tijdstipVerval", regel, text, lambda verval: verval <= moment))
        return rules

    def _r2786_materieel_aspect(self, tag: str) -> ValueRule:
        day = self.materieel.isoformat()
        return rows_where(tag, "R2786", f"its {tag} lies after peilmoment materieel {day}", lambda value: value > day)


@lru_cache(maxsize=64)  # Most requests are about today.
def _valid(vorm: Historievorm, materieel: date, actueel: bool) -> tuple[ValueRule, ...]:
    """R2129: begun by the material peilmoment and, under Geen, not ended. What may be valid counts (R1283)."""
    regel, day = _REGEL[vorm], materieel.isoformat()
    text: str = Cause(
        "historie.not_begun",
        "begins after peilmoment materieel {day}",
        "begint na het materiële peilmoment",
        day=day,
    )
    rules = [rows_where("datumAanvangGeldigheid", regel, text, lambda aanvang: aanvang > day)]
    if vorm is Historievorm.GEEN:
        text = Cause(
            "historie.ended",
            "ended by peilmoment materieel {day}, under historievorm Geen",
            "op het materiële peilmoment al beëindigd",
            day=day,
        )
        rules.append(rows_where("datumEindeGeldigheid", regel, text, lambda einde: ended_by(einde, day)))
    if actueel:
        text = "it may have ended, and a zoekresultaat holds current data only"
        rules.append(rows_where("datumEindeGeldigheid", "R2262", text, lambda einde: einde <= day))
    return tuple(rules)


def ended_by(einde: str | None, day: str) -> bool:
    """Tell whether a period is certainly over on `day`. Its end date is not part of it."""
    return einde is not None and datum.latest(einde) <= day


def precedes_brp(formeel: datetime, persoonslijst: Voorkomen) -> bool:
    """Tell whether a moment lies before the person's last change in the GBA (R2300, R2723).

    Formal history from before then cannot be trusted.
    """
    last = persoonslijst.current("afgeleidAdministratief").get("tijdstipLaatsteWijzigingGBASystematiek", "")
    return datum.tijdstip(formeel) < last

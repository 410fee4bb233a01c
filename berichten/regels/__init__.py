"""The rules, each under its number. `berichten.pipeline` says in which order they apply."""

from berichten.regels import afnemerindicatie, leverbaar, levering, persoonsbeeld
from berichten.regels.alias import head_for, r2062_alias
from berichten.regels.attributen import ATTRIBUTE_RULES
from berichten.regels.historiefilter import Historiefilter, ended_by, precedes_brp
from berichten.regels.leverbaar import R1983, r1341_has_beperking
from berichten.regels.levering import (
    MUTATIEBERICHT,
    VOLLEDIGBERICHT,
    Besluit,
    Wijziging,
    r1314_has_run_out,
    require_deliverable,
    require_deliverable_persoon,
)
from berichten.regels.persoonsbeeld import acties_of, r2185_actie_verval
from berichten.regels.regel import ANY_BUNDEL, Reason, RowRule, Trace, ValueRule, Withheld, about, select
from berichten.regels.rows import ROW_RULES, TOUCHED, r1328_pre_relatie, r1544_materiele_periode

__all__ = [
    "ANY_BUNDEL",
    "ATTRIBUTE_RULES",
    "MUTATIEBERICHT",
    "R1983",
    "ROW_RULES",
    "TOUCHED",
    "VOLLEDIGBERICHT",
    "Besluit",
    "Historiefilter",
    "Reason",
    "RowRule",
    "Trace",
    "ValueRule",
    "Wijziging",
    "Withheld",
    "about",
    "acties_of",
    "afnemerindicatie",
    "ended_by",
    "head_for",
    "leverbaar",
    "levering",
    "persoonsbeeld",
    "precedes_brp",
    "r1314_has_run_out",
    "r1328_pre_relatie",
    "r1341_has_beperking",
    "r1544_materiele_periode",
    "r2062_alias",
    "r2185_actie_verval",
    "require_deliverable",
    "require_deliverable_persoon",
    "select",
]

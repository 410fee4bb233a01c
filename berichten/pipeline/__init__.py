"""Cuts a full person down to what one partner may see. `steps` gives the order of the rules."""

from berichten.pipeline import uitleg
from berichten.pipeline.beknopt import bsns_of
from berichten.pipeline.comparison import Change, Setting, changes, count_persons
from berichten.pipeline.mutatie import IDENTIFYING
from berichten.pipeline.onderzoek import may_be_about_persoon, shown_under_onderzoek, subjects
from berichten.pipeline.overview import BundelOverzicht, Overzicht, Visible, overzicht
from berichten.pipeline.plan import ALL_PARTS, Plan
from berichten.pipeline.steps import Pipeline
from berichten.pipeline.uitleg import Report, Uitleg, uitleggen

__all__ = [
    "ALL_PARTS",
    "IDENTIFYING",
    "BundelOverzicht",
    "Change",
    "Overzicht",
    "Pipeline",
    "Plan",
    "Report",
    "Setting",
    "Uitleg",
    "Visible",
    "bsns_of",
    "changes",
    "count_persons",
    "may_be_about_persoon",
    "overzicht",
    "shown_under_onderzoek",
    "subjects",
    "uitleg",
    "uitleggen",
]

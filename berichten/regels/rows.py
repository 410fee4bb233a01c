"""The authorisation filter for rows. Each rule looks at a part once, and gives a test for its rows if it applies."""

from collections.abc import Iterator, Sequence

from berichten.autorisatie import Rechten, Vorm
from berichten.base import datum
from berichten.catalogus import AFNEMERINDICATIE, ONDERZOEK, Historie, Part
from berichten.persoon import TBV_MUTATIES, Voorkomen, Waarden, is_lapsed
from berichten.regels.historiefilter import ended_by
from berichten.regels.regel import Reason, RowRule, ValueRule, row_rule, rows_where, rows_with

TOUCHED = ("Toevoeging", "Wijziging", "Verval")
_R1328 = Reason("R1328", "it was over before the relatie began, and the rol is Afnemer")


def r1353_tbv_mutaties(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    if not vorm.mutatiebericht:
        yield rows_with(TBV_MUTATIES, "R1353", "it exists only for the sake of Mutatieberichten")


def r1546_lapsed(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    if vorm.mutatiebericht:
        text = "lapsed, but not in this handeling"
        yield row_rule("R1546", text, lambda w: is_lapsed(w) and w.get("verwerkingssoort") not in TOUCHED)
    elif part.groep not in rechten.formele_historie:
        text = f"lapsed, and bundel {rechten.bundel} has no formele_historie"
        yield rows_with("tijdstipVerval", "R1546", text)
    elif rechten.excludes(part, "tijdstipVerval"):
        text = f"lapsed, and a ! in bundel {rechten.bundel} excludes the attribute that tells so"
        yield rows_with("tijdstipVerval", "R1546", text)


def r1349_ended(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    if part.historie is Historie.MATERIEEL and part.groep not in rechten.materiele_historie:
        text = f"ended, and bundel {rechten.bundel} has no materiele_historie"
        yield rows_with("datumEindeGeldigheid", "R1349", text)
    elif rechten.excludes(part, "datumEindeGeldigheid"):
        text = f"ended, and a ! in bundel {rechten.bundel} excludes the attribute that tells so"
        yield rows_with("datumEindeGeldigheid", "R1349", text)


def r2195_geheim(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    if part is AFNEMERINDICATIE:
        text, geheim = "its leveringsautorisatie has protocolleringsniveau Geheim", rechten.geheime_autorisaties
        yield row_rule("R2195", text, lambda w: str(int(w.get("leveringsautorisatieIdentificatie", -1))) in geheim)


def r2298_emigratie(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    if vorm.beknopt and part.tag == "migratie":
        yield row_rule("R2298", "a zoekresultaat shows only an emigratie", lambda w: w.get("soortCode") != "E")


def only_opschorting(part: Part, rechten: Rechten, vorm: Vorm) -> Iterator[RowRule]:
    """Withhold the bijhouding of a list that is kept up: a new row of it would tell of a move to another gemeente."""
    if rechten.only_opschorting and part.tag == "bijhouding":
        text = f"it is no opschorting, and bundel {rechten.bundel} has nothing else of the bijhouding"
        yield row_rule("R1975", text, _is_kept_up)


def _is_kept_up(bijhouding: Waarden) -> bool:
    """Tell whether a row of the bijhouding is no opschorting.

    The conversion gives an ended row the unknown aard, because LO3 has no history of the opschorting.
    """
    aard = bijhouding.get("nadereBijhoudingsaardCode")
    return aard == "A" or (aard == "?" and "datumEindeGeldigheid" in bijhouding)


ROW_RULES = (r1353_tbv_mutaties, r1546_lapsed, r1349_ended, r2195_geheim, r2298_emigratie, only_opschorting)


def r1544_materiele_periode(part: Part, aanvang: str) -> Iterator[ValueRule]:
    """Withhold what was over by the date from which a partner follows the person."""
    tag = "datumEinde" if part.parent is ONDERZOEK else "datumEindeGeldigheid"
    if tag in part.by_tag:
        text = f"ended by the afnemerindicatie's datum aanvang materiële periode {aanvang}"
        yield rows_where(tag, "R1544", text, lambda einde: ended_by(einde, aanvang))


def r1328_pre_relatie(own: Voorkomen, relatie: Voorkomen, other: Voorkomen) -> RowRule:
    """Withhold from an afnemer each row of a related person that was over before this relatie began."""

    def withholds(waarden: Waarden) -> bool:
        if "tijdstipVerval" in waarden and TBV_MUTATIES not in waarden:
            registered = max(role.waarden.get("tijdstipRegistratie", "") for role in (own, other))
            if waarden["tijdstipVerval"] <= registered:
                return True
        if "datumEindeGeldigheid" not in waarden:
            return False
        ouderschap = other.rows("ouderschap") or own.rows("ouderschap")
        starts = _starts(relatie.rows("relatie"), "datumAanvang") or _starts(ouderschap, "datumAanvangGeldigheid")
        return bool(starts) and ended_by(waarden["datumEindeGeldigheid"], datum.earliest(min(starts)))

    return RowRule(_R1328, withholds)


def _starts(rows: Sequence[Voorkomen], tag: str) -> list[str]:
    """Give the start dates of the rows that stand or, of a relatie that has lapsed, of its last row."""
    standing = [row for row in rows if not is_lapsed(row.waarden)] or rows[:1]
    return [row.waarden[tag] for row in standing if tag in row.waarden]

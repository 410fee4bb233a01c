"""A person for a Volledigbericht or a Mutatiebericht."""

from berichten.autorisatie import Grant, Vorm
from berichten.brp0200 import messages
from berichten.brp0200.messages import Persoon, Sleutels
from berichten.catalogus import PERSOON
from berichten.persoon import Persoonslijst, Voorkomen, is_current
from berichten.pipeline import IDENTIFYING, Pipeline
from berichten.regels import MUTATIEBERICHT, Besluit, Reason, Trace, Wijziging, Withheld

_R2586 = Reason("R2586", "the partij was just barred, so it hears only who the person is")


def persoon_for(
    besluit: Besluit, wijziging: Wijziging, grant: Grant, nummer: int, sleutels: Sleutels | None, trace: Trace | None
) -> Persoon | None:
    """Write the person for one delivery, or give None when the partner may see nothing of it (R1989, R1622)."""
    if "R2586" in besluit.meldingen:
        beeld = _r2586_identity(wijziging.nieuw, grant, trace)
        return messages.persoon(beeld, None, nummer, sleutels, besluit.meldingen)
    vorm = Vorm(mutatiebericht=besluit.soort == MUTATIEBERICHT)
    pipeline = Pipeline(grant.rechten, vorm, aanvang_materiele_periode=besluit.aanvang_materiele_periode)
    # A trace must hear of every row that is withheld, so it needs the whole past.
    beeld = wijziging.short_nieuw if vorm.mutatiebericht and not trace else wijziging.nieuw
    found = pipeline.apply(beeld, trace, wijziging.acties)
    return messages.persoon(found, wijziging.persoonslijst, nummer, sleutels, besluit.meldingen) if found else None


def _r2586_identity(persoonslijst: Persoonslijst, grant: Grant, trace: Trace | None) -> Voorkomen:
    """Give the current identifying rows, as far as they are authorised, and nothing that tells of the handeling."""
    delen = {}
    for tag, rows in persoonslijst.delen.items():
        for row in rows:
            if tag in IDENTIFYING and is_current(row.waarden):
                delen[tag] = [Voorkomen(row.waarden | {"verwerkingssoort": "Identificatie"})]
            elif trace:
                trace(Withheld(PERSOON.child[tag], row, _R2586, persoon=persoonslijst))
    keys = {tag: value for tag, value in persoonslijst.waarden.items() if tag in PERSOON.sleutels}
    identity = Voorkomen(keys | {"verwerkingssoort": "Wijziging"}, delen)
    return Pipeline(grant.rechten, Vorm(verantwoording=False)).apply(identity, trace) or Voorkomen(identity.waarden)

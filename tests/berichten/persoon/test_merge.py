from datetime import timedelta
from random import Random

import pytest

from berichten.autorisatie import Historievorm, Vorm
from berichten.catalogus import HANDELING, ONDERZOEK, PERSOON
from berichten.lo3 import convert, silent_about, stillborn
from berichten.persoon import ACTIE_REFERENCES, RUBRIEKWAARDEN, Erasure, blob, is_lapsed, merge, without_erased
from berichten.pipeline import Pipeline
from berichten.regels import MUTATIEBERICHT, Historiefilter, Wijziging, afnemerindicatie, persoonsbeeld
from tests.berichten.lo3.lijsten import (
    RECEIVED,
    abroad,
    address,
    assert_sound,
    converted,
    dated,
    ended,
    evolve,
    lijst,
    marriage,
    narrow,
    relative,
    standing,
    with_history,
)
from tests.persons import delivered, dossier, grant, marry, sample
from tests.support import ROOT, texts

LATER = RECEIVED + timedelta(days=1)
CURRENT_ONLY = {"materieel": (), "formeel": (), "verantwoording": ()}
PARTNERS = [
    grant(**bundel).rechten
    for bundel in ({}, {"formeel": ()}, CURRENT_ONLY, CURRENT_ONLY | {"attributen": ["*.Voornamen", "Persoon.Adres.*"]})
]
KINDEREN = ("ouder", "familierechtelijkeBetrekking", "kind", "persoon")
OUDERS = ("kind", "familierechtelijkeBetrekking", "ouder", "persoon")
_VERVAL = ("tijdstipVerval", "actieVerval", "nadereAanduidingVerval")


def merged(stored, now=LATER, **categories):
    result = merge(stored, converted(**categories), now)
    assert_sound(result)
    return result


def rows_of(owner, part=PERSOON, above=()):
    """Each row of a group, under the keys that lead to it."""
    for tag, rows in owner.delen.items():
        for row in rows if tag not in (HANDELING.tag, ONDERZOEK.tag, "afgeleidAdministratief") else ():
            place = (*above, tag, row.waarden.get("objectSleutel"))
            if part.child[tag].children:
                yield from rows_of(row, part.child[tag], place)
            else:
                yield (*place, row.waarden["voorkomenSleutel"]), row.waarden


def without(waarden, *tags):
    return {tag: value for tag, value in waarden.items() if tag not in tags}


def volledig(persoonslijst, rechten):
    rows = rows_of(Pipeline(rechten).apply(persoonslijst))
    return {key: without(row, *ACTIE_REFERENCES) for key, row in rows if not is_lapsed(row)}


def mutatie(persoonslijst, rechten):
    wijziging = Wijziging(persoonslijst, persoonslijst.rows(HANDELING.tag)[0].waarden["objectSleutel"])
    assert wijziging.usual_message == MUTATIEBERICHT
    return Pipeline(rechten, Vorm(mutatiebericht=True)).apply(wijziging.nieuw, None, wijziging.acties)


def after_applying(held, bericht):
    """What a partner holds who knows nothing but keys and verwerkingssoorten."""
    held = dict(held)
    for key, row in rows_of(bericht) if bericht else ():
        if row["verwerkingssoort"] == "Verval":
            held.pop(key, None)
        elif row["verwerkingssoort"] in ("Toevoeging", "Wijziging"):
            held[key] = without(row, "verwerkingssoort", *ACTIE_REFERENCES)
    return held


def for_rules(person):
    return person.current("afgeleidAdministratief")[RUBRIEKWAARDEN]


def as_known_at(persoonslijst, moment):
    """The history filter picks rows and does not rewind them, so a later verval is left out here."""
    historie = Historiefilter.of(moment, Historievorm.MATERIEEL)
    beeld = Pipeline(PARTNERS[0], historiefilter=historie).apply(persoonslijst)
    rows = [row.waarden for row in beeld.with_rows(HANDELING, ()).flatten()]
    return sorted(sorted(without(row, *_VERVAL, "ouderAanduiding").items()) for row in rows)


@pytest.mark.parametrize("seed", range(24))
def test_any_sequence_of_versions(seed):
    random, whole, now = Random(seed), lijst(), RECEIVED
    cut = narrow if seed % 4 == 0 else dict
    stored = convert(cut(whole), now)
    held = [volledig(stored, rechten) for rechten in PARTNERS]
    past = {now: as_known_at(stored, now)}
    for year in range(2000, 2012):
        for month in range(1, random.randint(2, 4)):
            whole = evolve(whole, random, f"{year}{month:02}01")
        now += timedelta(hours=1)
        fresh = convert(cut(whole), now)
        result = merge(blob.unpack(blob.pack(stored)), fresh, now)
        assert standing(result or stored) == standing(fresh)
        if result is None:
            continue
        assert standing(result) != standing(stored) or "e8820" in repr(whole) or for_rules(result) != for_rules(stored)
        assert persoonsbeeld.Verloop(result).since(stored) == [result.rows(HANDELING.tag)[0]]
        assert merge(result, convert(cut(whole), now), now) is None
        stored, past[now] = result, as_known_at(result, now)
        held = [after_applying(each, mutatie(stored, rechten)) for each, rechten in zip(held, PARTNERS, strict=True)]
        assert held == [volledig(stored, rechten) for rechten in PARTNERS]
    assert_sound(stored)
    assert {moment: as_known_at(stored, moment) for moment in past} == past


def test_a_move_tells_only_the_move():
    stored = converted()
    result = merged(stored, c08=with_history(address("20170101", "Nieuw"), address("19800506")))
    bericht = mutatie(result, PARTNERS[0])
    touched = [
        (key[0], row["verwerkingssoort"]) for key, row in rows_of(bericht) if row["verwerkingssoort"] != "Identificatie"
    ]
    assert touched == [("adres", "Toevoeging"), ("adres", "Wijziging"), ("adres", "Verval")]
    assert result.rows("samengesteldeNaam") == stored.rows("samengesteldeNaam")
    assert result.current("adres")["objectSleutel"] == stored.current("adres")["objectSleutel"]
    assert result.current("adres")["tijdstipRegistratie"] == result.laatste_wijziging == "2017-01-03T03:00:00.000Z"
    assert (
        result.current("afgeleidAdministratief")["tijdstipLaatsteWijzigingGBASystematiek"] == stored.laatste_wijziging
    )


def test_a_corrected_row_is_marked_onjuist():
    result = merged(converted(), c08=with_history(address("19800506", "Goed"), address("19800506", e8410="O")))
    assert [row.waarden.get("nadereAanduidingVerval") for row in result.rows("adres")] == [None, "O"]
    assert len(result.rows("bijhouding")) == 1


def keys_by_name(persoonslijst, path):
    named = ((each.current("samengesteldeNaam"), each.waarden["objectSleutel"]) for each in persoonslijst.find(*path))
    return {naam["voornamen"]: key for naam, key in named if naam}


def test_twins_keep_their_keys_when_they_are_reordered_renamed_and_renumbered():
    def twin(naam, bsn):
        return relative(naam, "20100101", "20100101", e0120=bsn)

    stored = converted(c09=[twin("A", "999990019"), twin("B", "999990020")])
    assert merge(stored, converted(c09=[twin("B", "999990020"), twin("A", "999990019")]), LATER) is None
    result = merged(stored, c09=[twin("C", "999990020"), twin("A", "999990032")])
    before = keys_by_name(stored, KINDEREN)
    assert keys_by_name(result, KINDEREN) == {"A": before["A"], "C": before["B"]}


def test_another_parent_gets_another_key():
    stored = converted()
    result = merged(stored, c03=relative("Ander", "19550505", "19800506", e0240="Iemand", e6210="19800506"))
    before, after = keys_by_name(stored, OUDERS), keys_by_name(result, OUDERS)
    assert after.keys() == {"Moeder", "Ander"}
    assert after["Moeder"] == before["Moeder"]
    assert after["Ander"] not in before.values()


def test_a_divorce_changes_the_relatie_and_keeps_the_marriage():
    (huwelijk,) = merged(converted(c05=marriage()), c05=ended(marriage())).find("partner", "huwelijk")
    assert [(row.waarden.get("datumEinde"), is_lapsed(row.waarden)) for row in huwelijk.rows("relatie")] == [
        ("2010-01-01", False),
        (None, True),
    ]


def test_an_onderzoek_points_at_the_stored_row_and_is_closed_in_place():
    stored, onderzoek = converted(), {"e8310": "081160", "e8320": "20170101"}
    opened = merged(stored, c08=address("19800506", **onderzoek))
    assert opened.rows("adres") == stored.rows("adres")
    (gegeven,) = mutatie(opened, PARTNERS[2]).find("onderzoek", "gegevenInOnderzoek")
    assert gegeven.waarden["voorkomenSleutelGegeven"] == stored.current("adres")["voorkomenSleutel"]
    closed = merged(opened, c08=address("19800506", **onderzoek, e8330="20170102"))
    assert closed.find("onderzoek", "gegevenInOnderzoek") == opened.find("onderzoek", "gegevenInOnderzoek")
    assert [row.waarden.get("datumEinde") for row in closed.find("onderzoek", "onderzoek")] == ["2017-01-02", None]


def test_the_new_handeling_has_the_documents_of_the_new_rows_only():
    source = {"e8210": "0344", "e8220": "20170101", "e8230": "Paspoort"}
    result = merged(converted(), c04=[dated("20170101", e0510="0052", **source), *lijst()["c04"]])
    (document,) = result.rows(HANDELING.tag)[0].find("bron", "document")
    assert document.waarden["omschrijving"] == "Paspoort"


def test_r1545_a_row_that_gets_a_verdrag_is_delivered_with_it():
    result = merged(converted(c08=abroad("20000101")), c08=abroad("20000101", e8810="0101", e8820="Verdrag"))
    assert texts(delivered(result, **CURRENT_ONLY), "//brp:rechtsgrondomschrijving") == ["Verdrag"]


def test_a_stillborn_child_changes_nothing():
    assert merge(converted(), converted(c09=relative("Stil", "20170101", "20170101", e8910="L")), LATER) is None


@pytest.mark.parametrize("was_struck_out_first", [False, True])
def test_a_stored_child_that_proves_stillborn_leaves_no_history(was_struck_out_first):
    twin = relative("Levend", "20160101", "20160101")
    child = relative("Stil", "20160101", "20160101", e8110="0344", e8120="1A07777", e8310="090000", e8320="20160202")
    stored = converted(c09=[child, twin])
    if was_struck_out_first:
        stored = merged(stored, c09=twin)
    version = lijst(c09=[with_history(child | {"e8910": "L"}, child | {"e8410": "O"}), twin])
    fresh, erasure = convert(version, LATER), Erasure(stillborn=stillborn(version, LATER))
    result = merge(without_erased(stored, fresh, erasure), fresh, LATER, has_erased=True)
    message = delivered(result)
    assert texts(message, "//brp:kind/brp:persoon//brp:voornamen") == ["Levend"]
    assert "1A07777" not in texts(message, "//brp:aktenummer")
    assert not result.rows(ONDERZOEK.tag)
    assert result.rows("ouder")[0] in stored.rows("ouder")
    assert result.rows(HANDELING.tag)[0].waarden["soortNaam"] == "GBA - Bijhouding overig"
    assert without_erased(result, fresh, erasure) is result
    assert merge(result, fresh, LATER) is None


def test_a_living_twin_that_nothing_tells_from_a_stillborn_one_is_not_erased():
    version = lijst(c09=[{"e0310": "20160101", "e8910": "L"}, {"e0310": "20160101"}])
    stored = convert(version, RECEIVED)
    assert without_erased(stored, convert(version, LATER), Erasure(stillborn=stillborn(version, LATER))) is stored


@pytest.mark.parametrize("now", [RECEIVED, RECEIVED - timedelta(days=400)])
def test_merges_stay_in_order_when_the_clock_does_not_advance(now):
    versions = [converted()]
    for straat in ("Een", "Twee", "Drie"):
        versions.append(merged(versions[-1], now, c08=address("19800506", straat)))
    made = [each.rows(HANDELING.tag)[0] for each in versions]
    assert persoonsbeeld.handelingen_in_order(versions[-1]) == made
    assert len({each.laatste_wijziging for each in versions}) == 4


def test_the_handeling_says_what_kind_of_change_it_is():
    renumbered = merged(converted(), c01=lijst()["c01"][0] | {"e0110": "1010101026"})
    withdrawn = merged(converted(), c07=lijst()["c07"][0] | {"e6710": "20170101", "e6720": "F"})
    soorten = [each.rows(HANDELING.tag)[0].waarden["soortNaam"] for each in (renumbered, withdrawn)]
    assert soorten == ["GBA - A-nummer wijziging", "GBA - Afvoeren PL"]


def test_afnemerindicaties_stay_and_so_does_a_beperking_that_the_list_does_not_mention():
    stored = converted(c07=lijst()["c07"][0] | {"e7010": "7"})
    stored = afnemerindicatie.r1408_place(stored, grant(), RECEIVED)
    for version, is_barred in ((lijst(c07=None), True), (lijst(), False)):
        result = merge(stored, convert(version, LATER), LATER, keep=silent_about(version))
        assert result.rows("afnemerindicatie") == stored.rows("afnemerindicatie")
        assert bool(result.current("volledigeVerstrekkingsbeperking")) == is_barred


@pytest.mark.parametrize("name", sorted(file.stem for file in (ROOT / "samples" / "personen").glob("*.xml")))
def test_the_first_list_merges_into_a_person_from_brp0200(name):
    stored = sample(name)
    result = merged(stored)
    assert standing(result.with_rows(PERSOON.child["afnemerindicatie"], ())) == standing(converted())
    assert persoonsbeeld.Verloop(result).since(stored) is not None


def test_a_partner_from_brp0200_keeps_their_key():
    person = dossier()
    _, partner = marry(person, "2005-05-05")
    result = merged(person.persoonslijst(), c05=marriage())
    assert keys_by_name(result, ("partner", "huwelijk", "partner", "persoon")) == {
        "Pim": partner.waarden["objectSleutel"]
    }


def test_an_ordinary_change_is_no_correction_because_an_earlier_one_was():
    (own,) = lijst()["c01"]
    wrong = own | {"e0310": "19800507", "e8410": "O"}
    stored = converted(c01=with_history(own, wrong))
    result = merged(stored, c01=with_history(own | dated("20170101", e6110="V"), own, wrong))
    just_lapsed = [row.waarden for row in result.rows("naamgebruik") if row.waarden.get("tijdstipVerval", "") > "2017"]
    assert [(row["code"], row.get("nadereAanduidingVerval")) for row in just_lapsed] == [("E", None)]

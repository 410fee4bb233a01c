import pytest
from lxml import etree

from berichten import read_personen
from berichten.autorisatie.rechten import Rechten, Vorm
from berichten.brp0200.writer import write_persoon
from berichten.catalogus import ACTIE, ELEMENTEN, HANDELING
from berichten.pipeline.steps import Pipeline
from gateway import validatie
from gateway.schemas import Schemas
from tests.gateway.messages import REQUEST, envelope, levering, persoon, result_set
from tests.support import cli

SCHEMAS = Schemas()
EARLY, LATE = "2015-01-01T12:00:00.000Z", "2016-01-01T12:00:00.000Z"
KEYS = {"id": "objectSleutel", "row": "voorkomenSleutel", "mutatie": "verwerkingssoort"}
KEYS |= {"ot": "objecttype", "name": "communicatieID", "to": "referentieID"}


def e(tag, *content, **values):
    """An element. A keyword is an XML attribute if it is in KEYS, else a child that stands before the content."""
    keys = "".join(f' brp:{KEYS[key]}="{value}"' for key, value in values.items() if key in KEYS)
    children = "".join(f"<{key}>{value}</{key}>" for key, value in values.items() if key not in KEYS)
    return f"<{tag}{keys}>{children}{''.join(content)}</{tag}>"


def adres(id, **values):
    return e("adres", ot="PersoonAdres", id=id, **values)


def voornaam(id, **values):
    return e("voornaam", ot="PersoonVoornaam", id=id, **values)


def onderzoek(id, *content, **values):
    return e("onderzoek", e("onderzoek", **values), *content, ot="Onderzoek", id=id)


def handeling(id, *content, **values):
    return e("administratieveHandeling", *content, ot="AdministratieveHandeling", id=id, **values)


def actie(id, *links):
    bronnen = [e("bronnen", *(e("bron", ot="ActieBron", to=link) for link in links))] if links else []
    return e("actie", *bronnen, ot="Actie", id=id)


def bron(name, document=None, **values):
    content = [e("document", ot="Document", id=document)] if document else []
    return e("bron", *content, ot="AdministratieveHandelingBron", name=name, **values)


def verantwoording(*content):
    return e("administratieveHandelingen", handeling(1, *content))


def melding(to):
    return e("meldingen", e("melding", ot="Melding", to=to, regelCode="R1340", soortNaam="Waarschuwing", melding="-"))


@pytest.fixture
def problems(tmp_path):
    def run(message, encoding="utf-8"):
        (tmp_path / "bericht.xml").write_bytes(message.encode(encoding))
        return list(validatie.validate(tmp_path / "bericht.xml", SCHEMAS))

    return run


@pytest.fixture
def rules(problems):
    return lambda *content: [problem.rule for problem in problems(levering(persoon("".join(content))))]


WITHIN = {
    "persoon": "{}",
    **{tag: e(tag, "{}") for tag in ("adressen", "voornamen", "indicaties", "onderzoeken")},
    "handelingen": e("administratieveHandelingen", "{}"),
    "bronnen": verantwoording(e("bronnen", "{}")),
    "acties": verantwoording(e("bijgehoudenActies", "{}")),
}


@pytest.mark.parametrize(
    ("rule", "place", "first", "second"),
    [
        ("R1806", "persoon", e("geboorte"), e("geboorte", tijdstipVerval=LATE)),
        ("R1806", "persoon", e("geboorte", tijdstipRegistratie=LATE), e("geboorte", tijdstipRegistratie=EARLY)),
        ("R1806", "persoon", *(e("geboorte", tijdstipVerval=t) for t in (LATE, "2016-01-01T13:00:00.000+02:00"))),
        ("R1806", "persoon", e("geboorte", mutatie="Verval", tijdstipVerval=LATE), e("geboorte", mutatie="Referentie")),
        ("R1806", "adressen", *(adres(1, datumAanvangGeldigheid=datum) for datum in ("2016-01", "2016"))),
        (
            "R1806",
            "adressen",
            adres(1, datumAanvangGeldigheid="2016"),
            adres(1, datumAanvangGeldigheid="2016", datumEindeGeldigheid="2017"),
        ),
        ("R1805", "adressen", adres(10, tijdstipVerval=LATE), adres(9)),
        ("R1805", "voornamen", voornaam(1, volgnummer=9), voornaam(2, volgnummer=10)),
        ("R1805", "indicaties", e("onderCuratele", ot="PersoonIndicatie"), e("staatloos", ot="PersoonIndicatie")),
        ("R1805", "onderzoeken", onderzoek(1, datumAanvang="2016"), onderzoek(2, datumAanvang="2016-01-01")),
        ("R1804", "handelingen", handeling(2, tijdstipRegistratie=LATE), handeling(1, tijdstipRegistratie=EARLY)),
        ("R1804", "handelingen", handeling(9, tijdstipRegistratie=LATE), handeling(10, tijdstipRegistratie=LATE)),
        ("R1804", "acties", actie(9), actie(10)),
        ("R1804", "bronnen", bron("b", 9), bron("a", 10)),
        ("R1804", "bronnen", bron("b", "masked"), bron("a", rechtsgrondCode="001")),
        ("R1804", "bronnen", bron("b", rechtsgrondomschrijving="akte"), bron("a", rechtsgrondomschrijving="Wet")),
    ],
)
def test_r1804_r1805_r1806_allow_one_order(rules, rule, place, first, second):
    assert rules(WITHIN[place].format(first + second)) == []
    assert rules(WITHIN[place].format(second + first)) == [rule]


@pytest.mark.parametrize(
    ("place", "first", "second"),
    [
        ("persoon", e("geboorte", row=1), e("geboorte", row=2)),
        ("persoon", e("geboorte", tijdstipRegistratie=LATE), e("geboorte")),
        ("persoon", *(e("migratie", mutatie="Verval", datumAanvangGeldigheid=year) for year in (2015, 2016))),
        ("adressen", adres(1, datumEindeGeldigheid="2016"), adres(1, datumEindeGeldigheid="2017")),
        ("adressen", *(adres(1, tijdstipRegistratie=t, datumAanvangGeldigheid="2016") for t in (EARLY, LATE))),
        ("adressen", adres("a"), adres("b")),
        ("voornamen", voornaam(1), voornaam(2)),
        ("voornamen", voornaam(1, volgnummer=1), voornaam(2, volgnummer=1)),
        ("onderzoeken", onderzoek(1), onderzoek(2, datumAanvang="2016")),
        ("handelingen", handeling(1), handeling(2)),
        ("acties", actie("a"), actie(1)),
        ("bronnen", bron("a", "x"), bron("b", "y")),
        ("bronnen", bron("a", rechtsgrondCode="001"), bron("b", rechtsgrondCode="002")),
    ],
)
def test_r1804_r1805_r1806_ties_and_keys_that_are_not_shown_are_no_fault(rules, place, first, second):
    assert rules(WITHIN[place].format(first + second)) == rules(WITHIN[place].format(second + first)) == []


def test_r1805_the_rows_of_an_object_stay_together(rules):
    assert rules(e("adressen", adres("a"), adres("b"), adres("a"))) == ["R1805"]


@pytest.mark.parametrize(("links", "expected"), [("ba", []), ("ab", ["R1804"]), ("bc", ["reference"])])
def test_r1804_the_bronnen_of_an_actie(rules, links, expected):
    bronnen = e("bronnen", bron("b", 1), bron("a", 2))
    assert rules(verantwoording(bronnen, e("bijgehoudenActies", actie(1, *links)))) == expected


def test_r1980_empty_containers(rules, problems):
    assert (
        rules(e("samengesteldeNaam", voornamen="Anne"), e("voornamen"), verantwoording(e("bronnen"))) == ["R1980"] * 2
    )
    for message in (result_set(), result_set(""), result_set(e("meldingen") + persoon(""), persoon(""))):
        assert [problem.rule for problem in problems(message)] == ["R1980"]


@pytest.mark.parametrize("tag", ["actieInhoud", "actieVerval", "actieAanpassingGeldigheid"])
def test_r2051_a_cited_actie_is_in_the_verantwoording(rules, tag):
    acties = verantwoording(e("bijgehoudenActies", actie(7)))
    assert rules(e("migratie", **{tag: 7}), acties) == []
    assert rules(e("migratie", **{tag: 8}), acties) == ["R2051"]


@pytest.mark.parametrize(
    ("naam", "key", "expected"),
    [
        ("Persoon.Adres.Postcode", {"voorkomenSleutelGegeven": 5}, []),
        ("Persoon.Adres", {"objectSleutelGegeven": 4}, []),
        ("Persoon", {"objectSleutelGegeven": 1}, []),
        ("Persoon.Geboorte.Datum", {}, []),
        ("Persoon.Adres", {"objectSleutelGegeven": 5}, ["R1561"]),
        ("Persoon.Geboorte.Datum", {"voorkomenSleutelGegeven": 5}, ["R1561"]),
        ("Unknown", {"voorkomenSleutelGegeven": 6}, ["R1561"]),
    ],
)
def test_r1561_a_gegeven_in_onderzoek_is_about_something_in_the_message(rules, naam, key, expected):
    gegevens = e("gegevensInOnderzoek", e("gegevenInOnderzoek", ot="GegevenInOnderzoek", elementNaam=naam, **key))
    assert rules(e("adressen", adres(4, row=5)), e("onderzoeken", onderzoek(1, gegevens))) == expected


@pytest.mark.parametrize(("to", "expected"), [("p", []), ("q", ["reference"])])
def test_a_melding_is_about_something_in_the_message(problems, to, expected):
    for message in (levering(persoon(""), melding(to)), result_set(melding(to) + persoon(""), persoon(""))):
        assert [problem.rule for problem in problems(message)] == expected


def test_xsd_faults_behind_an_unexpected_element_are_listed_too(problems):
    content = [e("soortCode", "X"), e("bijnaam"), e("geboorte", datum="gisteren"), e("geslachtsaanduiding", code="?")]
    found = problems(levering(persoon("\n".join(content))))
    assert [(p.rule, p.line, p.path.partition("/persoon/")[2]) for p in found] == [
        ("XSD", 1, "soortCode"),
        ("XSD", 2, "bijnaam"),
        ("XSD", 3, "geboorte/datum"),
        ("XSD", 4, "geslachtsaanduiding/code"),
    ]


@pytest.mark.parametrize("wrap", [str, envelope])
def test_each_person_of_a_long_result_set_is_reported_at_its_own_place(problems, wrap):
    good, bad = persoon("\n" * 999), persoon("\n" * 997 + "<adressen/>\n" + e("migratie", "\n", soortCode="X"))
    found = problems(wrap(result_set(*(bad if number in (1, 70, 80) else good for number in range(1, 81)))))
    path = "/lvg_selVerwerkSelectieresultaatSet/geselecteerdePersonen/geselecteerdePersoon[%d]/persoon/"
    assert [(p.line, p.path) for p in found] == [
        place
        for n in (1, 70, 80)
        for place in ((n * 1000 - 1, path % n + "adressen"), (n * 1000, path % n + "migratie/soortCode"))
    ]


def test_the_size_limit_is_for_one_person_not_for_a_result_set(problems, monkeypatch):
    monkeypatch.setattr("berichten.base.limits.MAX_PERSON_BYTES", 2**18)
    assert problems(result_set(*[persoon(" " * 2**14)] * 64)) == []
    assert [problem.rule for problem in problems(result_set(persoon(" " * 2**19)))] == ["XML"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        (REQUEST[:-9], "not well-formed"),
        ("<!DOCTYPE x>" + REQUEST, "DOCTYPE"),
        (envelope(""), "SOAP body is empty"),
        (envelope("<a>" * 63 + "</a>" * 63), "nested more than 64 deep"),
        ("<brief/>", "not a kind of message"),
    ],
)
def test_a_file_without_a_message(problems, text, cause):
    [problem] = problems(text)
    assert cause in problem.cause


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings_and_soap_12(problems, encoding):
    assert problems(envelope(REQUEST, "http://www.w3.org/2003/05/soap-envelope"), encoding) == []


@pytest.mark.parametrize("formeel", [True, False])
@pytest.mark.parametrize("mutatie", [True, False])
def test_what_the_gateway_delivers_has_no_problems(shared, problems, formeel, mutatie):
    everything = frozenset(ELEMENTEN)
    rechten = Rechten("Alles", everything, everything, everything if formeel else frozenset(), everything)
    pipeline, personen = Pipeline(rechten, Vorm(mutatiebericht=mutatie)), []
    for file in sorted((shared / "conformance/personen").rglob("*.xml"))[::3]:
        for lijst in read_personen(file):
            acties = [a for latest in lijst.rows(HANDELING.tag)[:1] for a in latest.rows(ACTIE.tag)]
            if beeld := pipeline.apply(lijst, acties=frozenset(a.waarden["objectSleutel"] for a in acties)):
                personen.append(write_persoon(beeld).decode())
    assert len(personen) > 10
    assert problems(levering("\n".join(personen))) == []


def test_the_command_lists_problems_and_writes_junit(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "good.xml").write_text(REQUEST)
    (tmp_path / "sub/BAD.XML").write_text(REQUEST.replace("999990019", "&lt;x"))
    assert cli("validate", "good.xml", cwd=tmp_path).stdout == "Files: 1, valid: 1, problems: 0\n"
    for _ in range(2):  # The second run finds the report of the first in its folder.
        done = cli("validate", ".", "gone.xml", "--junit", "out/report.xml", cwd=tmp_path, status=1)
        *lines, total = done.stdout.splitlines()
        assert lines == [
            "sub/BAD.XML:5: [XSD] <burgerservicenummer>: The value '<x' is not 9 digits"
            " (at /lvg_bvgGeefDetailsPersoon/identificatiecriteria/burgerservicenummer)",
            "gone.xml: [file] No such file or directory",
        ]
        assert total == "Files: 3, valid: 1, problems: 2"
    suite = etree.parse(tmp_path / "out/report.xml").getroot()
    assert (suite.get("tests"), suite.get("failures"), suite.xpath("*/failure/text()")) == ("3", "2", lines)


def test_the_command_refuses_what_would_check_nothing_or_lose_a_file(tmp_path):
    assert "no *.xml files" in cli("validate", tmp_path, status=1).stderr
    (tmp_path / "a.xml").write_text(REQUEST)
    assert "would overwrite" in cli("validate", tmp_path, "--junit", tmp_path / "a.xml", status=1).stderr
    assert "official schemas are not here" in cli("validate", tmp_path, "--xsd", tmp_path, status=1).stderr


def test_the_command_with_the_official_schemas(shared, tmp_path):
    (tmp_path / "a.xml").write_text(result_set(persoon(e("bijnaam") + e("geboorte", datum="x")), persoon("")))
    assert cli("validate", tmp_path, "--xsd", shared / "brp0200", status=1).stdout.count("[XSD]") == 2

import re

import pytest

from berichten import BrpError, InputError, read_personen
from berichten.base.errors import NoPersonsError
from berichten.base.xml import NAMESPACE
from berichten.persoon import blob
from gateway.resources import SAMPLES
from tests.persons import delivered, dossier, person_file, sample
from tests.support import texts

TEXT = (SAMPLES / "personen" / "onderzoek.xml").read_text().replace("Denkbeeld", "Dénkbeeld")
BODY = TEXT.partition("?>")[2]


def persoon(content):
    return f'<brp:persoon xmlns:brp="{NAMESPACE}" brp:objecttype="Persoon">\n{content}</brp:persoon>'.encode()


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.replace("UTF-8", "UTF-16").encode(),
        TEXT.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
        ("\n\n" + TEXT.replace("\n", "\r\n")).encode(),
        TEXT.replace("brp:", "ns1:").replace("xmlns:brp", "xmlns:ns1").encode(),
        TEXT.replace("1955-04<", " 1955-04-00 <").replace("Greet", "Gr<!-- -->eet").encode(),
        f'<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope"><s:Body>{BODY}</s:Body></s:Envelope>'.encode(),
    ],
    ids=range(9),
)
def test_a_file_as_people_save_it_gives_the_same_person(data):
    assert list(read_personen(data)) == list(read_personen(TEXT.encode()))


def test_r1273_dates_keep_their_unknown_parts_and_times_become_utc():
    row = "<brp:tijdstipRegistratie>2016-07-01T01:00:00.000+02:00</brp:tijdstipRegistratie><brp:datum>0000</brp:datum>"
    (found,) = read_personen(persoon(f"<brp:geboorte>{row}</brp:geboorte>"))
    assert found.current("geboorte") == {"tijdstipRegistratie": "2016-06-30T23:00:00.000Z", "datum": "0000"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<brp:geborte/>", "<geborte> does not belong in <persoon>; did you mean 'geboorte'"),
        ("<geboorte/>", "not in the namespace"),
        ("<brp:adressen><brp:voornaam/></brp:adressen>", "<voornaam> does not belong in <adressen>"),
        ("<brp:geboorte><brp:datum>2015-02-29</brp:datum></brp:geboorte>", "datum must be a date"),
        ("<brp:geboorte><brp:datum>2015</brp:datum><brp:datum>2016</brp:datum></brp:geboorte>", "must stand once"),
        ("<brp:geboorte><brp:actieVerval>1</brp:actieVerval></brp:geboorte>", "no tijdstipVerval"),
        ('<brp:geboorte brp:indicatieVoorkomenTbvLeveringMutatie="J"/>', "did you mean"),
        ("<brp:betrokkenheden><brp:kind/><brp:kind/></brp:betrokkenheden>", "only once"),
        ("<brp:geboorte>", "not well-formed"),
    ],
)
def test_a_fault_is_named_with_file_line_and_cause(tmp_path, content, cause):
    file = tmp_path / "fout.xml"
    file.write_bytes(persoon(content))
    with pytest.raises(InputError, match=re.escape(f"{file}, line 2: ") + ".*" + re.escape(cause)):
        list(read_personen(file))


def test_a_doctype_and_an_empty_file_are_refused():
    with pytest.raises(InputError, match="DOCTYPE"):
        list(read_personen(b'<!DOCTYPE x [<!ENTITY e "I">]>' + persoon("<brp:soortCode>&e;</brp:soortCode>")))
    with pytest.raises(InputError):
        list(read_personen(b""))


def test_a_mutatiebericht_is_no_person_file():
    with pytest.raises(NoPersonsError):
        list(read_personen(TEXT.replace("Volledigbericht", "Mutatiebericht").encode()))


def test_persons_come_before_the_file_is_read_whole():
    data, pieces = person_file(*[sample("adreshistorie")] * 40), []
    next(read_personen(data, pieces.append))
    assert sum(pieces) < len(data) / 4


def test_markup_in_a_value_stays_text():
    person, naam = dossier(), 'A & <b>"B"</b> %s ]]>\r.'
    person.amend("samengesteldeNaam", geslachtsnaamstam=naam)
    assert texts(delivered(person), "//brp:geslachtsnaamstam")[0] == naam
    assert list(read_personen(person_file(person.persoonslijst()))) == [person.persoonslijst()]


def test_a_blob_gives_the_person_back_and_names_its_version():
    data = blob.pack(sample("adreshistorie"))
    assert blob.unpack(data) == sample("adreshistorie")
    with pytest.raises(BrpError, match="format version 3"):
        blob.unpack(b"\x03" + data[1:])
    with pytest.raises(BrpError, match="damaged"):
        dict(blob.unpack(data[:-9] + bytes(9)).delen)

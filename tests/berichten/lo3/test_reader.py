import copy
import json
import pickle
import unicodedata
import zipfile
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from berichten import InputError, lo3, read_personen
from berichten.base import NoPersonsError, limits
from berichten.lo3 import streams
from berichten.lo3.teletex import text_of
from gateway.resources import SAMPLES
from tests.berichten.lo3 import forms
from tests.berichten.lo3.forms import GV01, LG01, bulk, lines, read, teletex

LIJST = LG01["plData"]
FREE_TEXT = {"berichtType": "Vb01", "vrijeTekst": 'a } and a "'}
MESSAGES = [LG01, FREE_TEXT, GV01]
WRAPPED = [{"berichtKenmerken": {"berichtType": each["berichtType"]}, "berichtInhoud": each} for each in MESSAGES]


def pretty(value):
    return json.dumps(value, indent=2, ensure_ascii=False)


def with_values(categorie="c01", **values):
    message = copy.deepcopy(LG01)
    message["plData"][categorie][0] |= values
    return message


def test_a_message_keeps_its_header_and_list():
    whole, change = read(lines(LG01, GV01))
    assert (whole.soort, whole.lijst, whole.datum_tijd, whole.oud_anummer) == ("Lg01", LIJST, LG01["datumTijd"], None)
    assert (change.lijst, change.about, change.is_change) == (GV01["plData"], LG01["aNummer"], True)


FORMS = {
    "array": json.dumps(MESSAGES).encode(),
    "pretty array": pretty(MESSAGES).encode(),
    "array of lines": b"[\n" + lines(*MESSAGES).strip().replace(b"\n", b",\n") + b"\n]",
    "pretty, one after the other": "".join(map(pretty, MESSAGES)).encode(),
    "wrapped": lines(*WRAPPED),
    "BOM, CRLF and empty lines": b"\xef\xbb\xbf" + lines(*MESSAGES).replace(b"\n", b"\r\n\r\n"),
    "UTF-16": pretty(MESSAGES).encode("utf-16"),
    "Windows-1252": lines(*MESSAGES).decode().encode("cp1252"),
    "bulk": bulk(lines(*WRAPPED)),
    "bulk in a folder": bulk(lines(*WRAPPED), "am/"),
    "Teletex": teletex(LG01) + b"00000000Vb0100002ok" + teletex(GV01),
    "Teletex on lines": b"\r\n".join([teletex(LG01), b"00000000Vb0100002ok", teletex(GV01), b""]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("chunk", [streams.CHUNK, 101])
def test_each_form_gives_the_same_messages(form, chunk, monkeypatch):
    expected, skipped = read(lines(LG01, GV01)), Counter()
    monkeypatch.setattr(streams, "CHUNK", max(chunk, 200 * form.startswith("bulk")))
    assert read(FORMS[form], skipped) == expected
    assert skipped == {"Vb01": 1}
    items = pickle.loads(pickle.dumps(list(lo3.split(FORMS[form]))))
    assert lo3.parse(items[0]).lijst == LIJST


@pytest.mark.parametrize("bare", [LIJST, {"plData": LIJST}, {"$schema": "persoonslijst.schema.json", **LIJST}])
def test_a_bare_list_counts_as_a_whole_one(bare):
    assert [(each.soort, each.lijst) for each in read(pretty(bare).encode())] == [("La01", LIJST)]


@pytest.mark.parametrize("form", ["lines", "array", "Teletex"])
def test_a_large_file_is_streamed(form):
    data = {"lines": lines(LG01), "array": pretty(LG01).encode() + b",", "Teletex": teletex(LG01)}[form] * 4000
    data, heard = b"[" + data[:-1] + b"]" if form == "array" else data, []
    items = lo3.split(data, heard.append)
    next(items)
    assert sum(heard) < len(data) * 0.6
    assert 1 + sum(1 for _ in items) == 4000
    assert sum(heard) == len(data)


def test_each_official_teletex_message_is_its_json_twin(shared):
    twins = [file for file in (shared / "lo3" / "berichten").glob("*.GBA") if file.stem[:4] in lo3.HANDLED]
    assert {file.stem[:4] for file in twins} == lo3.HANDLED
    for file in twins:
        (bericht,) = read(file)
        assert isinstance(bericht, lo3.Bericht)
        assert [bericht] == read(file.with_suffix(".json"))


def test_all_official_teletex_messages_in_one_file(shared):
    files, skipped = sorted((shared / "lo3" / "berichten").glob("??[0-9][0-9].GBA")), Counter()
    found = read(b"".join(file.read_bytes() for file in files), skipped)
    assert [each.soort for each in found] == [file.stem[:4] for file in files if file.stem[:4] in lo3.HANDLED]
    assert skipped == dict.fromkeys(["Af01", "Dt01", "Ha01", "Sv01", "Xa01"], 1)


def test_the_official_bulk_file_and_characters(shared):
    parts = {file.name: file.read_bytes() for file in (shared / "lo3" / "berichten" / "bulk").iterdir()}
    assert [each.soort for each in read(forms.zipped(parts))] == ["Gv01"]
    for line in (shared / "lo3" / "tabellen" / "teletex.csv").read_text().splitlines()[1:]:
        code, character = line.split(",")
        assert text_of(bytes.fromhex(code).decode("latin-1")) == unicodedata.normalize("NFC", character)


def test_a_message_that_is_quoted_in_a_free_text_is_not_read():
    quoted = teletex(LG01)
    assert read(b"00000000Vb01%05d%b" % (len(quoted), quoted)) == []


@pytest.mark.parametrize(
    ("element", "given", "mended"),
    [
        ("e0240", " Jansen\xa0", "Jansen"),
        ("e0210", "Zoe\u0308", "Zoë"),
        ("e0120", 4650, "000004650"),
        ("e0120", "4651", "4651"),
        ("e0320", "91", "0091"),
        ("e0310", "0", "00000000"),
        ("e0310", "1994031", "1994031"),
        ("e2010", "123456789", "123456789"),
        ("e0410", "v", "V"),
        ("e0210", None, None),
        ("e0210", " ", None),
    ],
)
def test_only_what_is_unambiguous_is_mended(element, given, mended):
    (bericht,) = read(lines(with_values(**{element: given})))
    assert bericht.lijst["c01"][0].get(element) == mended


def test_categories_without_a_place_are_counted():
    skipped = Counter()
    (bericht,) = read(lines(LG01 | {"plData": LIJST | {"c17": [{"e1710": "a@example.org"}]}}), skipped)
    assert (bericht.lijst, skipped) == (LIJST, {"category 17": 1})


def test_the_header_of_an_afnemer_gives_the_opschorting():
    message = {"berichtType": "Ag01", "status": "O", "datum": "20200101", "plData": {"c01": LIJST["c01"]}}
    assert read(lines(message))[0].lijst["c07"] == [{"e6710": "20200101", "e6720": "O"}]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (lines(LG01)[:300] + b"\n", "not valid JSON"),
        (lines(with_values(e0240="Geheim\x00")), "01.02.40 holds a control character"),
        (lines(with_values(e0240=["Geheim"])), "01.02.40 must be a text"),
        (lines(with_values(e9999="Geheim")), "01.99.99 is no rubriek"),
        (lines(with_values(Geheim="")), "a key does not belong in a row of category 01"),
        (lines(with_values(historie=[{"e0240": 1.5}])), "51.02.40 must be a text"),
        (lines(with_values(historie=[{"e0240": "a"}] * limits.MAX_LO3_ROWS)), "more than the limit of 2,000 rows"),
        (lines(with_values(e0110="1010101025")), "01.01.10 differs from the A-nummer in the header"),
        (lines(LG01).replace(b'"c09"', b'"c07"'), "a key stands twice"),
        (lines(LG01).replace(b"Verz", b"\xff"), "not in the encoding of the rest"),
        (lines(LG01 | {"plData": {"c01": LIJST["c01"] * 2}}), "category 01 may stand only once"),
        (lines(GV01 | {"aNummer": ""}), "has no A-nummer"),
        (lines(GV01 | {"berichtType": None}), "a header but no berichtType"),
        (lines(WRAPPED[0] | {"berichtInhoud": GV01}), "differ in berichtType"),
        (b'{"a":' * 17 + b"1" + b"}" * 17 + b"\n", "nested deeper than the limit of 16"),
        (b'{"a":' * 99_999 + b"\n", "nested deeper than the limit of 16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_line_spoils_only_itself_and_quotes_no_value(line, cause):
    error, again, good = read(line + line + lines(LG01))
    assert error.startswith("line 1: ") and again.startswith("line 2: ")
    assert cause in error
    assert "Geheim" not in error
    assert good.lijst == LIJST


@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        (teletex(LG01)[:-9], "this Lg01 is not as long as its header says"),
        (teletex(LG01).replace(b"Hanna", b"Hannah"), "this Lg01 is not as long as its header says"),
        (teletex(LG01).replace(b"Hanna", b"Hann\x81"), "01.02.10 holds a byte that is no Teletex character"),
        (teletex(LG01).replace(b"0230002de", b"0230003de", 1), "elements in category 01 do not add up"),
        (b"\n" + teletex(LG01)[3:], "it does not start with a key of 8 digits"),
    ],
    ids=range(5),
)
def test_teletex_goes_on_after_a_damaged_message(damaged, cause):
    first, error, last = read(teletex(GV01) + damaged + teletex(GV01))
    assert first == last
    assert error.startswith("message 2: ") and cause in error


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bulk(lines(*WRAPPED), aantalBerichten=2), "is 2, but berichtregels.jsonl holds 3"),
        (bulk(lines(*WRAPPED), **{"checksum-sha256": "0" * 64}), "does not have the checksum"),
        (bulk(lines(*WRAPPED), aantalBerichten=None), "must be JSON with aantalBerichten"),
        (bulk(lines(*WRAPPED))[:-30], "damaged or cut short"),
        (bulk(lines(*WRAPPED), method=zipfile.ZIP_BZIP2), "packed in an unusual way"),
        (bulk(b" " * (limits.SMALL_ZIP_BYTES + 1)), "limit of 200 times its size"),
        (forms.zipped({"berichtregels.jsonl": lines(LG01)}), "must hold one am-metadata.json"),
        (forms.zipped({"inner.zip": bulk(lines(LG01))}), "unpack it first"),
        (b'{"a": "' + b"x" * 2**22, "limit of 2 MiB"),
        (b"[" * 2**20, "a message starts with {"),
        (b"[" + lines(LG01), "the file is cut short"),
        (teletex(GV01).decode().encode("utf-16"), "saved as Unicode text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_of_the_whole_file_comes_before_any_message(data, cause):
    with pytest.raises(InputError, match=cause):
        next(lo3.read(data))


@pytest.mark.parametrize("data", [b'{"name": "a package"}', b"naam;plaats\nA;B\n", b"\x89PNG\r\n"])
def test_a_file_of_another_kind_holds_no_persons(data):
    with pytest.raises(NoPersonsError):
        read(data)


def test_read_personen_takes_each_form_by_path_or_content():
    files = sorted((SAMPLES / "lo3" / "personen").iterdir())
    for source in (lambda file: file, str, lambda file: file.read_bytes()):
        found = [each for file in files for each in read_personen(source(file))]
        names = [each.rows("samengesteldeNaam")[0].waarden["voornamen"] for each in found]
        assert names == ["Ivo François", "Hanna Renée", "Joëlle"]


def test_read_personen_names_the_place_and_never_passes_over_a_change():
    with pytest.raises(InputError, match=r"line 2: .*01\.03\.10"):
        list(read_personen(lines(LG01, with_values(e0310="19801340"))))
    with pytest.raises(NoPersonsError, match="line 2: a Gv01 holds no full person"):
        list(read_personen(lines(LG01, GV01)))


WHOLE_FILES = [
    lines(LG01, LG01),
    pretty([LG01]).encode(),
    teletex(LG01) * 2,
    bulk(lines(LG01), method=zipfile.ZIP_STORED),
    forms.as_csv(forms.table(LIJST)),
    forms.as_ods(forms.table(LIJST)),
    forms.as_xlsx(forms.table(LIJST)),
]
PIECES = st.binary(max_size=3) | st.text('0123456789"{}[],:;\n eHc', max_size=3).map(str.encode)


@hypothesis_settings(max_examples=600)
@given(st.integers(0, len(WHOLE_FILES) - 1), st.randoms(use_true_random=True), st.lists(PIECES, min_size=1, max_size=3))
def test_a_damaged_file_gives_persons_or_our_own_error(which, chance, pieces):
    data = bytearray(WHOLE_FILES[which])
    for piece in pieces:
        at = chance.randrange(len(data) + 1)
        data[at : at + chance.choice([0, 1, 40, 9999, *[len(piece)] * 8])] = piece
    try:
        assert all(each.bsn or each.anummer for each in read_personen(bytes(data)))
    except InputError as error:
        assert "Verzonnen" not in str(error)


def test_an_empty_teletex_file_is_a_null_message(tmp_path):
    (file := tmp_path / "Null.GBA").touch()
    assert read(file, skipped := Counter()) == list(read_personen(file)) == []
    assert skipped == {"Null": 1}

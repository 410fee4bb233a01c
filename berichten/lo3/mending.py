"""Makes a `Bericht` of a message in any form: its shape is checked, and what is unambiguous is mended.

Whether a value is right (a real date, a known code) is for the conversion to say.
"""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any

from berichten.base import Cause, is_bsn, limits
from berichten.lo3.elementen import CATEGORIEEN, ELEMENTEN, WITHOUT_A_PLACE, Element, Form, rubriek
from berichten.lo3.model import HISTORIE, PARTIAL, Bericht, Invalid, Lijst, Origin, Raw, Rij

_ANUMMER, _BSN, _POSTCODE, _STAMP, _DATE = "e0110", "e0120", "e1160", "e8020", "e8510"
_NO_LEADING_ZERO = {_ANUMMER, "e2010", "e2020", _STAMP}
_ODD_SPACES = str.maketrans(dict.fromkeys("\xa0\u2007\u2009\u202f", " ") | dict.fromkeys("\u200b\u200e\u200f\ufeff"))
# NFC turns the Ohm sign into an omega, which the LO does not allow.
_OMEGA, _OHM = "\N{GREEK CAPITAL LETTER OMEGA}", "\N{OHM SIGN}"
_STRAAT, _OPENBARE_RUIMTE, _REGELS = "e1110", "e1115", ("e1330", "e1340", "e1350")
_LONGEST_BRP_REGEL = 40
_GEMEENTEN_OF_A_SOURCE = ("e8110", "e8210")
_KEY = re.compile("[A-Za-z][0-9]{2,4}")
_HEADER = {
    "aNummer": ("anummer", _ANUMMER),
    "oudANummer": ("oud_anummer", _ANUMMER),
    "datumTijd": ("datum_tijd", _STAMP),
    "datum": ("datum", _DATE),
    "datumGeldigheid": ("datum_geldigheid", _DATE),
    "status": ("status", "e6720"),
}
"""The field of a `Bericht` for each field of a header, and an element that has the same form."""


def _clean(element: Element) -> Callable[[str], object]:
    """Make a quick test that most values pass, which shows that there is nothing to mend."""
    text = "[!-~][ -~]*+(?<! )"
    patterns = {Form.TEXT: text, Form.LETTERS: "[A-Z0-9]+", Form.PLACE: f"[0-9]{{4}}|(?=[A-Z]){text}"}
    return re.compile(patterns.get(element.form, f"[0-9]{{{element.length}}}")).fullmatch


_IS_CLEAN = {
    name: {element: _clean(ELEMENTEN[element]) for element in categorie.elementen}
    for name, categorie in CATEGORIEEN.items()
}


def mended(raw: Raw, origin: Origin) -> Bericht:
    header = _header(raw.header)
    lijst, skipped = _lijst(raw.data, is_partial=raw.soort in PARTIAL)
    skipped += () if raw.soort in PARTIAL else tuple(_drop_damaged_sources(lijst))
    bericht = Bericht(raw.soort, lijst, origin, skipped=raw.skipped + skipped, **header)
    if bericht.is_change and not bericht.about:
        raise Invalid(f"this {raw.soort} has no A-nummer that says whom it is about")
    if raw.soort == "Wa11" and not bericht.anummer:
        raise Invalid("the header of this Wa11 has no new A-nummer")
    if not bericht.is_change and not lijst:
        raise Invalid(f"this {raw.soort} holds no data of a person")
    in_body = lijst.get("c01", [{}])[0].get(_ANUMMER)
    if raw.soort == "Lg01" and bericht.anummer and in_body and bericht.anummer != in_body:
        raise Invalid("01.01.10 differs from the A-nummer in the header")
    if raw.soort.startswith("Ag"):
        _add_opschorting(bericht)
    for stack in () if bericht.is_change else lijst.get("c08", ()):
        for row in (stack, *stack.get(HISTORIE, ())):
            _fit_straat(row)
            _fit_regels(row)
    return bericht


def _header(fields: dict[str, Any]) -> dict[str, Any]:
    header = {}
    for name, (field, like) in _HEADER.items():
        if name not in fields:
            continue
        try:
            value = _value(like, fields[name])
        except Invalid as error:
            raise Invalid(f"{name} in the header {error}") from None
        form, length = ELEMENTEN[like]
        if value and (len(value) != length or (form is not Form.LETTERS and not _is_digits(value))):
            wanted = "one letter" if form is Form.LETTERS else f"{length} digits"
            raise Invalid(f"{name} in the header must be {wanted}")
        header[field] = value if value.strip("0") else None
    return header


def _add_opschorting(bericht: Bericht) -> None:
    """Copy the opschorting from the header to the list. An afnemer without the right to 07.67 gets it only there."""
    if bericht.status not in (None, "A"):
        inschrijving = bericht.lijst.setdefault("c07", [{}])[0]
        if inschrijving.setdefault("e6720", bericht.status) != bericht.status:
            raise Invalid("07.67.20 differs from the status in the header")
        inschrijving.setdefault("e6710", bericht.datum or "00000000")
    elif died := bericht.lijst.get("c06", [{}])[0].get("e0810"):  # LO 2.1.10.4: a death suspends the list.
        inschrijving = bericht.lijst.setdefault("c07", [{}])[0]
        if "e6720" not in inschrijving:
            inschrijving |= {"e6710": died, "e6720": "O"}


def _drop_damaged_sources(lijst: Lijst) -> Iterator[Cause]:
    """Take out each gemeente of an akte or document that is no code, and say so. It tells nothing of the person."""
    for name, stacks in lijst.items():
        for stack in stacks:
            for place, row in enumerate((stack, *stack.get(HISTORIE, ()))):
                for element in _GEMEENTEN_OF_A_SOURCE:
                    if element in row and not _IS_CLEAN[name][element](row[element]):
                        del row[element]
                        yield Cause(
                            "lo3.damaged_source",
                            "values of {rubriek} that are no code of a gemeente",
                            "waarden van {rubriek} die geen gemeentecode zijn",
                            rubriek=rubriek(name, element, historical=bool(place)),
                        )


def _fit_straat(row: Rij) -> None:
    """Move a street name that is too long for 11.10, the abbreviated name, to 11.15, the full one."""
    straat = row.get(_STRAAT, "")
    if len(straat) > ELEMENTEN[_STRAAT].length and row.setdefault(_OPENBARE_RUIMTE, straat) == straat:
        del row[_STRAAT]


def _fit_regels(row: Rij) -> None:
    """Break a line of an address abroad that no message can hold at a space, if there is a line to spare."""
    regels = [row[element] for element in _REGELS if element in row]
    if any(len(regel) > _LONGEST_BRP_REGEL for regel in regels):
        width = ELEMENTEN[_REGELS[0]].length
        wrap = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False).wrap
        broken = [piece for regel in regels for piece in wrap(regel)]
        if len(regels) < len(broken) <= len(_REGELS):
            for element in _REGELS:
                row.pop(element, None)
            row.update(zip(_REGELS, broken, strict=False))


def _lijst(data: Any, *, is_partial: bool) -> tuple[Lijst, tuple[str, ...]]:
    if type(data) is not dict:
        raise Invalid("plData is missing, or is no object")
    lijst: Lijst = {}
    skipped, rows = [], 0
    for name, stacks in sorted(data.items()):
        if name in WITHOUT_A_PLACE:
            skipped.append(f"category {name[1:]}")
        elif name in CATEGORIEEN:
            if found := _categorie(name, stacks, is_partial=is_partial):
                lijst[name] = found
                rows += sum(1 + len(stack.get(HISTORIE, ())) for stack in found)
        elif name != "$schema":
            raise Invalid(f"{_shown(name)} is no category of a persoonslijst")
    if rows > limits.MAX_LO3_ROWS:
        raise Invalid(f"the list has more than the limit of {limits.MAX_LO3_ROWS:,} rows")
    return lijst, tuple(skipped)


def _categorie(name: str, stacks: Any, *, is_partial: bool) -> list[Rij]:
    found = []
    for stack in _rows(name, stacks):
        current = _row(name, stack, keep_empty=is_partial, historical=False)
        historie = [_row(name, old, keep_empty=is_partial, historical=True) for old in _rows(name, stack.get(HISTORIE))]
        if historie := historie if is_partial else [old for old in historie if old]:
            if not (is_partial or CATEGORIEEN[name].has_history):
                raise Invalid(f"category {name[1:]} cannot have a history")
            current[HISTORIE] = historie
        if current:
            found.append(current)
    if len(found) > 1 and not (is_partial or CATEGORIEEN[name].repeats):
        raise Invalid(f"category {name[1:]} may stand only once")
    return found


def _rows(categorie: str, rows: Any) -> list[dict[str, Any]]:
    if rows is None:
        return []
    if type(rows) is not list or any(type(row) is not dict for row in rows):
        raise Invalid(f"category {categorie[1:]} and its history must each be an array of objects")
    return rows


def _row(categorie: str, row: dict[str, Any], *, keep_empty: bool, historical: bool) -> Rij:
    is_clean = _IS_CLEAN[categorie]
    result = {}
    for element, value in row.items():
        if element not in is_clean:
            if element == HISTORIE and not historical:
                continue
            if re.fullmatch("e[0-9]{4}", element):
                raise Invalid(f"{rubriek(categorie, element, historical=historical)} is no rubriek")
            raise Invalid(f"{_shown(element)} does not belong in a row of category {categorie[1:]}")
        if type(value) is not str or not is_clean[element](value):
            try:
                value = _value(element, value)
            except Invalid as error:
                raise Invalid(f"{rubriek(categorie, element, historical=historical)} {error}") from None
            if not (value or keep_empty):
                continue
        result[element] = value
    return result


def _value(element: str, value: object) -> str:
    if value is None:
        return ""
    if type(value) not in (str, int):
        raise Invalid("must be a text")
    text = unicodedata.normalize("NFC", str(value).translate(_ODD_SPACES)).replace(_OMEGA, _OHM).strip()
    if not text.isprintable() or "\ufffd" in text:
        raise Invalid("holds a control character, or one that was lost when the file was saved")
    form = ELEMENTEN[element].form
    if form is Form.LETTERS and text.isascii():
        return text.upper().replace(" ", "") if element == _POSTCODE else text.upper()
    return _with_zeros(element, text) if form is not Form.TEXT and _is_digits(text) else text


def _with_zeros(element: str, digits: str) -> str:
    form, length = ELEMENTEN[element]
    if form is Form.PLACE:
        return digits.zfill(4)
    if not digits.strip("0"):
        return "0" * length
    if form is Form.DATE or element in _NO_LEADING_ZERO:
        return digits
    padded = digits.zfill(length)
    is_doubtful = element == _BSN and len(digits) < length - 1 and not is_bsn(padded)
    return digits if is_doubtful else padded


def _is_digits(text: str) -> bool:
    return text.isascii() and text.isdigit()


def _shown(key: str) -> str:
    """Give a key as an error may show it. In a damaged message it may be somebody's name."""
    return key if _KEY.fullmatch(key) or key == HISTORIE else "a key"

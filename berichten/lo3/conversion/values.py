"""Converts the elements of one LO3 row to the attributes of a part. A value that no message could hold is refused."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial

from berichten.base import UNKNOWN, InputError
from berichten.catalogus import RUBRIEKEN, STAATLOOS, UNKNOWN_TEXT, Basistype, Part, Type, types
from berichten.lo3.elementen import rubriek
from berichten.lo3.model import Rij
from berichten.persoon import Waarden

NEDERLAND = "6030"
BEGIN, END = "datumAanvangGeldigheid", "datumEindeGeldigheid"

_REMEMBERED_VALUES = 1024
_RNI = "1999"
_RNI_PARTIJEN = {
    "0101": "250001",
    "0201": "852102",
    "0301": "852018",
    "0401": "609801",
    "0601": "891401",
    "9999": "999999",
}
_NOWHERE = (UNKNOWN, "9999")  # An unknown country, or international waters.
_DATE = re.compile("0{8}|(?!0000)[0-9]{4}(0000|(?!00)[0-9]{4})")  # Only what follows a known part can be unknown.
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_Values = Sequence[str | None]
_Translate = Callable[[str, Rij], _Values]
"""Turns a value and its row into a value for each attribute that the table names, or raises ValueError."""


@lru_cache(maxsize=65536)
def datum(value: str) -> str:
    """Read an LO3 date: `19660800` becomes `1966-08`."""
    if not _DATE.fullmatch(value):
        raise ValueError("must be a date like 20160131, with zeros for an unknown day, month or year")
    try:
        return types.DATUM.parse(f"{value[:4]}-{value[4:6]}-{value[6:]}")
    except ValueError:
        raise ValueError("is no existing day") from None


@lru_cache(maxsize=_REMEMBERED_VALUES)
def partij(gemeente: str) -> str:
    """Give the partij of a gemeente."""
    return types.GEMEENTE.parse(gemeente) + "01"


def rni_partij(deelnemer: str) -> str:
    """Give the partij of an organisation that supplies data on non-residents. Of some, we know no code."""
    return _RNI_PARTIJEN.get(deelnemer, "000000")


def _codes(table: dict[str, _Values]) -> _Translate:
    def translate(value: str, rij: Rij) -> _Values:
        if value not in table:
            raise ValueError("must be one of " + ", ".join(table))
        return table[value]

    return translate


def _voorvoegsel(value: str, rij: Rij) -> _Values:
    return (value[:-1], "'") if value.endswith("'") and len(value) > 1 else (value, " ")


def _plaats(land_element: str) -> _Translate:
    """Translate a place to a gemeente, a place abroad or a description.

    Without the country, four digits are a gemeente.
    """

    def translate(value: str, rij: Rij) -> _Values:
        land = rij.get(land_element)
        if land in (NEDERLAND, None) and types.GEMEENTE.fits.fullmatch(value):
            return (value,)
        return (None, None, value) if land == NEDERLAND or land in _NOWHERE else (None, value)

    return translate


def _nationaliteitsreden(value: str, rij: Rij) -> _Values:
    """Keep a reason below 300. The BRP knows only those, for gaining and losing the Dutch nationality."""
    return (value,) if types.digits(3).parse(value) < "300" else ()


def _derde_heeft_gezag(value: str, rij: Rij) -> _Values:
    """Tell whether 32.10 has a D. 1 and 2 are the parents and 3 is both; no table explains the C in RvIG's test set."""
    if not set(value) <= set("12D3C"):
        raise ValueError("must be one of 1, 2, 12, D, 1D, 2D, 3D")
    return _JA if "D" in value else ()


def _unknown_as(code: str | None) -> _Translate:
    """Copy a value, but put `code` for the full stop that stands for an unknown one."""
    return lambda value, rij: (code if value == UNKNOWN_TEXT else value,)


def _as_it_is(value: str, rij: Rij) -> _Values:
    return (value,)


def _only_if_unknown(value: str, rij: Rij) -> _Values:
    return (value,) if value == UNKNOWN_TEXT else ()


_JA: _Values = ("J",)
_TITELS = {"B": "B", "BS": "B", "G": "G", "GI": "G", "H": "H", "HI": "H", "M": "M", "MI": "M", "P": "P", "PS": "P"}

_TRANSLATIONS: dict[str | tuple[str, str], _Translate] = {
    # By element, or by element and the tag of the part.
    "02.20": _codes(
        {**{lo3: (brp,) for lo3, brp in _TITELS.items()}, "R": ("R",), "JH": (None, "J"), "JV": (None, "J")}
    ),
    "02.30": _voorvoegsel,
    **{f"{groep}.20": _plaats(f"e{groep}30") for groep in ("03", "06", "07", "08")},
    ("05.10", "staatloos"): lambda value, rij: _JA if value == STAATLOOS else (),
    "07.40": _unknown_as("?"),
    ("09.10", "bijhouding"): lambda value, rij: (partij(value), {_RNI: "N", UNKNOWN: "?"}.get(value, "I")),
    "11.20": lambda value, rij: (value.lstrip("0") or "0",),
    "11.50": lambda value, rij: (value.lower(),),
    "11.70": _unknown_as(None),
    ("13.10", "migratie"): lambda value, rij: (value, "E"),
    "14.10": lambda value, rij: (value, "I"),
    "31.10": _codes({"1": ("N",), "2": _JA}),
    "32.10": _derde_heeft_gezag,
    "33.10": _codes({"1": _JA}),
    "35.70": _unknown_as("?"),
    "36.10": _codes({"1": _JA}),
    "38.10": _codes({"A": _JA}),
    "63.10": _nationaliteitsreden,
    "64.10": _nationaliteitsreden,
    ("65.10", "behandeldAlsNederlander"): _codes({"B": _JA, "V": ()}),
    ("65.10", "vastgesteldNietNederlander"): _codes({"B": (), "V": _JA}),
    "67.20": _codes({**{code: (code,) for code in "OEMRFW"}, ".": ("?",)}),
    "69.10": lambda value, rij: (partij(value),),
    "70.10": lambda value, rij: _JA if value.strip("0") else (),
    "72.10": _codes(
        {"A": ("A",), "B": ("M",), "T": ("B",), "W": ("I",), ".": ("?",), **{code: ("P", code) for code in "GHIKMOP"}}
    ),
    "75.10": _codes({"1": _JA}),
    "82.30": lambda value, rij: _JA if value.lstrip().upper().startswith("PROBAS") else (),
    "87.10": _codes({"P": _JA}),
    "88.10": lambda value, rij: (rni_partij(value),),
    # The facts that BRP0200 has no place for keep the spelling of the list.
    ("02.20", "lo3Titel"): _as_it_is,
    ("11.10", "lo3Verblijfplaats"): _only_if_unknown,
    ("11.70", "lo3Verblijfplaats"): _only_if_unknown,
    ("32.10", "lo3Gezag"): _as_it_is,
    ("63.10", "lo3Nationaliteit"): _as_it_is,
    ("64.10", "lo3Nationaliteit"): _as_it_is,
    ("70.10", "lo3Geheim"): lambda value, rij: (value if len(value) == 1 else None,),
}


def checked(type_: Type, value: str) -> str:
    if not value.isprintable() and _NOT_IN_XML.search(value):
        raise ValueError("holds a control character")
    return value if type_.fits.fullmatch(value) else type_.parse(value)


def key_of(element: str) -> str:
    """`11.10` as a row has it: `e1110`."""
    return "e" + element.replace(".", "")


_Check = Callable[[str], str]
_Step = tuple[str, _Translate | None, tuple[tuple[str, _Check], ...]]


@cache
def _check_for(type_: Type) -> _Check:
    """Give `checked` for one type. It remembers its answers, because most values are codes that keep coming back."""
    return lru_cache(maxsize=_REMEMBERED_VALUES)(partial(checked, type_))


@cache
def _elements_in(groepen: tuple[str, ...]) -> frozenset[str]:
    return frozenset(f"e{groep}{element:02}" for groep in groepen for element in range(100))


@cache
def _steps(categorie: str, part: Part) -> list[_Step]:
    """Give what the table says of this category and part. The history sees to the start of the validity."""
    steps: list[_Step] = []
    for mapped in RUBRIEKEN:
        if mapped.categorie == categorie[1:] and mapped.part.naam == part.naam and mapped.tags != (BEGIN,):
            translate = _TRANSLATIONS.get((mapped.element, part.tag)) or _TRANSLATIONS.get(mapped.element)
            targets = []
            for tag in mapped.tags:
                type_ = part.by_tag[tag].type
                targets.append((tag, datum if type_.basis is Basistype.DATUM and not translate else _check_for(type_)))
            steps.append((key_of(mapped.element), translate, tuple(targets)))
    return steps


class Source:
    """The elements of one LO3 row."""

    __slots__ = ("categorie", "is_actueel", "rij")

    def __init__(self, categorie: str, rij: Rij, *, is_actueel: bool) -> None:
        self.categorie, self.rij, self.is_actueel = categorie, rij, is_actueel

    def error(self, element: str, cause: object) -> InputError:
        return InputError(f"rubriek {rubriek(self.categorie, element, historical=not self.is_actueel)} {cause}")

    def has(self, *groepen: str) -> bool:
        """Tell whether the row has an element of one of these groups."""
        return not _elements_in(groepen).isdisjoint(self.rij)

    def get(self, element: str, convert: Callable[[str], str]) -> str | None:
        try:
            return convert(self.rij[element]) if element in self.rij else None
        except ValueError as error:
            raise self.error(element, error) from None

    def first_date(self, *elements: str) -> str:
        """Give the first of these dates that the row has, or the unknown date."""
        for element in elements:
            if element in self.rij:
                return self.get(element, datum) or UNKNOWN
        return UNKNOWN

    def read(self, part: Part) -> Waarden:
        """Give the attributes of `part` that this row fills."""
        waarden, rij = {}, self.rij
        for element, translate, targets in _steps(self.categorie, part):
            if element not in rij:
                continue
            try:
                if translate:  # A translation may give fewer values than there are targets.
                    for (tag, check), value in zip(targets, translate(rij[element], rij)):  # noqa: B905
                        if value:
                            waarden[tag] = check(value)
                else:
                    tag, check = targets[0]
                    waarden[tag] = check(rij[element])
            except ValueError as error:
                raise self.error(element, error) from None
        return waarden

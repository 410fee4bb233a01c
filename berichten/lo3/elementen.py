"""The categories and elements of a persoonslijst, with the form of each value (Logisch Ontwerp BRP, chapter 4)."""

from enum import Enum, auto
from typing import NamedTuple


class Form(Enum):
    TEXT = auto()
    LETTERS = auto()
    """A code in capitals."""
    DIGITS = auto()
    """A code or number that always has its full length, so that lost zeros can be put back."""
    DATE = auto()
    """`jjjjmmdd`, with zeros for what is unknown."""
    PLACE = auto()
    """The four digits of a gemeente, or the name of a place abroad."""


class Element(NamedTuple):
    form: Form
    length: int
    """The most characters that a value has."""


def _all(form: Form, lengths: dict[int, str]) -> dict[str, Element]:
    return {f"e{number}": Element(form, length) for length, numbers in lengths.items() for number in numbers.split()}


_DATES = "0310 0610 0710 0810 0920 1030 1320 1420 3120 3130 3530 3550 3560 3820 3920 3930 6210 6620 6710 6810 7110"

ELEMENTEN: dict[str, Element] = {
    **_all(Form.DATE, {8: f"{_DATES} 8220 8320 8330 8510 8610"}),
    **_all(Form.PLACE, {40: "0320 0620 0720 0820"}),
    **_all(
        Form.DIGITS,
        {
            1: "3110 7010",
            2: "3910",
            3: "3580 6310 6410",
            4: "0330 0510 0630 0730 0830 0910 1310 1410 3160 6910 8010 8110 8210 8810",
            6: "8310",
            9: "0120",
            10: "0110 2010 2020",
            16: "1180 1190",
            17: "8020",
        },
    ),
    **_all(
        Form.LETTERS,
        {
            1: "0410 0740 1010 1510 3310 3570 3610 3710 3810 6110 6510 6720 7210 7510 8410 8710 8910",
            2: "0220 3210 3510",
            6: "1160",
        },
    ),
    **_all(
        Form.TEXT,
        {
            1: "1130",
            2: "1150",
            4: "1140",
            5: "1120",
            6: "3540",
            7: "8120",
            9: "3520",
            10: "0230",
            24: "1020 1110",
            35: "1210 1330 1340 1350",
            40: "7310 8230",
            50: "3140 3150 7120 8820",
            80: "1115 1170",
            200: "0210 0240",
        },
    ),
}


class Categorie(NamedTuple):
    groepen: str
    repeats: bool = False
    """Whether a list may have several stacks of it."""
    has_history: bool = True

    @property
    def elementen(self) -> list[str]:
        groepen = self.groepen.split()
        return sorted(element for element in ELEMENTEN if element[1:3] in groepen)


CATEGORIEEN: dict[str, Categorie] = {
    "c01": Categorie("01 02 03 04 20 61 81 82 83 84 85 86 88"),
    "c02": Categorie("01 02 03 04 62 81 82 83 84 85 86"),
    "c03": Categorie("01 02 03 04 62 81 82 83 84 85 86"),
    "c04": Categorie("05 63 64 65 73 82 83 84 85 86 88", repeats=True),
    "c05": Categorie("01 02 03 04 06 07 15 81 82 83 84 85 86", repeats=True),
    "c06": Categorie("08 81 82 83 84 85 86 88"),
    "c07": Categorie("66 67 68 69 70 71 80 87 88", has_history=False),
    "c08": Categorie("09 10 11 12 13 14 72 75 83 84 85 86 88"),
    "c09": Categorie("01 02 03 81 82 83 84 85 86 89", repeats=True),
    "c10": Categorie("39 83 84 85 86"),
    "c11": Categorie("32 33 82 83 84 85 86"),
    "c12": Categorie("35 36 37 82 83 85 86", repeats=True, has_history=False),
    "c13": Categorie("31 38 82", has_history=False),
}
WITHOUT_A_PLACE = frozenset({"c14", "c15", "c16", "c17", "c21"})
"""The categories for which a BRP person has no place."""


def rubriek(categorie: str, element: str, *, historical: bool = False) -> str:
    """`c08` and `e1110` as people write them: 08.11.10, or 58.11.10 in the history."""
    return f"{int(categorie[1:]) + 50 * historical:02}.{element[1:3]}.{element[3:]}"

"""The value types of attributes. The reader checks them, `xsd/` states them and expressions compute with them."""

import re
from dataclasses import dataclass
from datetime import datetime
from enum import Enum
from functools import cached_property

from berichten.base import datum


class Basistype(Enum):
    STRING = "STRING"
    GETAL = "GETAL"
    BOOLEAN = "BOOLEAN"
    DATUM = "DATUM"
    DATUMTIJD = "DATUMTIJD"


@dataclass(frozen=True)
class Type:
    """`pattern` is in the subset that Python and XML Schema share."""

    description: str
    basis: Basistype = Basistype.STRING
    pattern: str | None = None
    length: tuple[int, int] | None = None
    values: tuple[str, ...] = ()

    @cached_property
    def fits(self) -> re.Pattern[str]:
        """Matches the values that need no `parse`: they are valid and in their stored form."""
        if self.values:
            return re.compile("|".join(map(re.escape, self.values)))
        if self.basis is Basistype.DATUMTIJD:
            return re.compile(rf"{_ORDINARY_DAY}T{_CLOCK}Z")
        if self.basis is Basistype.DATUM:
            return re.compile(_ORDINARY_DAY)
        low, high = self.length or (1, "")
        return re.compile(self.pattern or f".{{{low},{high}}}", re.DOTALL)

    def parse(self, text: str) -> str:
        """Give the stored form of `text`. Raises ValueError with what was expected; the value may be personal."""
        if self.fits.fullmatch(text):
            return text
        text = text.strip()
        try:
            if self.basis is Basistype.DATUMTIJD:
                moment = datetime.fromisoformat(text)
                if moment.tzinfo:
                    return datum.tijdstip(moment)
            elif self.basis is Basistype.DATUM:
                text = text.removesuffix("-00").removesuffix("-00")
                if re.fullmatch(self.pattern or "", text) and datum.is_calendar_date(text):
                    return text
            elif self.fits.fullmatch(text):
                return text
        except (ValueError, OverflowError):
            pass
        raise ValueError(f"must be {self.description}")


def text(longest: int, shortest: int = 1) -> Type:
    size = longest if shortest == longest else f"{shortest} to {longest}"
    return Type(f"{size} character{'s' * (longest > 1)}", length=(shortest, longest))


def digits(count: int) -> Type:
    return Type(f"{count} digits", pattern=f"[0-9]{{{count}}}")


def one_of(*values: str, basis: Basistype = Basistype.STRING) -> Type:
    return Type("one of " + ", ".join(values), basis, values=values)


_MONTH, _DAY = "(0[1-9]|1[0-2])", "(0[1-9]|[12][0-9]|3[01])"
_CLOCK = r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]\.[0-9]{3}"
_IN_EVERY_YEAR = (
    "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])",
    "(?:0[13-9]|1[0-2])-(?:29|30)",
    "(?:0[13578]|1[02])-31",
)
_ORDINARY_DAY = rf"[12][0-9]{{3}}-(?:{'|'.join(_IN_EVERY_YEAR)})"

DATUM = Type("a date like 2016-01-31, 2016-01, 2016 or 0000", Basistype.DATUM, f"[0-9]{{4}}(-{_MONTH}(-{_DAY})?)?")
VOLLEDIGE_DATUM = Type("a date like 2016-01-31", Basistype.DATUM, f"[0-9]{{4}}-{_MONTH}-{_DAY}")
TIJDSTIP = Type(
    "a time with its zone, like 2016-01-31T12:00:00.000Z",
    Basistype.DATUMTIJD,
    rf"[0-9]{{4}}-{_MONTH}-{_DAY}T{_CLOCK}(Z|[+\-]([01][0-9]|2[0-3]):[0-5][0-9])",
)
NUMMER = Type("a whole number", Basistype.GETAL, "[0-9]{1,24}")
HUISNUMMER = Type("a number from 0 to 99999", Basistype.GETAL, "0|[1-9][0-9]{0,4}")
HUISLETTER = Type("one letter", pattern="[a-zA-Z]")
POSTCODE = Type("a postcode like 1234AB", pattern="[1-9][0-9]{3}[A-Z]{2}")
JA_NEE = one_of("J", "N", basis=Basistype.BOOLEAN)
JA = one_of("J", basis=Basistype.BOOLEAN)
NEE = one_of("N", basis=Basistype.BOOLEAN)
SLEUTEL = text(80)
NAAM = text(80)
BSN = digits(9)
ANUMMER = digits(10)
PARTIJ = digits(6)
GEMEENTE = LAND = digits(4)

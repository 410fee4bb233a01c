"""How looking for persons can end without them. Each protocol words these in its own way."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from berichten.adhoc import Vraag


class Unanswered(Exception):
    """A dienst cannot go on until the register has answered this question."""

    def __init__(self, vraag: "Vraag") -> None:
        self.vraag = vraag


class Unidentified(Exception):
    """A number or key leads to nobody who may be delivered."""

    def __init__(self, regel: str) -> None:
        self.regel = regel


class RefusedByRegister(Unidentified):
    """The register has the person with this number, and keeps them from our organisation."""

    def __init__(self, result: str) -> None:
        super().__init__("R1339" if result == "H35" else "R2343")
        self.result = result


class SearchEnded(Exception):
    """A search has met a limit.

    That is R2284 (too slow or too wide), R2285 (too many to read), R2289 (the register finds too many) or R2340 (too
    many searches at once).
    """

    def __init__(self, regel: str) -> None:
        self.regel = regel


class SearchTooWide(SearchEnded):
    """A search is not begun, because each of its criteria fits too many persons. Trying it again cannot help."""

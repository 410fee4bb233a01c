"""Values with their meaning, as the console shows them."""

from berichten.catalogus import Part
from gateway.console import display
from gateway.meanings import Meanings


class Codes(Meanings):
    def waarde(self, value: str, part: Part, tag: str) -> str:
        """Give a value as it is shown: `W (woonadres)`."""
        lookup = self.lookup(part, tag)
        meaning = lookup and lookup(value)
        return f"{value} ({meaning})" if meaning else display.waarde(value, part, tag)

"""Finds the lines of places in a TOML text, in one pass. No quick TOML parser keeps positions."""

import re
from collections import Counter
from collections.abc import Collection

Place = tuple[str | int, ...]
"""The keys and list indexes that lead to a value."""

_STRING = r"""(?:"{3}(?:[^"\\]++|\\.|"(?!""))*+"{3,5}|'{3}.*?'{3,5}|"(?:[^"\\\n]++|\\.)*+"|'[^'\n]*+')"""
_USUAL_ITEM = r'"[A-Za-z0-9.]++", '  # A shortcut for speed: most of a large file is such items.
_COMMENT = r"#[^\n]*+"
_GAP = rf"(?:[\s,\ufeff]++|{_COMMENT})*+"
_KEY_PART = rf"{_STRING}|[\w-]++"


def line_of_open_quote(text: str) -> int | None:
    """Give the first line with a quote that is not closed."""
    closed = re.match(rf"""(?:[^"'#]++|{_COMMENT}|{_STRING})*+""", text, re.DOTALL)
    assert closed
    return text.count("\n", 0, closed.end()) + 1 if closed.end() < len(text) else None


def lines_of(places: Collection[Place], text: str) -> dict[Place, int]:
    """Find the line of each key in a valid text.

    Keys count in any letter case. A place that the text lacks gets the line of the table around it.
    """
    plain = {place: tuple(step.lower() if isinstance(step, str) else step for step in place) for place in places}
    starts = _Scanner(text, wanted={each[:length] for each in plain.values() for length in range(len(each) + 1)}).scan()
    line_at, line, position = {}, 1, 0
    for start in sorted(starts.values()):
        line += text.count("\n", position, start)
        line_at[start], position = line, start

    def nearest(place: Place) -> int:
        return line_at[starts[place]] if place in starts else nearest(place[:-1])

    return {place: nearest(each) for place, each in plain.items()}


class _Scanner:
    """Notes where each wanted place starts."""

    def __init__(self, text: str, wanted: set[Place]) -> None:
        self.text, self.wanted, self.at = text, wanted, 0
        self.starts: dict[Place, int] = {(): 0}
        self.gap, self.key_part = re.compile(_GAP), re.compile(_KEY_PART)
        self.key = re.compile(rf"\[*+((?:{_KEY_PART}|[ \t.]++)*+)(?:\]++|={_GAP})")
        self.simple_value = re.compile(rf"{_STRING}|[^,\]}}\n#]*+", re.DOTALL)
        self.flat_list = re.compile(rf"""\[(?:{_USUAL_ITEM}|[^\[\]"'#]++|{_STRING}|{_COMMENT})*+\]""", re.DOTALL)

    def scan(self) -> dict[Place, int]:
        table: Place = ()
        lengths: Counter[Place] = Counter()
        while self._before(""):
            if self.text[self.at] == "[":
                table = self._header(lengths)
            else:
                self._pair(table)
        return self.starts

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self.text, self.at)
        assert found
        self.at = found.end()
        return found

    def _before(self, closer: str) -> bool:
        """Skip to what comes next, and tell whether that is something else than the closer."""
        self._take(self.gap)
        return self.text[self.at : self.at + 1] not in (closer, "")

    def _keys(self) -> list[str]:
        return [part.strip("\"'").lower() for part in self.key_part.findall(self._take(self.key)[1])]

    def _note(self, place: Place, start: int) -> None:
        if place in self.wanted:
            self.starts.setdefault(place, start)

    def _header(self, lengths: Counter[Place]) -> Place:
        """`lengths` counts the tables of each `[[list]]` so far."""
        start, keys = self.at, self._keys()
        place: Place = ()
        for depth, key in enumerate(keys, 1):
            place += (key,)
            self._note(place, start)
            if depth == len(keys) and self.text.startswith("[[", start):
                lengths[place] += 1
            if place in lengths:
                place += (lengths[place] - 1,)
                self._note(place, start)
        return place

    def _pair(self, place: Place) -> None:
        start = self.at
        for key in self._keys():
            place += (key,)
            self._note(place, start)
        self._value(place)

    def _value(self, place: Place) -> None:
        opener = self.text[self.at]
        if opener not in "[{":
            self._take(self.simple_value)
        elif place not in self.wanted and (whole := self.flat_list.match(self.text, self.at)):
            self.at = whole.end()
        else:
            self.at, index = self.at + 1, 0
            while self._before("]" if opener == "[" else "}"):
                if opener == "{":
                    self._pair(place)
                else:
                    self._note((*place, index), self.at)
                    self._value((*place, index))
                    index += 1
            self.at += 1

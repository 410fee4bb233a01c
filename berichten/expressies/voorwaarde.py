"""Translates a voorwaardenregel, the register's own form of a condition (LO 3.1.3), into an expression.

A wrong verdict would widen a population, so what has no exact translation is refused by name. No translation gives
NULL, so the two truth values of a rule and the three of an expression agree.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from berichten.base import limits
from berichten.expressies import dates
from berichten.expressies.context import ExpressieError
from berichten.lo3 import Form, rubriekwaarden

RUBRIEK = re.compile(r"[0-9]{2}[.:][0-9]{2}\.[0-9]{2}")
_OPEN_TEXT = '["“](?:/.|[^/"”])*+'
_TOKEN = re.compile(rf'{_OPEN_TEXT}["”]?|{RUBRIEK.pattern}(?![0-9])|\w+|\S')
_SYMBOLS = {"GA": "=", "OGA": "<>", "GD": ">", "KD": "<", "GDOG": ">=", "KDOG": "<="}
_OPERATORS = {word + mark: (symbol, mark == "A") for word, symbol in _SYMBOLS.items() for mark in "1A"}
_PEILDATA = {"19.89.30": "VANDAAG()", "19.89.20": "SELECTIE_DATUM()"}
_SIGNS = {"+": "+", "-": "-", "\N{EN DASH}": "-"}
_ESCAPES = {"/*": "*", "/?": "?", "//": "/"}
_GEMEENTE, _HUISNUMMER = "08.09.10", "08.11.20"
_REFUSED = {
    **{word: word for word in ("ALS", "NIET", "KVA", "KLOPT1", "KLOPTA", "LIJST")},
    "@": "a scope (@)",
    "/": "a regular expression",
    "?": "a regular expression",
}


class _Token(NamedTuple):
    text: str
    position: int


class _Rubriek(NamedTuple):
    nummer: str
    source: str
    """The expression that gives its values."""
    form: Form
    length: int

    @property
    def repeats(self) -> bool:
        return rubriekwaarden.repeats(self.nummer)


def source_of(nummer: str, persoon: str = "") -> str:
    """Give the expression for the values of a rubriek, of `oud` or `nieuw` if `persoon` names one."""
    if not RUBRIEK.fullmatch(nummer):
        raise ExpressieError("a rubriek must stand here, like 08.09.10")
    if ":" in nummer:
        raise ExpressieError("a colon in a rubriek is not supported; name the current and the historical one")
    if reason := rubriekwaarden.why_not_kept(nummer):
        raise ExpressieError(f"rubriek {nummer} cannot be tested: {reason}")
    if nummer in rubriekwaarden.COPIED:
        return f"{persoon}.{rubriekwaarden.COPIED[nummer]}".lstrip(".")
    return f'RUBRIEK("{nummer}", {persoon})' if persoon else f'RUBRIEK("{nummer}")'


def _joined(word: str, parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else "(" + f" {word} ".join(parts) + ")"


def _datum(digits: str) -> str:
    """Translate a date. One that ends in zeros compares only its year, or its year and month."""
    if not re.fullmatch("[0-9]{8}", digits):
        raise ExpressieError("a date must stand here, like 20160131 or 19.89.30")
    year, month, day = int(digits[:4]), int(digits[4:6]), int(digits[6:])
    dates.datum_literal(f"{year}/{month}/{day}")
    return f"{year}/{month or '?'}/{day or '?'}" if year else "0/0/0"


def _periode(digits: str) -> str:
    """Translate a period. The parts that it lacks are cut from the result, and so are not compared."""
    if not (found := re.fullmatch("([0-9]{4})([0-9]{2})?([0-9]{2})?", digits)):
        raise ExpressieError("a period must stand here: jjjj, jjjjmm or jjjjmmdd")
    return "^" + "/".join(str(int(part)) if part else "?" for part in found.groups())


def _text(quoted: str) -> tuple[str, bool]:
    """Give a text without its quotes and escapes, and whether it has a wildcard."""
    pieces = re.findall("/.|.", quoted[1:-1], re.DOTALL)
    if any(piece.startswith("/") and piece not in _ESCAPES for piece in pieces):
        raise ExpressieError('in a text only /*, /? and // can follow a slash; a quote (/") is not supported')
    if "*" in pieces or "?" in pieces:
        raise ExpressieError("a plain * or ? in a text is not supported; a wildcard is written /* or /?")
    return "".join(_ESCAPES.get(piece, piece) for piece in pieces), "/*" in pieces or "/?" in pieces


class _Translator:
    """Reads a rule from left to right. Each method takes its part of the rule and gives that part as an expression."""

    def __init__(self, rule: str, persoon: str) -> None:
        self.tokens = [_Token(found[0], found.start()) for found in _TOKEN.finditer(rule)]
        self.tokens.append(_Token("", len(rule)))
        self.persoon = persoon
        self.index = self.depth = 0
        self.last = self.tokens[0]
        """The token that was read last, at which an error points."""

    @property
    def next(self) -> str:
        return self.tokens[self.index].text

    def take(self) -> str:
        self.last = self.tokens[self.index]
        self.index += bool(self.last.text)
        if self.last.text in _REFUSED:
            raise ExpressieError(f"{_REFUSED[self.last.text]} is not supported in a voorwaardenregel")
        return self.last.text

    def series(self, separator: str, part: Callable[[], str]) -> list[str]:
        parts = [part()]
        while self.next == separator:
            self.take()
            parts.append(part())
        return parts

    def rule(self, end: str) -> str:
        either = self.series("OFVWD", lambda: " EN ".join(self.series("ENVWD", self.atom)))
        if self.take() != end:
            raise ExpressieError(f"ENVWD, OFVWD or {'a closing bracket' if end else 'the end'} must stand here")
        return " OF ".join(either)

    def atom(self) -> str:
        word = self.take()
        if word == "(":
            self.depth += 1
            if self.depth > limits.MAX_EXPRESSIE_DEPTH:
                raise ExpressieError(f"the rule is nested deeper than the limit of {limits.MAX_EXPRESSIE_DEPTH} levels")
            inner = self.rule(")")
            self.depth -= 1
            return f"({inner})"
        if word in ("WAAR", "ONWAAR"):
            return word
        if word in ("KV", "KNV"):
            tests = [f"{word}({self.rubriek(nummer).source})" for nummer in self.members(self.take())]
            return _joined("OF" if word == "KV" else "EN", tests)
        return self.comparison(self.rubriek(word))

    @staticmethod
    def members(nummer: str) -> list[str]:
        """List the rubrieken of a group (08.11.00) or a category (08.00.00). Any other rubriek stands for itself."""
        if not (RUBRIEK.fullmatch(nummer) and nummer.endswith(".00")):
            return [nummer]
        prefix = nummer.removesuffix("00").removesuffix("00.")
        return [each for each in rubriekwaarden.ELEMENT_OF if each.startswith(prefix) and each[3:5] != "84"] or [nummer]

    def rubriek(self, nummer: str) -> _Rubriek:
        return _Rubriek(nummer, source_of(nummer, self.persoon), *rubriekwaarden.ELEMENT_OF[nummer])

    def comparison(self, left: _Rubriek) -> str:
        if (word := self.take()) not in _OPERATORS:
            raise ExpressieError("an operator must stand here: " + ", ".join(_OPERATORS))
        symbol, for_all = _OPERATORS[word]
        if RUBRIEK.fullmatch(self.next) and self.next not in _PEILDATA:
            return self.with_rubriek(left, symbol, for_all)
        values, links = [self.value(left)], set()
        while self.next in ("OFVGL", "ENVGL"):
            links.add(self.take())
            values.append(self.value(left))
        if len(links) > 1:
            raise ExpressieError("OFVGL and ENVGL in one comparison are not supported")
        if symbol == "<>":  # With either link this means none of the values, as the register reads it.
            return f"NIET ({self.with_values(left, '=', values, for_all=not for_all, link='OF')})"
        link = "EN" if "ENVGL" in links else "OF"
        if links and left.repeats and for_all == (link == "OF"):
            raise ExpressieError(f"{word} with {link}VGL has two readings for a rubriek that repeats; use {link}VWD")
        return self.with_values(left, symbol, values, for_all=for_all, link=link)

    def with_values(self, left: _Rubriek, symbol: str, values: list[str], *, for_all: bool, link: str) -> str:
        """Test whether some occurrence, or every one, compares so with one of the values (OF) or with all (EN)."""
        source, quantifier = left.source, "A" if for_all and left.repeats else "E"
        has_wildcard = any(value.startswith('"') and re.search(r"[*?]", value) for value in values)
        if has_wildcard and symbol != "=":
            raise ExpressieError("only GA1, GAA, OGA1 and OGAA take a wildcard")
        if left.nummer == _GEMEENTE:  # The index knows a gemeente by its partij, whose code has 01 behind it.
            source = f"{self.persoon}.Bijhouding.PartijCode".lstrip(".")
            values = [value[:-1] + '01"' for value in values]
        if len(values) > 1 and (symbol, link) == ("=", "OF") and left.form is not Form.DATE:
            return f"{source} {quantifier}IN{'%' * has_wildcard} {{{', '.join(values)}}}"
        if len(values) > 1 and (quantifier, link) == ("A", "OF"):
            return f"(KV({source}) EN ALLE({source}, x, {' OF '.join(f'x = {value}' for value in values)}))"
        return _joined(link, [f"{source} {quantifier}{symbol}{'%' * has_wildcard} {value}" for value in values])

    def value(self, left: _Rubriek) -> str:
        word = self.take()
        if left.form is Form.DATE:
            return (_PEILDATA.get(word) or _datum(word)) + self.shift()
        is_number = word.isascii() and word.isdigit()
        if not is_number and not re.fullmatch(f'{_OPEN_TEXT}["”]', word):
            raise ExpressieError('a number or a text between quotes must stand here, like 0363 or "B"')
        text, has_wildcard = (word, False) if is_number else _text(word)
        if left.nummer == _HUISNUMMER:
            if not re.fullmatch("[0-9]{1,5}", text):
                raise ExpressieError(f"rubriek {left.nummer} is a number of at most 5 digits")
            return text
        if left.form is Form.DIGITS and not has_wildcard:
            text = text.zfill(left.length)
            if not re.fullmatch(f"[0-9]{{{left.length}}}", text):
                raise ExpressieError(f"rubriek {left.nummer} is a number of at most {left.length} digits")
        return f'"{text.zfill(4) if is_number and left.form is Form.PLACE else text}"'

    def shift(self) -> str:
        return f" {_SIGNS[self.take()]} {_periode(self.take())}" if self.next in _SIGNS else ""

    def with_rubriek(self, left: _Rubriek, symbol: str, for_all: bool) -> str:
        """Compare two rubrieken. The 1 or A of the operator is about whichever of them repeats."""
        right = self.rubriek(self.take())
        is_text = left.form in (Form.TEXT, Form.LETTERS, Form.PLACE) and _HUISNUMMER not in (left.nummer, right.nummer)
        if left.form is not right.form or not (is_text or left.length == right.length):
            raise ExpressieError(f"comparing {left.nummer} with {right.nummer} is not supported: their forms differ")
        if left.repeats and right.repeats:
            raise ExpressieError(f"{left.nummer} and {right.nummer} both repeat, so they cannot be compared")
        value = "x"
        if left.form is Form.DATE:
            shift = self.shift()
            if shift and symbol == "<>":
                raise ExpressieError("OGA1 and OGAA with a rubriek and a period are not supported")
            # Years can be counted from a date of which only the year is known. Months and days cannot.
            in_years = re.search(r"/[0?]/[0?]$", shift)
            value = f"BEKEND_DEEL(x){shift}" if in_years else f"BEKEND_DEEL(x{shift})"
        if self.next in ("OFVGL", "ENVGL"):
            raise ExpressieError(f"{self.take()} after a rubriek is not supported")
        loop, quantifier = ("ALLE", "A") if for_all else ("ER_IS", "E")
        test = f"{loop}({right.source}, x, {left.source} {quantifier}{symbol} {value})"
        if symbol == "<>":
            return f"(KNV({left.source}) OF KNV({right.source}) OF {test})"
        return f"(KV({right.source}) EN {test})" if for_all else test


def true_when_absent(rule: str) -> set[str]:
    """Find the rubrieken of which the absence makes a test true: those after KNV, and around OGA1 and OGAA."""
    words = _TOKEN.findall(rule)
    found = {after for word, after in pairwise(words) if word in ("KNV", "OGA1", "OGAA")}
    found |= {before for before, word in pairwise(words) if word in ("OGA1", "OGAA")}
    return set(filter(RUBRIEK.fullmatch, found)).difference(_PEILDATA)


def translate(rule: str, persoon: str = "") -> str:
    """Give the expression that says the same as `rule`. Raises ExpressieError, with the place in the rule."""
    translator = _Translator(rule, persoon)
    try:
        return translator.rule(end="")
    except ExpressieError as error:
        raise ExpressieError(error.cause, translator.last.position) from None

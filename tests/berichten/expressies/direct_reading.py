"""Random voorwaardenregels, each with its verdict by a direct reading of LO 3.1.3 on an LO3 list."""

import calendar
import operator
import re
from datetime import date, timedelta

from berichten.lo3 import Form, rubriekwaarden

TODAY = date(2016, 2, 29)
OPERATORS = {
    "GA": operator.eq,
    "OGA": operator.ne,
    "GD": operator.gt,
    "KD": operator.lt,
    "GDOG": operator.ge,
    "KDOG": operator.le,
}


def occurrences(lijst, nummer):
    categorie, element = int(nummer[:2]), "e" + nummer[3:].replace(".", "")
    stacks = [stack for stack in lijst.get(f"c{categorie % 50:02}", []) if stack.get("e8910") != "L"]
    rows = [row for stack in stacks for row in stack.get("historie", [])] if categorie > 50 else stacks
    return [row[element] for row in rows if element in row and "e8410" not in row]


def _before_today(periode):
    years, months, days = int(periode[:4]), int(periode[4:6] or 0), int(periode[6:] or 0)
    year, month = divmod(TODAY.year * 12 + TODAY.month - 1 - years * 12 - months, 12)
    day = date(year, month + 1, min(TODAY.day, calendar.monthrange(year, month + 1)[1])) - timedelta(days)
    return f"{day:%Y%m%d}"[: len(periode)].ljust(8, "0")


def _holds(word, nummer, left, right):
    if rubriekwaarden.ELEMENT_OF[nummer].form is Form.DATE:
        width = 8 if right == "00000000" or right[6:] != "00" else 6 if right[4:6] != "00" else 4
        left, right = left[:width], right[:width]
    elif nummer == "08.11.20":
        left, right = int(left), int(right)
    elif right.endswith("/*"):
        left, right = left[: len(right) - 2], right[:-2]
    return OPERATORS[word](left, right)


def _value(random, nummer, seen, *, may_be_pattern):
    """A value as the rule writes it, and what it stands for."""
    form, value = rubriekwaarden.ELEMENT_OF[nummer].form, random.choice(seen)
    if form is Form.DATE and (random.random() < 0.3 or "0000" < value[:4] < "1800" or value[:4] > "2999"):
        periode = f"{random.randrange(60):04}{random.randrange(14):02}{random.randrange(40):02}"
        periode = periode[: random.choice([4, 6, 8])]
        return f"19.89.30 - {periode}", _before_today(periode)
    if form is Form.DATE:
        value = value[: random.choice([4, 6, 8])].ljust(8, "0")
    if form in (Form.DATE, Form.DIGITS) or nummer == "08.11.20":
        return value, value
    value = re.sub('[/"*?”]', "", value)
    value = value[:2] + "/*" if may_be_pattern and random.random() < 0.3 else value
    return f'"{value}"', value


def _with_rubriek(random, nummer, word, mark, seen):
    element, repeats = rubriekwaarden.ELEMENT_OF[nummer], rubriekwaarden.repeats
    others = [
        each
        for each in seen
        if rubriekwaarden.ELEMENT_OF[each] == element
        and not (repeats(each) and repeats(nummer))
        and "08.11.20" not in (each, nummer)
    ]
    other = random.choice([each for each in others if each[3:] == nummer[3:]] * 5 + others or [None])

    def verdict(lijst):
        pairs = [(a, b) for a in occurrences(lijst, nummer) for b in occurrences(lijst, other)]
        return (all if mark == "A" else any)(_holds(word, nummer, *pair) for pair in pairs) if pairs else word == "OGA"

    return other and (f"{nummer} {word}{mark} {other}", verdict)


def atom(random, nummer, seen):
    """A test of this rubriek, and the function that gives its verdict. `seen` has some values of each rubriek."""
    word, mark = random.choice([*OPERATORS, "GA", "OGA", "KV", "KNV"]), random.choice("1A")
    if word in ("KV", "KNV"):
        return f"{word} {nummer}", lambda lijst: bool(occurrences(lijst, nummer)) == (word == "KV")
    if random.random() < 0.25 and (found := _with_rubriek(random, nummer, word, mark, seen)):
        return found
    link = "ENVGL" if word == "OGA" or mark == "A" else "OFVGL"
    values = [_value(random, nummer, seen[nummer], may_be_pattern="GA" in word) for _ in range(random.randint(1, 3))]

    def verdict(lijst):
        inner, outer = all if link == "ENVGL" else any, all if mark == "A" else any
        found = [inner(_holds(word, nummer, own, value) for _, value in values) for own in occurrences(lijst, nummer)]
        return outer(found) if found else word == "OGA"

    return f"{nummer} {word}{mark} " + f" {link} ".join(text for text, _ in values), verdict


def combination(random, atoms):
    (a, first), (b, second), (c, third) = random.sample(atoms, 3)
    if random.random() < 0.5:
        return f"{a} OFVWD {b} ENVWD {c}", lambda lijst: first(lijst) or (second(lijst) and third(lijst))
    return f"({a} OFVWD {b}) ENVWD {c}", lambda lijst: (first(lijst) or second(lijst)) and third(lijst)

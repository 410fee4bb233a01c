"""Compiles the tree of an expression to closures, and checks names and types on the way."""

import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from berichten.base import did_you_mean, limits
from berichten.catalogus import AFNEMERINDICATIE, HANDELING, PERSOON, Elementsoort
from berichten.expressies import dates, functions, impossible, names, operators, paths
from berichten.expressies.code import Code, Shape, common_kind, condition, literal
from berichten.expressies.context import Evaluation, ExpressieError, Usage
from berichten.expressies.functions import FUNCTIONS, HISTORIES, LOOPS
from berichten.expressies.syntax import Node
from berichten.expressies.values import size

_CONSTANTS = {"WAAR": True, "TRUE": True, "ONWAAR": False, "FALSE": False, "NULL": None}
_ROOTS = {"persoon": Usage.BEPERKING, "oud": Usage.ATTENDERING, "nieuw": Usage.ATTENDERING}
_NOT_HERE = {
    Usage.BEPERKING: "only an attenderingscriterium has oud and nieuw",
    Usage.ATTENDERING: "an attenderingscriterium has no persoon; start the name with oud. or nieuw.",
}
_LOOKING_BACK = ("HISM_LAATSTE", "AH", "ACTIE", *HISTORIES)
_DATUM_OPSCHORTING = '"07.67.10"'
"""The one rubriek that is read from history, for a person who came as BRP0200."""
_BEYOND_CURRENT = {AFNEMERINDICATIE, *HANDELING.walk()}


def _number(text: str) -> int:
    if len(text) > limits.MAX_EXPRESSIE_DIGITS:
        raise ExpressieError(f"a number has at most {limits.MAX_EXPRESSIE_DIGITS} digits")
    return int(text)


_LITERALS: dict[str, Callable[[str], object]] = {
    "NUMBER": _number,
    "STRING": lambda text: text[1:-1],
    "DATUM": dates.datum_literal,
    "PERIODE": dates.periode_literal,
}


@contextmanager
def _at(node: Node) -> Iterator[None]:
    """Give an error that has no place yet the place of `node`."""
    try:
        yield
    except ExpressieError as error:
        if error.position is None:
            error.position = node.position
        raise


def _check_count(node: Node, least: int, most: int) -> None:
    if not least <= len(node.children) <= most:
        count = f"{least} or {most}" if least < most else least
        raise ExpressieError(f"{node.text} takes {count} argument{'s' * (most != 1)}")


def _variable(node: Node, like: Code) -> Code:
    """Reads the variable that `node` declares; its position is its slot."""
    if node.rule not in ("NAME", "binding") or "." in node.text or node.text in _CONSTANTS:
        raise ExpressieError("this must be the name of a variable, like x", node.position)

    def run(evaluation: Evaluation) -> Any:
        value = evaluation.variables[node.position]
        evaluation.spend(size(value))
        return value

    return Code(run, like.kind, like.is_list, like.constants, domain=like.domain)


def _shared(node: Node, code: Code) -> Code:
    """Run a condition without variables once for all the expressions that have it, if their context allows that."""

    def spelled(each: Node) -> object:
        return each.rule, each.text, [spelled(child) for child in each.children]

    key = repr(spelled(node))

    def run(evaluation: Evaluation) -> Any:
        known = evaluation.context.known
        if known is None:
            return code.run(evaluation)
        if key not in known:
            known[key] = code.run(evaluation)
        return known[key]

    return Code(run, bool)


@dataclass(frozen=True)
class Compiler:
    """Compiles the tree of an expression, with a method for each rule of the grammar."""

    usage: Usage
    variables: Mapping[str, Code] = field(default_factory=dict)
    beyond_current: set[str] = field(default_factory=set)
    """Collects the names by which an expression reads history, verantwoording or afnemerindicaties."""
    warnings: list[str] = field(default_factory=list)
    """Collects what is valid but probably a mistake."""
    targets: set[names.Target] = field(default_factory=set)
    """Collects the elements that an expression names."""
    rubrieken: set[str] = field(default_factory=set)
    """Collects the rubrieken that it reads with RUBRIEK."""

    def compile(self, node: Node) -> Code:
        with _at(node):
            if node.rule in _LITERALS:
                return literal(_LITERALS[node.rule](node.text))
            code: Code = getattr(self, f"_{node.rule.lower()}")(node)
            return code

    def rubrieken_read(self) -> frozenset[str]:
        """Give the rubrieken that a list needs for the expression to have the value that a whole list gives."""
        history = bool(self.beyond_current - {"RUBRIEK"})
        return frozenset(self.rubrieken.union(*(names.rubrieken_of(each, history=history) for each in self.targets)))

    def _with(self, variables: Mapping[str, Code]) -> "Compiler":
        return replace(self, variables={**self.variables, **variables})

    def _note(self, target: names.Target) -> names.Target:
        self.targets.add(target)
        is_whole_person = target.naam == PERSOON.naam
        is_handeling = target.naam.endswith(".AdministratieveHandeling")
        if is_whole_person or is_handeling or not _BEYOND_CURRENT.isdisjoint(target.parts):
            self.beyond_current.add(target.naam)
        return target

    def _waarbij(self, node: Node) -> Code:
        slots, variables = {}, {}
        for binding in node.children[1:]:
            if binding.text in variables:
                raise ExpressieError("this variable stands twice", binding.position)
            value = self.compile(binding.children[0])
            slots[binding.position], variables[binding.text] = value.run, _variable(binding, value)
        body = self._with(variables).compile(node.children[0])

        def run(evaluation: Evaluation) -> Any:
            for slot, value_of in slots.items():
                evaluation.variables[slot] = value_of(evaluation)
            return body.run(evaluation)

        return Code(run, body.kind, body.is_list)

    def _chain(self, node: Node, name: str) -> Code:
        operands = []
        for child in node.children:
            with _at(child):
                operands.append(condition(self.compile(child), name))
        return operators.chain(operands, decisive=name == "OF")

    def _either(self, node: Node) -> Code:
        return self._chain(node, "OF")

    def _both(self, node: Node) -> Code:
        return self._chain(node, "EN")

    def _comparison(self, node: Node) -> Code:
        left, right = map(self.compile, node.children)
        code = operators.comparison(node.text, left, right)
        self.warnings.extend(impossible.warnings(node.text, left, right))
        return code

    def _sum(self, node: Node) -> Code:
        first, terms = self.compile(node.children[0]), []
        for term in node.children[1:]:
            with _at(term):
                terms.append((term.text, self.compile(term.children[0])))
                operators.check_term(first, *terms[-1])
        return operators.total(first, terms)

    def _prefix(self, node: Node) -> Code:
        operand = self.compile(node.children[0])
        if node.text == "NIET":
            return operators.niet(operand)
        return functions.computed(operator.neg, int, int, "-", operand)

    def _list(self, node: Node) -> Code:
        items = [self.compile(child) for child in node.children]
        if all(item.constants and not item.is_list for item in items):
            values = [value for item in items for value in item.constants or ()]
            return Code(lambda _: values, common_kind(items), is_list=True, constants=values)
        return Code(lambda evaluation: [item.run(evaluation) for item in items], common_kind(items), is_list=True)

    def _element(self, node: Node) -> Code:
        raise ExpressieError("square brackets belong around the last argument of AH, ACTIE or GEWIJZIGD")

    def _name(self, node: Node, keep: paths.Keep | None = None) -> Code:
        first, _, rest = node.text.partition(".")
        if node.text in _CONSTANTS and not keep:
            return literal(_CONSTANTS[node.text])
        if first in self.variables:
            start = self.variables[first]
        elif _ROOTS.get(first) is self.usage:
            start = paths.root(first)
        elif first in _ROOTS:
            raise ExpressieError(_NOT_HERE[self.usage])
        else:
            start, rest = paths.root("persoon"), node.text
        if not rest and not keep:
            return start
        if not isinstance(start.kind, Shape):
            raise ExpressieError(f"the variable {first} holds no objects or groups of one kind")
        target = self._note(names.member(start.kind.naam, rest) if rest else names.target(start.kind.naam))
        if keep and target.soort is Elementsoort.OBJECTTYPE:
            raise ExpressieError("history is that of an attribute or a group, like Persoon.Adres.Standaard")
        if first in self.variables or first in ("oud", "nieuw"):
            return paths.path(start, target, keep)
        if self.usage is Usage.ATTENDERING:
            raise ExpressieError(_NOT_HERE[self.usage])
        return paths.of_main_person(target, keep)

    def _call(self, node: Node) -> Code:
        name = node.text
        if name in _LOOKING_BACK:
            self.beyond_current.add(name)
        if name in LOOPS:
            return self._loop(node)
        if name in HISTORIES:
            return self._history(node)
        if name not in FUNCTIONS:
            hint = did_you_mean(name, [*FUNCTIONS, *LOOPS, *HISTORIES, "NIET"])
            raise ExpressieError(f"unknown function {name[:200]!r}{hint}")
        function = FUNCTIONS[name]
        if name == "RUBRIEK" and len(node.children) == 1 and self.usage is Usage.ATTENDERING:
            raise ExpressieError('an attenderingscriterium has no persoon; write RUBRIEK("07.67.20", nieuw)')
        _check_count(node, function.least, function.most)
        arguments = [
            self._bracketed(child) if index == function.element_at else self.compile(child)
            for index, child in enumerate(node.children)
        ]
        if name == "RUBRIEK" and node.children[0].text == _DATUM_OPSCHORTING:
            self.beyond_current.add(name)
        if name == "GEWIJZIGD" and len(arguments) == 2:  # It may compare whole persons, with all that they hold.
            kinds = [each.kind for each in arguments if isinstance(each, Code)]
            if None in kinds or Shape(PERSOON.naam) in kinds:
                self.beyond_current.add(name)
        code = function.build(name, *arguments)
        if name == "RUBRIEK" and isinstance(arguments[0], Code):
            self.rubrieken.update(arguments[0].constants or ())
        return _shared(node, code) if name == "GEWIJZIGD" and not self.variables else code

    def _bracketed(self, node: Node) -> names.Target:
        with _at(node):
            if node.rule != "element":
                raise ExpressieError("this must be an element name in square brackets")
            return self._note(names.of_persoon(node.text))

    def _history(self, node: Node) -> Code:
        _check_count(node, 1, 1)
        (path,) = node.children
        with _at(path):
            if path.rule != "NAME":
                raise ExpressieError(f"{node.text} needs the name of an attribute or a group")
            return self._name(path, HISTORIES[node.text])

    def _loop(self, node: Node) -> Code:
        _check_count(node, 3, 3)
        items, variable, body = node.children
        source = self.compile(items)
        item = Code(source.run, source.kind, is_list=None, domain=source.domain)
        inner = self._with({variable.text: _variable(variable, item)})
        return functions.loop(node.text, source, variable.position, inner.compile(body), body.weight)

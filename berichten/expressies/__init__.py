"""The BRP expressietaal: compile a text once, then evaluate it for any number of persons."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial

from berichten.base import limits
from berichten.expressies.code import Code, literal
from berichten.expressies.constraints import Constraint, necessary
from berichten.expressies.context import Context, Evaluation, ExpressieError, Usage
from berichten.expressies.values import as_json, as_text

__all__ = [
    "Constraint",
    "Context",
    "Expressie",
    "ExpressieError",
    "Usage",
    "as_json",
    "as_text",
    "compile_expressie",
    "rubriek_source",
]

_STRING = re.compile('"[^"]*"')
_ONLY_IN_A_VOORWAARDENREGEL = re.compile(r"[0-9]{2}[.:][0-9]{2}\.[0-9]{2}|\b(EN|OF)V(WD|GL)\b")


@dataclass(frozen=True)
class Expressie:
    """A compiled expression or voorwaardenregel."""

    text: str
    _code: Code = field(repr=False, compare=False)
    _necessary: Callable[[Context], tuple[Constraint, ...]] = field(default=lambda _: (), repr=False, compare=False)
    reads_only_current: bool = field(default=True, repr=False, compare=False)
    """Whether it reads no history, verantwoording or afnemerindicaties."""
    usage: Usage = field(default=Usage.BEPERKING, repr=False, compare=False)
    translation: str | None = field(default=None, repr=False, compare=False)
    """The expression that is evaluated, if `text` is a voorwaardenregel."""
    warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """What is valid but probably a mistake."""
    _rubrieken: Callable[[], frozenset[str]] = field(default=frozenset, repr=False, compare=False)

    def evaluate(self, context: Context) -> object:
        """Give True, False, None for NULL, or another value. Raises ExpressieError."""
        return self._code.run(Evaluation(context))

    def necessary(self, context: Context) -> tuple[Constraint, ...]:
        """Conditions that hold for every person for whom this is WAAR in `context`. Others may meet them too."""
        return self._necessary(context)

    def failed_part(self, context: Context) -> str:
        """Name the part that the person fails, with their values. It is for the operator's screen, never for a log."""
        from berichten.expressies.explaining import failed_part

        return failed_part(self, context)

    @property
    def rubrieken(self) -> frozenset[str]:
        """The rubrieken that a list must have for this to give the same value as on the whole list."""
        return self._rubrieken()

    @property
    def true_when_absent(self) -> set[str]:
        """The rubrieken of a voorwaardenregel that let a person in by being absent."""
        from berichten.expressies.voorwaarde import true_when_absent

        return true_when_absent(self.text) if self.translation else set()

    @property
    def is_condition(self) -> bool:
        """Whether it can give a boolean. If its type shows that it cannot, it is WAAR for nobody."""
        return self._code.kind in (bool, None) and not self._code.is_list


@lru_cache(maxsize=4096)
def compile_expressie(text: str, usage: Usage = Usage.BEPERKING) -> Expressie:
    """Compile an expression or a voorwaardenregel. Raises ExpressieError, whose text points at the mistake."""
    if len(text) > limits.MAX_EXPRESSIE_LENGTH:
        raise ExpressieError(f"the expression is longer than the limit of {limits.MAX_EXPRESSIE_LENGTH:,} characters")
    text = text.strip()
    if text in ("WAAR", "ONWAAR"):
        return Expressie(text, literal(text == "WAAR"))

    # Imported here, because most commands meet no other expression and lark takes time to load.
    from berichten.expressies.compiler import Compiler
    from berichten.expressies.syntax import parse

    translation = None
    try:
        if _ONLY_IN_A_VOORWAARDENREGEL.search(_STRING.sub("", text)):
            from berichten.expressies.voorwaarde import translate

            translation = translate(text, "nieuw" if usage is Usage.ATTENDERING else "")
        tree, compiler = parse(translation or text), Compiler(usage)
        code = compiler.compile(tree)
    except ExpressieError as error:
        raise ExpressieError(error.cause, error.position, translation or text) from None
    constraints, warnings = partial(necessary, tree, compiler), tuple(dict.fromkeys(compiler.warnings))
    rubrieken = cache(compiler.rubrieken_read)
    return Expressie(text, code, constraints, not compiler.beyond_current, usage, translation, warnings, rubrieken)


def rubriek_source(nummer: str, persoon: str) -> str:
    """Give the expression for the values of a rubriek of `oud` or `nieuw`. Raises ExpressieError."""
    from berichten.expressies.voorwaarde import source_of

    return source_of(nummer, persoon)

"""The BRP expressietaal: compile a text once, then evaluate it for any number of persons."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial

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
]


@dataclass(frozen=True)
class Expressie:
    text: str
    _code: Code = field(repr=False, compare=False)
    _necessary: Callable[[Context], tuple[Constraint, ...]] = field(default=lambda _: (), repr=False, compare=False)
    reads_only_current: bool = field(default=True, repr=False, compare=False)
    """False when it may read history, verantwoording or afnemerindicaties."""

    def evaluate(self, context: Context) -> object:
        """True, False, None for NULL, or another value. Raises ExpressieError."""
        return self._code.run(Evaluation(context))

    def necessary(self, context: Context) -> tuple[Constraint, ...]:
        """Conditions that hold for every person for whom this is WAAR in `context`. Others may meet them too."""
        return self._necessary(context)

    @property
    def is_condition(self) -> bool:
        """False when its type shows that it is WAAR for nobody."""
        return self._code.kind in (bool, None) and not self._code.is_list


@lru_cache(maxsize=4096)
def compile_expressie(text: str, usage: Usage = Usage.BEPERKING) -> Expressie:
    """Raises ExpressieError, whose text points at the mistake."""
    if len(text) > limits.MAX_EXPRESSIE_LENGTH:
        raise ExpressieError(f"the expression is longer than the limit of {limits.MAX_EXPRESSIE_LENGTH:,} characters")
    text = text.strip()
    if text in ("WAAR", "ONWAAR"):
        return Expressie(text, literal(text == "WAAR"))

    # Imported here, because most commands meet no other expression and lark takes time to load.
    from berichten.expressies.compiler import Compiler
    from berichten.expressies.syntax import parse

    try:
        tree, compiler = parse(text), Compiler(usage)
        code = compiler.compile(tree)
        return Expressie(text, code, partial(necessary, tree, compiler), not compiler.beyond_current)
    except ExpressieError as error:
        raise ExpressieError(error.cause, error.position, text) from None

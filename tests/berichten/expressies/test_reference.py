"""The examples of docs/reference/expressies.md."""

import re

import pytest

from berichten.expressies import ExpressieError, Usage, compile_expressie
from berichten.expressies.functions import FUNCTIONS, HISTORIES, LOOPS
from berichten.expressies.values import as_text
from berichten.regels import persoonsbeeld
from tests.support import ROOT, cli

PAGE = (ROOT / "docs/reference/expressies.md").read_text(encoding="utf-8")
EXAMPLES = [
    (*map(str.strip, line.split("→")), handeling)
    for handeling, block in re.findall(r"```text ?(\d*)\n(.*?)```", PAGE, re.DOTALL)
    for line in block.splitlines()
]


@pytest.mark.parametrize(("text", "expected", "handeling"), EXAMPLES)
def test_example(text, expected, handeling, anna, context):
    if handeling:
        context.oud, context.nieuw = persoonsbeeld.oud(anna, handeling), persoonsbeeld.nieuw(anna, handeling)
    try:
        value = as_text(compile_expressie(text, Usage.ATTENDERING if handeling else Usage.BEPERKING).evaluate(context))
    except ExpressieError:
        value = "error"
    assert value == expected


def test_console_examples():
    examples = re.findall(r"\$ echo '(.*)' \| brp-gateway (.*)\n([^$`]*)", PAGE)
    assert examples
    for text, arguments, output in examples:
        assert cli(*arguments.split(), input=text, cwd=ROOT).stdout == output


def test_every_function_is_described():
    assert [name for name in [*FUNCTIONS, *HISTORIES, *LOOPS] if f"{name}(" not in PAGE] == []

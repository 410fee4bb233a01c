import ast
import errno
import os

import pytest

from gateway.console import dutch
from tests.support import ROOT


def texts_in(*paths):
    """Each text in these files or folders, in the pieces that lie between the fields of an f-string."""
    files = [file for path in paths for file in (ROOT.glob(path)) if file.name != "dutch.py"]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text())))
    return [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]


def example(text):
    return "".join(each.value if isinstance(each, ast.Constant) else "1" for each in getattr(text, "values", [text]))


def test_each_warning_about_an_authorisation_has_dutch_words():
    tree = ast.parse((ROOT / "berichten/pipeline/overview.py").read_text())
    yielded = (node.value for node in ast.walk(tree) if isinstance(node, ast.Yield))
    examples = [example(each) for each in yielded if isinstance(each, ast.Constant | ast.JoinedStr)]
    assert examples
    assert [each for each in examples if not dutch.translate(each)] == []


def test_each_english_text_is_still_said_somewhere():
    said = "\n".join(texts_in("gateway/**/*.py", "berichten/**/*.py"))
    pieces = {piece for texts in dutch.BY_FIELD.values() for english in texts for piece in dutch.literals(english)}
    assert [piece for piece in pieces if piece.strip("; ") not in said and " of toegang " not in piece] == []
    assert set(dutch.OF_THE_SYSTEM) < set(map(os.strerror, errno.errorcode))


@pytest.mark.parametrize(
    "path",
    ["selectie/lijst.py", "selectie/lifecycle.py", "selectie/run.py", "selectie/output.py", "selectie/workers.py"],
)
def test_each_error_of_a_task_has_dutch_words(path):
    tree = ast.parse((ROOT / "gateway" / path).read_text())
    calls = (node.exc for node in ast.walk(tree) if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call))
    examples = [example(call.args[0]) for call in calls]
    of_commands_alone = {"there is a task 1 already"}
    assert examples
    assert [each for each in examples if not dutch.translate(each) and each not in of_commands_alone] == []


@pytest.mark.parametrize(
    ("english", "expected"),
    [
        (
            "dienst 5 cannot be used: R1262: the dienst is not valid on 2017-07-21",
            "Dienst 5 is niet te gebruiken. De dienst is op 21-07-2017 niet geldig (R1262).",
        ),
        ("/uit/{x}: No space left on device", "/uit/{x}: De schijf is vol."),
        ("something new", "Technische melding, in het Engels: something new"),
    ],
)
def test_a_text_in_dutch(english, expected):
    assert dutch.in_dutch(english) == expected

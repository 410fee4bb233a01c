import ast
from importlib import import_module

from tests.support import ROOT

SOURCE = [file for package in ("berichten", "gateway", "benchmarks") for file in (ROOT / package).rglob("*.py")]


def imports_from_other_packages(file):
    own = ".".join(file.relative_to(ROOT).parts[:2])
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("berichten."):
            package = ".".join(node.module.split(".")[:2])
            if package not in (own, "berichten.api"):
                yield from ((package, node.module, alias.name) for alias in node.names)


def test_berichten_has_only_its_api_at_the_top():
    assert sorted(file.stem for file in (ROOT / "berichten").glob("*.py")) == ["__init__", "api"]


def test_a_package_of_berichten_is_used_only_through_what_it_offers():
    wrong = [
        f"{file.relative_to(ROOT)}: from {module} import {name}"
        for file in SOURCE
        for package, module, name in imports_from_other_packages(file)
        if module != package or name not in import_module(package).__all__
    ]
    assert wrong == []

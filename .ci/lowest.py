"""Prints pip constraints that hold the product's dependencies, and those of the given extras, at their lowest."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())["project"]
of_extras = [requirement for extra in sys.argv[1:] for requirement in project["optional-dependencies"][extra]]
lowest = {}
for requirement in [*project["dependencies"], *of_extras]:  # An extra may ask for a later version.
    found = re.match(r"([\w.-]+)(?:\[.*\])?[>=]=([\w.]+)", requirement)
    if not found:
        raise SystemExit(f"pyproject.toml gives {requirement} no lowest version")
    lowest[found[1]] = found[2]
print(*(f"{name}=={version}" for name, version in lowest.items()), sep="\n")

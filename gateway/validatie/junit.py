"""The result of a run as JUnit XML: a test case for each file."""

from pathlib import Path

from lxml import etree

from gateway.schemas import one_line


def is_report(file: Path) -> bool:
    """Whether an earlier run wrote this file."""
    with file.open("rb") as content:
        return b"<testsuite " in content.read(100)


class Report:
    def __init__(self) -> None:
        self.suite = etree.Element("testsuite", name="brp-gateway validate")

    def add(self, file: Path, lines: list[str], count: int) -> None:
        case = etree.SubElement(self.suite, "testcase", classname="validate", name=one_line(str(file)))
        if count:
            rest = [f"and {count - len(lines)} more"] if count > len(lines) else []
            etree.SubElement(case, "failure", message=lines[0]).text = "\n".join(lines + rest)

    def to_bytes(self) -> bytes:
        self.suite.set("tests", str(len(self.suite)))
        self.suite.set("failures", str(len(self.suite.findall("*/failure"))))
        return etree.tostring(self.suite, encoding="UTF-8", xml_declaration=True, pretty_print=True)

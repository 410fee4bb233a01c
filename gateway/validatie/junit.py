"""The result of a run as JUnit XML: a test case for each file."""

from pathlib import Path

from lxml import etree

from gateway.schemas import one_line


def is_report(file: Path) -> bool:
    """Whether an earlier run wrote this file."""
    with file.open("rb") as content:
        return b"<testsuite " in content.read(100)


class Report:
    def __init__(self, command: str) -> None:
        self.command, self.suite = command, etree.Element("testsuite", name=f"brp-gateway {command}")

    def add(self, file: Path | str, lines: list[str], count: int) -> None:
        """Add a test case that has `count` problems, of which `lines` tell the first."""
        case = etree.SubElement(self.suite, "testcase", classname=self.command, name=one_line(str(file)))
        if count:
            rest = [f"and {count - len(lines)} more"] if count > len(lines) else []
            etree.SubElement(case, "failure", message=lines[0]).text = "\n".join(lines + rest)

    def write(self, file: Path) -> None:
        self.suite.set("tests", str(len(self.suite)))
        self.suite.set("failures", str(len(self.suite.findall("*/failure"))))
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(etree.tostring(self.suite, encoding="UTF-8", xml_declaration=True, pretty_print=True))

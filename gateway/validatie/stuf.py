"""The check of a StUF-BG message, or of a Fo02."""

from collections.abc import Iterator
from pathlib import Path

from berichten.base import Node
from berichten.stuf import mending
from gateway.schemas import Schemas
from gateway.stuf import schema
from gateway.validatie.problem import Finding


class EitherSchemas(Schemas):
    """The schemas with an official copy of either BRP0200 or StUF-BG in `xsd_dir`. Ours judge the other standard."""

    def __init__(self, xsd_dir: Path | None = None) -> None:
        folders = () if xsd_dir is None else (xsd_dir, xsd_dir / "xsd", xsd_dir.parent)
        self.stuf = next((folder for folder in folders if (folder / schema.ENTRY).is_file()), None)
        super().__init__(None if self.stuf else xsd_dir)


def findings(message: Node, schemas: Schemas) -> Iterator[Finding]:
    official = schemas.stuf if isinstance(schemas, EitherSchemas) else None
    # An attribute without its prefix is both not allowed and missing, which is one fault.
    yield from (Finding(node, "XSD", cause) for node, cause in dict.fromkeys(schema.refusals(message, official)))
    yield from (Finding(node, "StUF", cause) for node, cause in mending.bare_nils(message))

"""Writes a person as XML, without a DOM: one template for each shape of voorkomen, and one format call a person.

The writer decides nothing. It writes every attribute of the catalogue that it is given, so it takes the result of
`berichten.pipeline`. A container opens with its first element, which is all that R1980 needs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter

from berichten.base import ENTITIES
from berichten.catalogus import PERSOON, Part
from berichten.persoon import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, Voorkomen, Waarden

_MAX_SHAPES = 4096
_ENTITIES = [(character.encode(), entity.encode()) for character, entity in ENTITIES.items()]

_Values = Callable[[Waarden], Iterable[str]]
# The template up to the children and its values, and the same for after the children.
_Shape = tuple[bytes, _Values, bytes, _Values | None]


def _getter(names: Sequence[str], present: Sequence[str]) -> _Values:
    if list(names) == list(present):
        return dict.values
    if len(names) == 1:
        name = names[0]
        return lambda waarden: (waarden[name],)
    return itemgetter(*names) if names else lambda waarden: ()


class _Writer:
    """Writes one kind of element."""

    __slots__ = ("children", "close", "keys", "open", "part", "shapes")

    def __init__(self, part: Part, *, marks: bool) -> None:
        self.part = part
        self.keys = {*part.sleutels, "verwerkingssoort", "communicatieID"}
        if marks:
            self.keys |= {TBV_MUTATIES, ACTIE_VERVAL_TBV_MUTATIES}
        self.children = {child.tag: _Writer(child, marks=marks) for child in part.children}
        self.open = f"<brp:{part.container}>".encode() if part.container else b""
        self.close = self.open.replace(b"<", b"</")
        self.shapes: dict[tuple[str, ...], _Shape] = {}

    def shape(self, present: tuple[str, ...]) -> _Shape:
        part = self.part
        keys = [name for name in present if name in self.keys]
        tags = [tag for tag in part.by_tag if tag in present]
        objecttype = f' brp:objecttype="{part.objecttype}"' if part.objecttype else ""
        start = (f"<brp:{part.tag}{objecttype}" + "".join(f' brp:{name}="%b"' for name in keys) + ">").encode()
        content, end = "".join(f"<brp:{tag}>%b</brp:{tag}>" for tag in tags).encode(), f"</brp:{part.tag}>".encode()
        if len(self.shapes) > _MAX_SHAPES:
            self.shapes.clear()
        shape: _Shape
        if part.children_first:
            shape = start, _getter(keys, present), content + end, _getter(tags, present)
        elif part.children:
            shape = start + content, _getter(keys + tags, present), end, None
        else:
            shape = start + content + end, _getter(keys + tags, present), b"", None
        self.shapes[present] = shape
        return shape

    def write(self, delen: Mapping[str, Sequence[Voorkomen]], template: list[bytes], values: list[str]) -> None:
        """What stands inside an element of this kind."""
        close = b""
        for tag, rows in delen.items():
            child = self.children[tag]
            if child.close != close:
                template += close, child.open
                close = child.close
            for row in rows:
                waarden = row.waarden
                present = tuple(waarden)
                try:
                    start, first_values, end, last_values = child.shapes[present]
                except KeyError:
                    start, first_values, end, last_values = child.shape(present)
                template.append(start)
                values += first_values(waarden)
                if end:
                    if row.delen:
                        child.write(row.delen, template, values)
                    template.append(end)
                    if last_values:
                        values += last_values(waarden)
        template.append(close)


_MESSAGE, _FILE = _Writer(PERSOON, marks=False), _Writer(PERSOON, marks=True)


def _write(writer: _Writer, persoon: Voorkomen) -> bytes:
    present = tuple(persoon.waarden)
    start, first_values, end, _ = writer.shapes.get(present) or writer.shape(present)
    template, values = [start], list(first_values(persoon.waarden))
    writer.write(persoon.delen, template, values)
    template.append(end)
    # All values are encoded and escaped in one go. XML cannot hold a NUL, so none of them does.
    encoded = "\0".join(values).encode()
    for character, entity in _ENTITIES:
        encoded = encoded.replace(character, entity)
    return b"".join(template) % tuple(encoded.split(b"\0") if values else ())


def write_persoon(beeld: Voorkomen) -> bytes:
    """A `brp:persoon` element for a message that declares the prefix."""
    return _write(_MESSAGE, beeld)


def write_for_person_file(persoonslijst: Voorkomen) -> bytes:
    """A whole person for a person file. That holds the two migration marks, but not the facts of an LO3 list."""
    return _write(_FILE, persoonslijst.rewrite(lambda part, row: None if part.is_lo3 else row))

"""Writes a person as XML, without a DOM: one template for each shape of voorkomen, and one format call a person.

The writer decides nothing. It writes every attribute of the catalogue that it is given, so it takes the result of
`berichten.pipeline`. A container opens with its first element, which is all that R1980 needs.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter

from berichten.catalogus import PERSOON, Part
from berichten.persoonslijst import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, Voorkomen, Waarden
from berichten.xml import escape

_MARKUP = '&<>"\r'
_MAX_SHAPES = 4096

# What opens the element, the values that it needs, and the same for what closes it.
_Shape = tuple[str, Callable[[Waarden], Iterable[str]], str, Sequence[str]]


def _getter(names: Sequence[str]) -> Callable[[Waarden], Iterable[str]]:
    return itemgetter(*names) if len(names) > 1 else lambda waarden: [waarden[name] for name in names]


class _Writer:
    """Writes one kind of element."""

    def __init__(self, part: Part, marks: bool) -> None:
        self.part = part
        self.keys = dict.fromkeys([*part.sleutels, "verwerkingssoort", "communicatieID"])
        if marks:
            self.keys |= dict.fromkeys([TBV_MUTATIES, ACTIE_VERVAL_TBV_MUTATIES])
        self.children = {child.tag: _Writer(child, marks) for child in part.children}
        self.open, self.close = (f"<brp:{part.container}>", f"</brp:{part.container}>") if part.container else ("", "")
        self.shapes: dict[tuple[str, ...], _Shape] = {}

    def shape(self, present: tuple[str, ...]) -> _Shape:
        part = self.part
        keys = [name for name in self.keys if name in present]
        tags = [tag for tag in part.by_tag if tag in present]
        objecttype = f' brp:objecttype="{part.objecttype}"' if part.objecttype else ""
        start = f"<brp:{part.tag}{objecttype}" + "".join(f' brp:{name}="%s"' for name in keys) + ">"
        content, end = "".join(f"<brp:{tag}>%s</brp:{tag}>" for tag in tags), f"</brp:{part.tag}>"
        if len(self.shapes) > _MAX_SHAPES:
            self.shapes.clear()
        shape: _Shape
        if part.children_first:
            shape = start, _getter(keys), content + end, tags
        elif part.children:
            shape = start + content, _getter(keys + tags), end, ()
        else:
            shape = start + content + end, _getter(keys + tags), "", ()
        self.shapes[present] = shape
        return shape

    def write(self, rows: Sequence[Voorkomen], template: list[str], values: list[str]) -> None:
        shapes = self.shapes
        for row in rows:
            waarden = row.waarden
            present = tuple(waarden)
            start, first_values, end, last_tags = shapes.get(present) or self.shape(present)
            template.append(start)
            values += first_values(waarden)
            if not end:
                continue
            close = ""
            for tag, children in row.delen.items():
                writer = self.children[tag]
                if writer.close != close:
                    template.append(close + writer.open)
                    close = writer.close
                writer.write(children, template, values)
            template.append(close + end)
            for tag in last_tags:
                values.append(waarden[tag])


_MESSAGE, _FILE = _Writer(PERSOON, marks=False), _Writer(PERSOON, marks=True)


def _write(writer: _Writer, persoon: Voorkomen) -> bytes:
    template: list[str] = []
    values: list[str] = []
    writer.write([persoon], template, values)
    text = "".join(values)
    if any(character in text for character in _MARKUP):
        values = [escape(value) for value in values]
    return ("".join(template) % tuple(values)).encode()


def write_persoon(beeld: Voorkomen) -> bytes:
    """A `brp:persoon` element for a message that declares the prefix."""
    return _write(_MESSAGE, beeld)


def write_for_person_file(persoonslijst: Voorkomen) -> bytes:
    """The same with the two migration marks, which only a person file may hold."""
    return _write(_FILE, persoonslijst)

"""Writes a person as XML, without a DOM: one template for each shape of row, and one format call a person.

The writer decides nothing. It writes every attribute of the catalogue that it is given, so it takes the result of
`berichten.pipeline`. A container opens with its first element, which is all that R1980 needs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from operator import itemgetter

from berichten.base import ENTITIES, limits
from berichten.catalogus import PERSOON, Part
from berichten.persoon import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, Packed, Voorkomen, Waarden, packed

_MAX_TEMPLATES = 4096
_ENTITIES = [(character.encode(), entity.encode()) for character, entity in ENTITIES.items()]
_END = packed.END.encode()

_Values = Callable[[Waarden], Iterable[str]]
_Markup = list[bytes]
"""What stands before each of some values, and what stands after the last."""
# The markup up to the children and its values, and the same for after the children.
_Template = tuple[_Markup, _Values, _Markup | None, _Values | None]


def _getter(names: Sequence[str], present: Sequence[str]) -> _Values:
    if list(names) == list(present):
        return dict.values
    if len(names) == 1:
        name = names[0]
        return lambda waarden: (waarden[name],)
    return itemgetter(*names) if names else lambda waarden: ()


class _Writer:
    """Writes one kind of element."""

    __slots__ = ("children", "close", "keys", "open", "part", "templates")

    def __init__(self, part: Part, *, marks: bool) -> None:
        self.part = part
        self.keys = {*part.sleutels, "verwerkingssoort", "communicatieID"}
        if marks:
            self.keys |= {TBV_MUTATIES, ACTIE_VERVAL_TBV_MUTATIES}
        self.children = {child.tag: _Writer(child, marks=marks) for child in part.children}
        self.open = f"<brp:{part.container}>".encode() if part.container else b""
        self.close = self.open.replace(b"<", b"</")
        self.templates: dict[tuple[str, ...], _Template] = {}

    def template(self, present: tuple[str, ...]) -> _Template:
        """Make, and remember, the template for rows that have these attributes."""
        part = self.part
        keys = [name for name in present if name in self.keys]
        tags = [tag for tag in part.by_tag if tag in present]
        objecttype = f' brp:objecttype="{part.objecttype}"' if part.objecttype else ""
        start = f"<brp:{part.tag}{objecttype}" + "".join(f' brp:{name}="{packed.END}"' for name in keys) + ">"
        content, end = "".join(f"<brp:{tag}>{packed.END}</brp:{tag}>" for tag in tags), f"</brp:{part.tag}>"
        if len(self.templates) > _MAX_TEMPLATES:
            self.templates.clear()
        template: _Template
        if part.children_first:
            template = _markup(start), _getter(keys, present), _markup(content + end), _getter(tags, present)
        elif part.children:
            template = _markup(start + content), _getter(keys + tags, present), _markup(end), None
        else:
            template = _markup(start + content + end), _getter(keys + tags, present), None, None
        self.templates[present] = template
        return template

    def write(self, rows: Iterable[Voorkomen], markup: _Markup, values: list[str]) -> None:
        """Add elements of this kind. Each piece of markup is followed by a value, which may be empty."""
        for row in rows:
            if type(row) is not Voorkomen and isinstance(row, Packed):  # The first test is only quicker.
                around, pick = _for_shape(self, row.shape)
                markup += around
                values.append(packed.text_of(pick(row.text)) if pick else row.text)
                continue
            waarden = row.waarden
            present = tuple(waarden)
            start, first_values, end, last_values = self.templates.get(present) or self.template(present)
            markup += start
            values += first_values(waarden)
            values.append("")
            if end:
                if row.delen:
                    self._write_delen(row.delen, markup, values)
                markup += end
                if last_values:
                    values += last_values(waarden)
                values.append("")

    def _write_delen(self, delen: Mapping[str, Sequence[Voorkomen]], markup: _Markup, values: list[str]) -> None:
        close = b""
        for tag, rows in delen.items():
            child = self.children[tag]
            if child.close != close:
                markup.append(close + child.open)
                values.append("")
                close = child.close
            child.write(rows, markup, values)
        if close:
            markup.append(close)
            values.append("")


def _markup(text: str) -> _Markup:
    return text.encode().split(_END)


@lru_cache(maxsize=limits.MAX_CACHED_SHAPES)
def _for_shape(writer: _Writer, shape: packed.Shape) -> tuple[_Markup, packed.Pick | None]:
    """Give the markup for packed rows of this shape, and what picks their values unless all are written as stored."""
    pieces, values = _Markup(), list[str]()
    writer.write([packed.stand_in(shape)], pieces, values)
    markup, blanks = [b""], []
    for piece, value in zip(pieces, values, strict=True):
        markup[-1] += piece
        if type(value) is not str:
            blanks.append(value)
            markup.append(b"")
    return markup, None if packed.are_all(blanks, shape) else packed.picker(blanks)


_MESSAGE, _FILE = _Writer(PERSOON, marks=False), _Writer(PERSOON, marks=True)


def _write(writer: _Writer, persoon: Voorkomen) -> bytes:
    markup, values = _Markup(), [""]
    writer.write([persoon], markup, values)
    # The values are encoded and escaped in one go, and become the format string, so that they need no splitting again.
    text = packed.END.join(values).encode()
    for character, entity in _ENTITIES:
        text = text.replace(character, entity)
    return text.replace(b"%", b"%%").replace(_END, b"%b") % tuple(markup)


def write_persoon(beeld: Voorkomen) -> bytes:
    """A `brp:persoon` element for a message that declares the prefix."""
    return _write(_MESSAGE, beeld)


def write_for_person_file(persoonslijst: Voorkomen) -> bytes:
    """A whole person for a person file. That holds the two migration marks, but not the facts of an LO3 list."""
    return _write(_FILE, persoonslijst.rewrite(lambda part, row: None if part.is_lo3 else row))

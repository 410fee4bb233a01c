"""Our schemas accept and refuse the same messages as the official ones."""

import copy
import os
import random
from collections import Counter, defaultdict
from functools import cache

import pytest
import xmlschema
import zeep
from lxml import etree

from berichten.base import xml
from berichten.base.xml import BRP
from gateway.resources import XSD
from gateway.schemas import MESSAGES, Schemas

ROUNDS = int(os.environ.get("MUTATION_ROUNDS", "150"))
VALUES = [
    *(
        "",
        " ",
        "\n",
        "J",
        "N",
        "W",
        "j",
        " J",
        "a",
        "é",
        "by",
        "Geen",
        "Verval",
        "Persoon",
        "1234AB",
        "0234AB",
        "1234ab",
    ),
    *("0", "00", "-0", "-1", "+1", " 1 ", "1.0", "01", "100000", "٣٣٣٣", "9" * 30),
    *("0000", "2016-02", "2016-00", "2016-13", "2016-02-30", "2016-02-32", "2016-01-01 ", "20160101", "2016-01-01Z"),
    *(f"2016-02-{rest}" for rest in ("01T01:00:00Z", "01T01:00:00.000", "30T01:00:00.000Z", "01T24:00:00.000Z")),
    *(f"2016-02-01T01:00:00.000{zone}" for zone in ("Z", "Z ", "0Z", "+14:00", "-01:30", "+15:00")),
    *(f"0000000{digit}-0000-0000-0000-000000000000" for digit in "aFg"),
    *("1" * size for size in range(1, 18)),
    *("x" * (size + over) for size in (2, 4, 6, 9, 24, 35, 40, 50, 80, 200, 250, 400, 2048) for over in (0, 1)),
]
KEYS = ["objecttype", "objectSleutel", "voorkomenSleutel", "communicatieID", "referentieID", "verwerkingssoort"]


@pytest.fixture(scope="module")
def both(shared):
    return Schemas(), Schemas(shared / "brp0200")


@pytest.fixture(scope="module")
def messages(shared):
    files = [*(shared / "brp0200/voorbeelden").glob("*.xml"), *(shared / "conformance").rglob("*.xml")]
    by_kind = defaultdict(list)
    for file in sorted(files):
        message = xml.unwrap(xml.parse(file.read_bytes()))
        by_kind[message.tag].append(message)
    for suffix in ("", "_R"):  # The examples leave these out: they differ from a plain search in name only.
        for message in by_kind[f"{BRP}lvg_bvgZoekPersoon{suffix}"][:3]:
            renamed = copy.deepcopy(message)
            renamed.tag = f"{BRP}lvg_bvgZoekPersoonOpAdres{suffix}"
            by_kind[renamed.tag].append(renamed)
    return {kind: by_kind[kind] for kind in MESSAGES}


@cache
def second_opinion(file):
    return xmlschema.XMLSchema(str(file), validation="strict" if file.parent == XSD else "lax")


def refused(schemas, message):
    return [(entry.path, entry.type_name == "SCHEMAV_ELEMENT_CONTENT") for entry in schemas.refusals(message)]


def mutate(message, chance):
    """One change: drop, swap, repeat, move, a value, or an XML attribute."""
    nodes = list(message.iterdescendants())
    change = chance.choice(["drop", "swap", "repeat", "move", "empty", "value", "value", "set", "set", "unset"])
    fitting = [node for node in nodes if bool(len(node)) == (change != "value")]
    node = chance.choice(fitting if fitting and chance.random() < 0.7 else nodes)
    if change == "drop":
        node.getparent().remove(node)
    elif change == "swap" and node.getnext() is not None:
        node.addprevious(node.getnext())
    elif change == "repeat":
        node.addnext(copy.deepcopy(node))
    elif change == "move":
        chance.choice(nodes).addnext(copy.deepcopy(node))
    elif change == "empty":
        del node[:]
    elif change == "set":
        node.set(BRP + chance.choice(KEYS), chance.choice(["Verval", "Verval", chance.choice(VALUES)]))
    elif change == "unset" and node.attrib:
        del node.attrib[chance.choice(node.keys())]
    else:
        node.text = chance.choice(VALUES)


def test_same_faults_in_every_shared_message(both, messages):
    ours, official = both
    for kind, examples in messages.items():
        assert any(not refused(official, message) for message in examples), kind
        for message in examples:
            assert set(refused(ours, message)) == set(refused(official, message))


@pytest.mark.parametrize("kind", MESSAGES, ids=lambda kind: kind.removeprefix(BRP))
def test_same_verdict_on_mutations(both, messages, kind):
    ours, official = both
    chance, verdicts = random.Random(kind), Counter()
    valid = [message for message in messages[kind] if not refused(official, message)]
    for round_ in range(ROUNDS):
        message = copy.deepcopy(chance.choice(valid))
        mutate(message, chance)
        verdict = set(refused(official, message))
        assert set(refused(ours, message)) == verdict, etree.tostring(message)
        if round_ % 30 == 0:
            assert len({second_opinion(schemas.files[kind]).is_valid(message) for schemas in both}) == 1
        verdicts[bool(verdict)] += 1
    assert verdicts[True] and verdicts[False]


@cache
def accepted(type_):
    """A simple type, told by what it accepts."""
    type_ = type_.content if type_.is_complex() else type_
    return frozenset(filter(type_.is_valid, [*VALUES, *(type_.enumeration or ())]))


def particles(group, any_order=False):
    for particle in group:
        if particle.max_occurs == 0:
            continue
        if isinstance(particle, xmlschema.XsdElement):
            yield particle, (particle.name, particle.nillable, any_order or particle.occurs)
        elif particle.model == "sequence" and particle.occurs == (1, 1):
            yield from particles(particle, any_order)
        elif inner := list(particles(particle, particle.model == "choice" and particle.max_occurs is None)):
            yield from ((element, (particle.model, particle.occurs, shape)) for element, shape in inner)


def declarations(element, path=""):
    """All that a schema says about an element and what is in it, without the names and layers of its types."""
    type_, path = element.type, f"{path}/{element.local_name}"
    for attribute in type_.attributes.values() if type_.is_complex() else ():
        if attribute.use != "prohibited":
            yield f"{path}/@{attribute.name}", (attribute.use, attribute.fixed, accepted(attribute.type))
    if type_.is_simple() or type_.has_simple_content():
        yield path, accepted(type_)
        return
    content = list(particles([type_.content]))
    yield path, [shape for _, shape in content]
    for child, _ in content:
        yield from declarations(child, path)


@pytest.mark.parametrize("kind", MESSAGES, ids=lambda kind: kind.removeprefix(BRP))
def test_same_declarations_also_where_no_example_reaches(both, kind):
    ours, official = (dict(declarations(second_opinion(each.files[kind]).maps.elements[kind])) for each in both)
    assert {path for path in ours | official if ours.get(path) != official.get(path)} == set()


def operations(file):
    return {
        (
            service.name,
            port.name,
            port.binding.name.text,
            port.binding_options["address"],
            name,
            operation.soapaction,
            *(message.body.qname.text for message in (operation.input, operation.output) if message),
        )
        for service in zeep.Client(str(file)).wsdl.services.values()
        for port in service.ports.values()
        for name, operation in port.binding.all().items()
    }


@pytest.mark.parametrize(
    ("name", "count"), [("bevraging", 4), ("synchronisatie", 1), ("afnemerindicatie", 1), ("berichtverwerking", 1)]
)
def test_our_operations_are_official_ones(shared, name, count):
    ours = operations(XSD / f"{name}.wsdl")
    assert len(ours) == count
    assert ours <= operations(shared / f"brp0200/wsdl/{name}.wsdl")

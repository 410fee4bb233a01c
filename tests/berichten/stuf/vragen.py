"""StUF questions for tests, and ways to read their answers."""

from functools import cache

from lxml import etree

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from berichten.stuf.faults import Fout
from berichten.stuf.namespaces import BG_NAMESPACE, STUF, STUF_NAMESPACE, XSI_NAMESPACE
from gateway import stuf
from gateway.stuf import schema
from tests.support import NOW, SHARED, bundel_toml

NS = {"BG": BG_NAMESPACE, "StUF": STUF_NAMESPACE}
ROUTE = "/stuf/bg0310/BeantwoordVraag"
ALLES = '<object StUF:entiteittype="NPS" StUF:scope="alles"/>'
ZENDER = 'stuf_zender = { applicatie = "Zaaksysteem" }'


def autorisatie(*diensten, toegang=ZENDER, **bundel):
    return parse_autorisatie(
        bundel_toml(*(diensten or ["Geef details persoon", "Zoek persoon"]), toegang=toegang, **bundel)
    )


def elements(values):
    """From a dict of path and value, in which a value may start with attributes: `a="b">text`."""
    found = ""
    for path, value in values.items():
        *groups, tag = path.split("/")
        text = f"<{tag} {value}</{tag}>" if ">" in str(value) else f"<{tag}>{value}</{tag}>"
        for group in reversed(groups):
            text = f"<{group}>{text}</{group}>"
        found += text
    return found.replace("</verblijfsadres><verblijfsadres>", "")


def wanted(*paths):
    return f'<object StUF:entiteittype="NPS">{elements(dict.fromkeys(paths, NIL))}</object>'


NIL = 'xsi:nil="true">'


def vraag(gelijk=None, code="Lv01", *, vanaf=None, tot=None, scope=ALLES, start=None, key="", **parameters):
    """`gelijk` is a BSN or a dict for `elements`. `parameters` are the optional ones, in schema order."""
    gelijk = {"inp.bsn": gelijk} if isinstance(gelijk, str) else gelijk
    vervolg = parameters.pop("indicatorVervolgvraag", "true" if start else "false")
    parameters = {"sortering": parameters.pop("sortering", 0), "indicatorVervolgvraag": vervolg, **parameters}
    body = "".join(
        f'<{tag} StUF:entiteittype="NPS" {key}>{elements(values)}</{tag}>'
        for tag, values in {"gelijk": gelijk, "vanaf": vanaf, "totEnMet": tot}.items()
        if values is not None
    )
    body += f"<scope>{scope}</scope>" if scope else ""
    body += f'<start><object StUF:entiteittype="NPS" StUF:sleutelOntvangend="{start}"/></start>' if start else ""
    return f"""<nps{code} xmlns="{BG_NAMESPACE}" xmlns:StUF="{STUF_NAMESPACE}" xmlns:xsi="{XSI_NAMESPACE}">
<stuurgegevens><StUF:berichtcode>{code}</StUF:berichtcode>
<StUF:zender><StUF:organisatie>Voorbeeldstad</StUF:organisatie><StUF:applicatie>Zaaksysteem</StUF:applicatie></StUF:zender>
<StUF:referentienummer>vraag-1</StUF:referentienummer><StUF:entiteittype>NPS</StUF:entiteittype></stuurgegevens>
<parameters>{elements({f"StUF:{tag}": value for tag, value in parameters.items()})}</parameters>
{body}</nps{code}>""".encode()


@cache
def official():
    return etree.XMLSchema(etree.parse(SHARED / "stuf/xsd/ingang.xsd")) if SHARED.is_dir() else None


def valid(message):
    """As a tree, checked against our schema and, where it is at hand, the official one."""
    tree = etree.fromstring(message) if isinstance(message, bytes) else message
    schema.check(tree)
    if official():
        official().assertValid(tree)
    return tree


def reply(store, message, granted=None, identity=Identity(), now=NOW, **options):  # noqa: B008
    return stuf.answer(xml.unwrap(xml.parse(message)), store, granted or autorisatie(), now, identity, **options)


def ask(*arguments, **options):
    return valid(reply(*arguments, **options).xml)


def fault(*arguments, **options):
    """The code and the details of the Fo02."""
    try:
        reply(*arguments, **options)
    except Fout as fout:
        body = valid(fout.fo02())[1]
        return body.findtext(STUF + "code"), body.findtext(STUF + "details", "")
    raise AssertionError("it was answered")


def objects(answer):
    return answer.findall("BG:antwoord/BG:object", NS)


def says(node):
    """The value of an element, or its noValue in brackets."""
    partly = node.get(STUF + "indOnvolledigeDatum")
    return f"{node.text} {partly}" if partly else node.text or f"({node.get(STUF + 'noValue')})"


def below(node, path):
    return node.findall("/".join(f"{{*}}{step}" for step in path.split("/")))


def values(node, path):
    return [says(each) for each in below(node, path)]


def bsns(answer):
    return values(answer, "antwoord/object/inp.bsn")


def leaves(node, path=""):
    for child in node:
        here = f"{path}/{xml.local(child)}"
        yield from leaves(child, here) if len(child) else [(here, child)]

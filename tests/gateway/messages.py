"""Small messages for the tests of the schemas and of `validate`."""

from berichten.base.xml import NAMESPACE

XMLNS = f'xmlns="{NAMESPACE}" xmlns:brp="{NAMESPACE}"'
_FROM = "<zendendePartij>199903</zendendePartij><zendendeSysteem>BRP</zendendeSysteem>"
_SENT = (
    "<referentienummer>00000000-0000-0000-0000-000000000001</referentienummer>"
    "<tijdstipVerzending>2017-07-21T10:00:00.000Z</tijdstipVerzending>"
)
_DIENST = (
    "<leveringsautorisatieIdentificatie>1</leveringsautorisatieIdentificatie>"
    "<dienstIdentificatie>1</dienstIdentificatie>"
)
_LEVERING = f"<stuurgegevens>{_FROM}<ontvangendePartij>034401</ontvangendePartij>{_SENT}</stuurgegevens>"

REQUEST = f"""<lvg_bvgGeefDetailsPersoon {XMLNS}>
<stuurgegevens brp:communicatieID="s">{_FROM}{_SENT}</stuurgegevens>
<parameters brp:communicatieID="p"><rolNaam>Afnemer</rolNaam>{_DIENST}</parameters>
<identificatiecriteria brp:communicatieID="i">
<burgerservicenummer>999990019</burgerservicenummer>
</identificatiecriteria>
</lvg_bvgGeefDetailsPersoon>"""


def envelope(message, namespace="http://schemas.xmlsoap.org/soap/envelope/"):
    return f'<s:Envelope xmlns:s="{namespace}"><s:Header/><s:Body>{message}</s:Body></s:Envelope>'


def persoon(content):
    return f'<persoon brp:objecttype="Persoon" brp:objectSleutel="masked" brp:communicatieID="p">{content}</persoon>'


def levering(personen, meldingen=""):
    return (
        f"<lvg_synVerwerkPersoon {XMLNS}>{_LEVERING}{meldingen}"
        '<synchronisatie brp:objecttype="AdministratieveHandeling">'
        "<soortNaam>Test</soortNaam><categorieNaam>Levering</categorieNaam><partijCode>199903</partijCode>"
        "<tijdstipRegistratie>2017-07-21T10:00:00.000Z</tijdstipRegistratie>"
        f"<bijgehoudenPersonen>{personen}</bijgehoudenPersonen></synchronisatie></lvg_synVerwerkPersoon>"
    )


def result_set(*selected):
    """The first one starts on line 2."""
    personen = "".join(f"\n<geselecteerdePersoon>{each}</geselecteerdePersoon>" for each in selected)
    return (
        f"<lvg_selVerwerkSelectieresultaatSet {XMLNS}>{_LEVERING}<selectiekenmerken>"
        "<soortSelectieresultaatSet>Resultaatset personen</soortSelectieresultaatSet>"
        "<volgnummerSelectieresultaatSet>1</volgnummerSelectieresultaatSet>"
        f"<soortSelectie>Standaard selectie</soortSelectie>{_DIENST}"
        "<selectietaakIdentificatie>1</selectietaakIdentificatie><selectieDatum>2017-07-21</selectieDatum>"
        f"</selectiekenmerken><geselecteerdePersonen>{personen}</geselecteerdePersonen>"
        "</lvg_selVerwerkSelectieresultaatSet>"
    )

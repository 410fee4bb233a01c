"""What a partner's developer needs for a first request."""

from datetime import datetime

from berichten.autorisatie import Grant
from berichten.base import NAMESPACE, datum
from berichten.brp0200 import messages

ROUTE = "/bevraging/LeveringBevragingService"


def identification(grant: Grant) -> str:
    return (
        f"{grant.partij.naam}: partij {grant.partij.code}, "
        f"leveringsautorisatie {grant.leveringsautorisatie.id}, dienst {grant.dienst.id}"
    )


def details(grant: Grant, bsn: str, now: datetime) -> bytes:
    """A `geefDetailsPersoon` in its envelope, laid out to be read and edited."""
    return f"""<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <brp:lvg_bvgGeefDetailsPersoon xmlns:brp="{NAMESPACE}">
      <brp:stuurgegevens brp:communicatieID="s">
        <brp:zendendePartij>{grant.partij.code}</brp:zendendePartij>
        <brp:zendendeSysteem>Sandbox</brp:zendendeSysteem>
        <brp:referentienummer>{messages.new_referentienummer()}</brp:referentienummer>
        <brp:tijdstipVerzending>{datum.tijdstip(now)}</brp:tijdstipVerzending>
      </brp:stuurgegevens>
      <brp:parameters brp:communicatieID="p">
        <brp:rolNaam>{grant.toegang.rol.value}</brp:rolNaam>
        <brp:leveringsautorisatieIdentificatie>{grant.leveringsautorisatie.id}</brp:leveringsautorisatieIdentificatie>
        <brp:dienstIdentificatie>{grant.dienst.id}</brp:dienstIdentificatie>
      </brp:parameters>
      <brp:identificatiecriteria brp:communicatieID="i">
        <brp:burgerservicenummer>{bsn}</brp:burgerservicenummer>
      </brp:identificatiecriteria>
    </brp:lvg_bvgGeefDetailsPersoon>
  </soap:Body>
</soap:Envelope>
""".encode()

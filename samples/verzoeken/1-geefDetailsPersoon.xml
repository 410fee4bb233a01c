<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <brp:lvg_bvgGeefDetailsPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
      <brp:stuurgegevens brp:communicatieID="s">
        <brp:zendendePartij>500001</brp:zendendePartij>
        <brp:zendendeSysteem>Voorbeeld</brp:zendendeSysteem>
        <brp:referentienummer>00000000-0000-4000-8000-000000000001</brp:referentienummer>
        <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
      </brp:stuurgegevens>
      <brp:parameters brp:communicatieID="p">
        <brp:rolNaam>Afnemer</brp:rolNaam>
        <brp:leveringsautorisatieIdentificatie>2</brp:leveringsautorisatieIdentificatie>
        <brp:dienstIdentificatie>11</brp:dienstIdentificatie>
      </brp:parameters>
      <brp:identificatiecriteria brp:communicatieID="i">
        <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
      </brp:identificatiecriteria>
    </brp:lvg_bvgGeefDetailsPersoon>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <brp:lvg_synRegistreerAfnemerindicatie xmlns:brp="http://www.bzk.nl/brp/brp0200">
      <brp:stuurgegevens brp:communicatieID="s">
        <brp:zendendePartij>500001</brp:zendendePartij>
        <brp:zendendeSysteem>Voorbeeld</brp:zendendeSysteem>
        <brp:referentienummer>00000000-0000-4000-8000-000000000007</brp:referentienummer>
        <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
      </brp:stuurgegevens>
      <brp:parameters brp:communicatieID="p">
        <brp:leveringsautorisatieIdentificatie>2</brp:leveringsautorisatieIdentificatie>
      </brp:parameters>
      <brp:verwijderingAfnemerindicatie brp:objecttype="AdministratieveHandeling" brp:communicatieID="h">
        <brp:partijCode>500001</brp:partijCode>
        <brp:acties>
          <brp:vervalAfnemerindicatie brp:objecttype="Actie" brp:communicatieID="a">
            <brp:persoon brp:objecttype="Persoon" brp:communicatieID="persoon">
              <brp:identificatienummers brp:communicatieID="i">
                <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
              </brp:identificatienummers>
              <brp:afnemerindicaties>
                <brp:afnemerindicatie brp:objecttype="PersoonAfnemerindicatie" brp:communicatieID="indicatie">
                  <brp:partijCode>500001</brp:partijCode>
                </brp:afnemerindicatie>
              </brp:afnemerindicaties>
            </brp:persoon>
          </brp:vervalAfnemerindicatie>
        </brp:acties>
      </brp:verwijderingAfnemerindicatie>
    </brp:lvg_synRegistreerAfnemerindicatie>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synRegistreerAfnemerindicatie_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>ccb2b096-3a8d-400b-b192-8ad21987fdd7</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000005</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:plaatsingAfnemerindicatie brp:objecttype="AdministratieveHandeling">
    <brp:partijCode>500001</brp:partijCode>
    <brp:tijdstipRegistratie>2017-07-21T10:00:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:objecttype="Persoon">
        <brp:identificatienummers>
          <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
        </brp:identificatienummers>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:plaatsingAfnemerindicatie>
</brp:lvg_synRegistreerAfnemerindicatie_R>

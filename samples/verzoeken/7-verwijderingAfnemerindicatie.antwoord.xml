<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synRegistreerAfnemerindicatie_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>ba5a7c48-10cf-49da-93d6-1944e28a26be</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000007</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:verwijderingAfnemerindicatie brp:objecttype="AdministratieveHandeling">
    <brp:partijCode>500001</brp:partijCode>
    <brp:tijdstipRegistratie>2017-07-21T10:00:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:objecttype="Persoon">
        <brp:identificatienummers>
          <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
        </brp:identificatienummers>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:verwijderingAfnemerindicatie>
</brp:lvg_synRegistreerAfnemerindicatie_R>

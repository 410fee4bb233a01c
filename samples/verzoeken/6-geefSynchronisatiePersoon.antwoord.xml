<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synGeefSynchronisatiePersoon_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>452158e3-3741-424d-85f6-59466658884b</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000006</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:gesynchroniseerdePersonen>
    <brp:persoon brp:objecttype="Persoon">
      <brp:identificatienummers>
        <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
      </brp:identificatienummers>
    </brp:persoon>
  </brp:gesynchroniseerdePersonen>
</brp:lvg_synGeefSynchronisatiePersoon_R>

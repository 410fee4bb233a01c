<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_bvgGeefDetailsPersoon_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>4a340e29-fcda-4b7f-abea-18cdfb0c619f</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000001</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:personen>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="zr5HTva02RqUHeEhBjO1IZh7LQhwxVhPFSW2vDVPn9Tf1N8G" brp:communicatieID="persoon1">
      <brp:identificatienummers brp:voorkomenSleutel="10004">
        <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="10005">
        <brp:voornamen>Anna</brp:voornamen>
        <brp:geslachtsnaamstam>Voorbeeld</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:bijhouding brp:voorkomenSleutel="10063">
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10061">
          <brp:naamOpenbareRuimte>Bertram</brp:naamOpenbareRuimte>
          <brp:huisnummer>157</brp:huisnummer>
          <brp:postcode>1422RZ</brp:postcode>
          <brp:woonplaatsnaam>Uithoorn</brp:woonplaatsnaam>
        </brp:adres>
      </brp:adressen>
    </brp:persoon>
  </brp:personen>
</brp:lvg_bvgGeefDetailsPersoon_R>

<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_bvgZoekPersoon_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>b7521c0f-8135-4de5-8a5d-b5e800c29400</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000002</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:personen>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="w2jAl5LDuD5Va4WC33ZOmWqFomEK2urDYERuR1oyUyjg2Irb" brp:communicatieID="persoon1">
      <brp:soortCode>I</brp:soortCode>
      <brp:afgeleidAdministratief brp:voorkomenSleutel="40042">
        <brp:tijdstipRegistratie>2005-05-10T07:30:00.000Z</brp:tijdstipRegistratie>
        <brp:tijdstipLaatsteWijziging>2005-05-10T07:30:00.000Z</brp:tijdstipLaatsteWijziging>
      </brp:afgeleidAdministratief>
      <brp:identificatienummers brp:voorkomenSleutel="40008">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
        <brp:burgerservicenummer>999990032</brp:burgerservicenummer>
        <brp:administratienummer>6091891541</brp:administratienummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="40009">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
        <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
        <brp:voornamen>Dirk</brp:voornamen>
        <brp:geslachtsnaamstam>Testgeval</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:geboorte brp:voorkomenSleutel="40010">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datum>1960-07-04</brp:datum>
        <brp:gemeenteCode>0344</brp:gemeenteCode>
        <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
        <brp:landGebiedCode>6030</brp:landGebiedCode>
      </brp:geboorte>
      <brp:geslachtsaanduiding brp:voorkomenSleutel="40011">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
        <brp:code>M</brp:code>
      </brp:geslachtsaanduiding>
      <brp:bijhouding brp:voorkomenSleutel="40020">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
        <brp:partijCode>034401</brp:partijCode>
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:naamgebruik brp:voorkomenSleutel="40014">
        <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
        <brp:code>E</brp:code>
        <brp:voornamen>Dirk</brp:voornamen>
        <brp:geslachtsnaamstam>Testgeval</brp:geslachtsnaamstam>
      </brp:naamgebruik>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="40021" brp:voorkomenSleutel="40022">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
          <brp:soortCode>W</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
          <brp:datumAanvangAdreshouding>1960-07-04</brp:datumAanvangAdreshouding>
          <brp:identificatiecodeAdresseerbaarObject>0344010000000104</brp:identificatiecodeAdresseerbaarObject>
          <brp:identificatiecodeNummeraanduiding>0344200000000104</brp:identificatiecodeNummeraanduiding>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:naamOpenbareRuimte>Voorbeeldstraat</brp:naamOpenbareRuimte>
          <brp:afgekorteNaamOpenbareRuimte>Voorbeeldstraat</brp:afgekorteNaamOpenbareRuimte>
          <brp:huisnummer>4</brp:huisnummer>
          <brp:postcode>3511AA</brp:postcode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:adres>
      </brp:adressen>
    </brp:persoon>
  </brp:personen>
</brp:lvg_bvgZoekPersoon_R>

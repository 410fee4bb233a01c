<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_bvgZoekPersoonOpAdres_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>305ff63c-17ac-4438-baa0-fdac0121fbc5</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000003</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Waarschuwing</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:meldingen>
    <brp:melding brp:objecttype="Melding" brp:referentieID="persoon1">
      <brp:regelCode>R1340</brp:regelCode>
      <brp:soortNaam>Waarschuwing</brp:soortNaam>
      <brp:melding>De persoon heeft een verstrekkingsbeperking.</brp:melding>
    </brp:melding>
  </brp:meldingen>
  <brp:personen>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="ywp_ZG7Ut-ITNoFdz7UafbE18QiCPPL5Q8dMxBDDr8k56QLS" brp:communicatieID="persoon1">
      <brp:soortCode>I</brp:soortCode>
      <brp:afgeleidAdministratief brp:voorkomenSleutel="60025">
        <brp:tijdstipRegistratie>2012-04-02T11:45:00.000Z</brp:tijdstipRegistratie>
        <brp:tijdstipLaatsteWijziging>2012-04-02T11:45:00.000Z</brp:tijdstipLaatsteWijziging>
      </brp:afgeleidAdministratief>
      <brp:identificatienummers brp:voorkomenSleutel="60008">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
        <brp:burgerservicenummer>999990056</brp:burgerservicenummer>
        <brp:administratienummer>9058096052</brp:administratienummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="60009">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
        <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
        <brp:voornamen>Frits</brp:voornamen>
        <brp:geslachtsnaamstam>Schuilnaam</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:geboorte brp:voorkomenSleutel="60010">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datum>1985-09-09</brp:datum>
        <brp:gemeenteCode>0344</brp:gemeenteCode>
        <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
        <brp:landGebiedCode>6030</brp:landGebiedCode>
      </brp:geboorte>
      <brp:geslachtsaanduiding brp:voorkomenSleutel="60011">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
        <brp:code>M</brp:code>
      </brp:geslachtsaanduiding>
      <brp:bijhouding brp:voorkomenSleutel="60020">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
        <brp:partijCode>034401</brp:partijCode>
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:naamgebruik brp:voorkomenSleutel="60014">
        <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
        <brp:code>E</brp:code>
        <brp:voornamen>Frits</brp:voornamen>
        <brp:geslachtsnaamstam>Schuilnaam</brp:geslachtsnaamstam>
      </brp:naamgebruik>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="60021" brp:voorkomenSleutel="60022">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
          <brp:soortCode>W</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
          <brp:datumAanvangAdreshouding>1985-09-09</brp:datumAanvangAdreshouding>
          <brp:identificatiecodeAdresseerbaarObject>0344010000000106</brp:identificatiecodeAdresseerbaarObject>
          <brp:identificatiecodeNummeraanduiding>0344200000000106</brp:identificatiecodeNummeraanduiding>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:naamOpenbareRuimte>Voorbeeldstraat</brp:naamOpenbareRuimte>
          <brp:afgekorteNaamOpenbareRuimte>Voorbeeldstraat</brp:afgekorteNaamOpenbareRuimte>
          <brp:huisnummer>6</brp:huisnummer>
          <brp:postcode>3511AB</brp:postcode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:adres>
      </brp:adressen>
    </brp:persoon>
  </brp:personen>
</brp:lvg_bvgZoekPersoonOpAdres_R>

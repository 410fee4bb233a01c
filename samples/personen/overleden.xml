<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000050023</brp:referentienummer>
    <brp:tijdstipVerzending>2014-12-02T08:15:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="50023">
    <brp:soortNaam>Overlijden in Nederland</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>034401</brp:partijCode>
    <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="50000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="50029">
          <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50024</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2014-12-02T08:15:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="50007">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:tijdstipVerval>2014-12-02T08:15:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>50024</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>1931-01-26T09:40:28.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:identificatienummers brp:voorkomenSleutel="50008">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
          <brp:burgerservicenummer>999990044</brp:burgerservicenummer>
          <brp:administratienummer>7469871756</brp:administratienummer>
        </brp:identificatienummers>
        <brp:samengesteldeNaam brp:voorkomenSleutel="50009">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
          <brp:voornamen>Els</brp:voornamen>
          <brp:voorvoegsel>van</brp:voorvoegsel>
          <brp:scheidingsteken> </brp:scheidingsteken>
          <brp:geslachtsnaamstam>Fictief</brp:geslachtsnaamstam>
        </brp:samengesteldeNaam>
        <brp:geboorte brp:voorkomenSleutel="50010">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datum>1931-01-25</brp:datum>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:geboorte>
        <brp:geslachtsaanduiding brp:voorkomenSleutel="50011">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
          <brp:code>V</brp:code>
        </brp:geslachtsaanduiding>
        <brp:inschrijving brp:voorkomenSleutel="50017">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datum>1931-01-25</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="50032">
          <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50024</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2014-11-30</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>O</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="50031">
          <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2014-11-30</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>50024</brp:actieAanpassingGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="50020">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:tijdstipVerval>2014-12-02T08:15:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>50024</brp:actieVerval>
          <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:overlijden brp:voorkomenSleutel="50030">
          <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50024</brp:actieInhoud>
          <brp:datum>2014-11-30</brp:datum>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:overlijden>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="50012" brp:voorkomenSleutel="50013">
            <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>50002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Els</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="50015" brp:voorkomenSleutel="50016">
            <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>50002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:voorvoegsel>van</brp:voorvoegsel>
            <brp:scheidingsteken> </brp:scheidingsteken>
            <brp:stam>Fictief</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="50014">
          <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>50002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Els</brp:voornamen>
          <brp:voorvoegsel>van</brp:voorvoegsel>
          <brp:scheidingsteken> </brp:scheidingsteken>
          <brp:geslachtsnaamstam>Fictief</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="50021" brp:voorkomenSleutel="50022">
            <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>50002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>1931-01-25</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0344010000000105</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0344200000000105</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0344</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Voorbeeldstraat</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Voorbeeldstraat</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>5</brp:huisnummer>
            <brp:postcode>3511AA</brp:postcode>
            <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
        </brp:adressen>
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="50018" brp:voorkomenSleutel="50019">
            <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>50002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1931-01-25</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="50023">
            <brp:soortNaam>Overlijden in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>2014-12-02T08:15:00.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="50025" brp:communicatieID="bron50025">
                <brp:document brp:objecttype="Document" brp:objectSleutel="50027" brp:voorkomenSleutel="50028">
                  <brp:soortNaam>Overlijdensakte</brp:soortNaam>
                  <brp:aktenummer>0050024</brp:aktenummer>
                  <brp:partijCode>034401</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="50024">
                <brp:soortNaam>Registratie overlijden</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="50026" brp:referentieID="bron50025"/>
                </brp:bronnen>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="50001">
            <brp:soortNaam>Geboorte in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>1931-01-26T09:40:28.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="50003" brp:communicatieID="bron50003">
                <brp:document brp:objecttype="Document" brp:objectSleutel="50005" brp:voorkomenSleutel="50006">
                  <brp:soortNaam>Geboorteakte</brp:soortNaam>
                  <brp:aktenummer>0050002</brp:aktenummer>
                  <brp:partijCode>034401</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="50002">
                <brp:soortNaam>Registratie geborene</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="50004" brp:referentieID="bron50003"/>
                </brp:bronnen>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
        </brp:administratieveHandelingen>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

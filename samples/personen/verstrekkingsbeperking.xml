<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000060023</brp:referentienummer>
    <brp:tijdstipVerzending>2012-04-02T11:45:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="60023">
    <brp:soortNaam>Wijziging verstrekkingsbeperking</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>034401</brp:partijCode>
    <brp:tijdstipRegistratie>2012-04-02T11:45:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="60000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="60025">
          <brp:tijdstipRegistratie>2012-04-02T11:45:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60024</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2012-04-02T11:45:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="60007">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:tijdstipVerval>2012-04-02T11:45:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>60024</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>1985-09-10T08:00:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:identificatienummers brp:voorkomenSleutel="60008">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
          <brp:burgerservicenummer>999990056</brp:burgerservicenummer>
          <brp:administratienummer>9058096052</brp:administratienummer>
        </brp:identificatienummers>
        <brp:samengesteldeNaam brp:voorkomenSleutel="60009">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
          <brp:voornamen>Frits</brp:voornamen>
          <brp:geslachtsnaamstam>Schuilnaam</brp:geslachtsnaamstam>
        </brp:samengesteldeNaam>
        <brp:geboorte brp:voorkomenSleutel="60010">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datum>1985-09-09</brp:datum>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:geboorte>
        <brp:geslachtsaanduiding brp:voorkomenSleutel="60011">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
          <brp:code>M</brp:code>
        </brp:geslachtsaanduiding>
        <brp:inschrijving brp:voorkomenSleutel="60017">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datum>1985-09-09</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="60020">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="60012" brp:voorkomenSleutel="60013">
            <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>60002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Frits</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="60015" brp:voorkomenSleutel="60016">
            <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>60002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:stam>Schuilnaam</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="60014">
          <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>60002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Frits</brp:voornamen>
          <brp:geslachtsnaamstam>Schuilnaam</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="60021" brp:voorkomenSleutel="60022">
            <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>60002</brp:actieInhoud>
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
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="60018" brp:voorkomenSleutel="60019">
            <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>60002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1985-09-09</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
        <brp:indicaties>
          <brp:volledigeVerstrekkingsbeperking brp:objecttype="PersoonIndicatie" brp:objectSleutel="60026" brp:voorkomenSleutel="60027">
            <brp:tijdstipRegistratie>2012-04-02T11:45:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>60024</brp:actieInhoud>
            <brp:waarde>J</brp:waarde>
          </brp:volledigeVerstrekkingsbeperking>
        </brp:indicaties>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="60023">
            <brp:soortNaam>Wijziging verstrekkingsbeperking</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>2012-04-02T11:45:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="60024">
                <brp:soortNaam>Registratie verstrekkingsbeperking</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="60001">
            <brp:soortNaam>Geboorte in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>1985-09-10T08:00:00.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="60003" brp:communicatieID="bron60003">
                <brp:document brp:objecttype="Document" brp:objectSleutel="60005" brp:voorkomenSleutel="60006">
                  <brp:soortNaam>Geboorteakte</brp:soortNaam>
                  <brp:aktenummer>0060002</brp:aktenummer>
                  <brp:partijCode>034401</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="60002">
                <brp:soortNaam>Registratie geborene</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="60004" brp:referentieID="bron60003"/>
                </brp:bronnen>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
        </brp:administratieveHandelingen>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

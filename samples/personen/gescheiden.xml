<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000040040</brp:referentienummer>
    <brp:tijdstipVerzending>2005-05-10T07:30:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="40040">
    <brp:soortNaam>Ontbinding huwelijk in Nederland</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>034401</brp:partijCode>
    <brp:tijdstipRegistratie>2005-05-10T07:30:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="40000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="40042">
          <brp:tijdstipRegistratie>2005-05-10T07:30:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40041</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2005-05-10T07:30:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="40029">
          <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40024</brp:actieInhoud>
          <brp:tijdstipVerval>2005-05-10T07:30:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>40041</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>1988-08-08T09:00:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="40007">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:tijdstipVerval>1988-08-08T09:00:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>40024</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>1960-07-05T09:00:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:identificatienummers brp:voorkomenSleutel="40008">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
          <brp:burgerservicenummer>999990032</brp:burgerservicenummer>
          <brp:administratienummer>6091891541</brp:administratienummer>
        </brp:identificatienummers>
        <brp:samengesteldeNaam brp:voorkomenSleutel="40009">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
          <brp:voornamen>Dirk</brp:voornamen>
          <brp:geslachtsnaamstam>Testgeval</brp:geslachtsnaamstam>
        </brp:samengesteldeNaam>
        <brp:geboorte brp:voorkomenSleutel="40010">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datum>1960-07-04</brp:datum>
          <brp:gemeenteCode>0344</brp:gemeenteCode>
          <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:geboorte>
        <brp:geslachtsaanduiding brp:voorkomenSleutel="40011">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
          <brp:code>M</brp:code>
        </brp:geslachtsaanduiding>
        <brp:inschrijving brp:voorkomenSleutel="40017">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datum>1960-07-04</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="40020">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="40012" brp:voorkomenSleutel="40013">
            <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>40002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Dirk</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="40015" brp:voorkomenSleutel="40016">
            <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>40002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:stam>Testgeval</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="40014">
          <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>40002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Dirk</brp:voornamen>
          <brp:geslachtsnaamstam>Testgeval</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="40021" brp:voorkomenSleutel="40022">
            <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>40002</brp:actieInhoud>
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
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="40018" brp:voorkomenSleutel="40019">
            <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>40002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1960-07-04</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
        <brp:betrokkenheden>
          <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="40030" brp:voorkomenSleutel="40031">
            <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>40024</brp:actieInhoud>
            <brp:huwelijk brp:objecttype="Relatie" brp:objectSleutel="40032">
              <brp:relatie brp:voorkomenSleutel="40043">
                <brp:tijdstipRegistratie>2005-05-10T07:30:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>40041</brp:actieInhoud>
                <brp:datumAanvang>1988-08-08</brp:datumAanvang>
                <brp:gemeenteAanvangCode>0344</brp:gemeenteAanvangCode>
                <brp:woonplaatsnaamAanvang>Utrecht</brp:woonplaatsnaamAanvang>
                <brp:landGebiedAanvangCode>6030</brp:landGebiedAanvangCode>
                <brp:redenEindeCode>S</brp:redenEindeCode>
                <brp:datumEinde>2005-05-02</brp:datumEinde>
                <brp:gemeenteEindeCode>0344</brp:gemeenteEindeCode>
                <brp:woonplaatsnaamEinde>Utrecht</brp:woonplaatsnaamEinde>
                <brp:landGebiedEindeCode>6030</brp:landGebiedEindeCode>
              </brp:relatie>
              <brp:relatie brp:voorkomenSleutel="40033">
                <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>40024</brp:actieInhoud>
                <brp:tijdstipVerval>2005-05-10T07:30:00.000Z</brp:tijdstipVerval>
                <brp:actieVerval>40041</brp:actieVerval>
                <brp:datumAanvang>1988-08-08</brp:datumAanvang>
                <brp:gemeenteAanvangCode>0344</brp:gemeenteAanvangCode>
                <brp:woonplaatsnaamAanvang>Utrecht</brp:woonplaatsnaamAanvang>
                <brp:landGebiedAanvangCode>6030</brp:landGebiedAanvangCode>
              </brp:relatie>
              <brp:betrokkenheden>
                <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="40034" brp:voorkomenSleutel="40035">
                  <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
                  <brp:actieInhoud>40024</brp:actieInhoud>
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="40036">
                    <brp:soortCode>P</brp:soortCode>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="40037">
                      <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>40024</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1962-02-02</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>N</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Doortje</brp:voornamen>
                      <brp:geslachtsnaamstam>Verzinsel</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="40038">
                      <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>40024</brp:actieInhoud>
                      <brp:datum>1962-02-02</brp:datum>
                      <brp:gemeenteCode>0344</brp:gemeenteCode>
                      <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
                      <brp:landGebiedCode>6030</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="40039">
                      <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>40024</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1962-02-02</brp:datumAanvangGeldigheid>
                      <brp:code>V</brp:code>
                    </brp:geslachtsaanduiding>
                  </brp:persoon>
                </brp:partner>
              </brp:betrokkenheden>
            </brp:huwelijk>
          </brp:partner>
        </brp:betrokkenheden>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="40040">
            <brp:soortNaam>Ontbinding huwelijk in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>2005-05-10T07:30:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="40041">
                <brp:soortNaam>Registratie einde huwelijk</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="40023">
            <brp:soortNaam>Voltrekking huwelijk in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>1988-08-08T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="40025" brp:communicatieID="bron40025">
                <brp:document brp:objecttype="Document" brp:objectSleutel="40027" brp:voorkomenSleutel="40028">
                  <brp:soortNaam>Huwelijksakte</brp:soortNaam>
                  <brp:aktenummer>0040024</brp:aktenummer>
                  <brp:partijCode>034401</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="40024">
                <brp:soortNaam>Registratie aanvang huwelijk</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="40026" brp:referentieID="bron40025"/>
                </brp:bronnen>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="40001">
            <brp:soortNaam>Geboorte in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>1960-07-05T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="40003" brp:communicatieID="bron40003">
                <brp:document brp:objecttype="Document" brp:objectSleutel="40005" brp:voorkomenSleutel="40006">
                  <brp:soortNaam>Geboorteakte</brp:soortNaam>
                  <brp:aktenummer>0040002</brp:aktenummer>
                  <brp:partijCode>034401</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="40002">
                <brp:soortNaam>Registratie geborene</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="40004" brp:referentieID="bron40003"/>
                </brp:bronnen>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
        </brp:administratieveHandelingen>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_bvgGeefMedebewoners_R xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:referentienummer>cee531d5-04b2-4a53-b047-4e4dbe36dc1a</brp:referentienummer>
    <brp:crossReferentienummer>00000000-0000-4000-8000-000000000004</brp:crossReferentienummer>
    <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:resultaat>
    <brp:verwerking>Geslaagd</brp:verwerking>
    <brp:hoogsteMeldingsniveau>Geen</brp:hoogsteMeldingsniveau>
  </brp:resultaat>
  <brp:personen>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="1iJHnm8QiqKqMoGOEYCC2FJUGq_l3AV_pk_MUZgHmCzutgd7" brp:communicatieID="persoon1">
      <brp:soortCode>I</brp:soortCode>
      <brp:afgeleidAdministratief brp:voorkomenSleutel="10059">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10058</brp:actieInhoud>
        <brp:tijdstipLaatsteWijziging>2015-01-01T10:12:00.000Z</brp:tijdstipLaatsteWijziging>
      </brp:afgeleidAdministratief>
      <brp:identificatienummers brp:voorkomenSleutel="10004">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
        <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
        <brp:administratienummer>2680157357</brp:administratienummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="10005">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
        <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
        <brp:voornamen>Anna</brp:voornamen>
        <brp:geslachtsnaamstam>Voorbeeld</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:geboorte brp:voorkomenSleutel="10006">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10002</brp:actieInhoud>
        <brp:datum>1970-03-15</brp:datum>
        <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
        <brp:landGebiedCode>5010</brp:landGebiedCode>
      </brp:geboorte>
      <brp:geslachtsaanduiding brp:voorkomenSleutel="10007">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
        <brp:code>V</brp:code>
      </brp:geslachtsaanduiding>
      <brp:bijhouding brp:voorkomenSleutel="10063">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10058</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
        <brp:partijCode>045101</brp:partijCode>
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:naamgebruik brp:voorkomenSleutel="10010">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>10002</brp:actieInhoud>
        <brp:code>E</brp:code>
        <brp:voornamen>Anna</brp:voornamen>
        <brp:geslachtsnaamstam>Voorbeeld</brp:geslachtsnaamstam>
      </brp:naamgebruik>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10061">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10058</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:soortCode>W</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
          <brp:datumAanvangAdreshouding>2015-01-01</brp:datumAanvangAdreshouding>
          <brp:identificatiecodeAdresseerbaarObject>0451010000000157</brp:identificatiecodeAdresseerbaarObject>
          <brp:identificatiecodeNummeraanduiding>0451200000000157</brp:identificatiecodeNummeraanduiding>
          <brp:gemeenteCode>0451</brp:gemeenteCode>
          <brp:naamOpenbareRuimte>Bertram</brp:naamOpenbareRuimte>
          <brp:afgekorteNaamOpenbareRuimte>Bertram</brp:afgekorteNaamOpenbareRuimte>
          <brp:huisnummer>157</brp:huisnummer>
          <brp:postcode>1422RZ</brp:postcode>
          <brp:woonplaatsnaam>Uithoorn</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:adres>
      </brp:adressen>
      <brp:betrokkenheden>
        <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="10036" brp:voorkomenSleutel="10037">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10035</brp:actieInhoud>
          <brp:familierechtelijkeBetrekking brp:objecttype="Relatie" brp:objectSleutel="10038">
            <brp:relatie brp:voorkomenSleutel="10039">
              <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>10035</brp:actieInhoud>
            </brp:relatie>
            <brp:betrokkenheden>
              <brp:kind brp:objecttype="Betrokkenheid" brp:objectSleutel="10040" brp:voorkomenSleutel="10041">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>10035</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="G0ReCbIvrswO_x5B9dCr6A7x">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="10042">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>10035</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990020</brp:burgerservicenummer>
                    <brp:administratienummer>5635020368</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
              </brp:kind>
            </brp:betrokkenheden>
          </brp:familierechtelijkeBetrekking>
          <brp:ouderschap brp:voorkomenSleutel="10045">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10035</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
          </brp:ouderschap>
        </brp:ouder>
        <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="10025" brp:voorkomenSleutel="10026">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10020</brp:actieInhoud>
          <brp:huwelijk brp:objecttype="Relatie" brp:objectSleutel="10027">
            <brp:relatie brp:voorkomenSleutel="10028">
              <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>10020</brp:actieInhoud>
              <brp:datumAanvang>1997-06-06</brp:datumAanvang>
              <brp:buitenlandsePlaatsAanvang>Antwerpen</brp:buitenlandsePlaatsAanvang>
              <brp:landGebiedAanvangCode>5010</brp:landGebiedAanvangCode>
            </brp:relatie>
            <brp:betrokkenheden>
              <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="10029" brp:voorkomenSleutel="10030">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>10020</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="F3Bi19jn3lLZ9KoDnJxxyd8m">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="10031">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>10020</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990019</brp:burgerservicenummer>
                    <brp:administratienummer>3046927819</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
              </brp:partner>
            </brp:betrokkenheden>
          </brp:huwelijk>
        </brp:partner>
      </brp:betrokkenheden>
      <brp:administratieveHandelingen>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10057">
          <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>045101</brp:partijCode>
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="10058">
              <brp:soortNaam>Registratie adres</brp:soortNaam>
              <brp:partijCode>045101</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10001">
          <brp:soortNaam>Vestiging niet-ingeschrevene</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>034401</brp:partijCode>
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:bronnen>
            <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="10021" brp:communicatieID="bron10021">
              <brp:document brp:objecttype="Document" brp:objectSleutel="10023" brp:voorkomenSleutel="10024">
                <brp:soortNaam>Huwelijksakte</brp:soortNaam>
                <brp:aktenummer>0010020</brp:aktenummer>
                <brp:partijCode>034401</brp:partijCode>
              </brp:document>
            </brp:bron>
          </brp:bronnen>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="10002">
              <brp:soortNaam>Registratie ingezetene</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="10020">
              <brp:soortNaam>Registratie huwelijk</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
              <brp:bronnen>
                <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="10022" brp:referentieID="bron10021"/>
              </brp:bronnen>
            </brp:actie>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="10035">
              <brp:soortNaam>Registratie kind</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
      </brp:administratieveHandelingen>
    </brp:persoon>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="yMW-BpG8HHWy9SOcWET_LAc0kz1j7VUt1LJq4I-oKOKPDKXS" brp:communicatieID="persoon2">
      <brp:soortCode>I</brp:soortCode>
      <brp:afgeleidAdministratief brp:voorkomenSleutel="30048">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30047</brp:actieInhoud>
        <brp:tijdstipLaatsteWijziging>2015-01-01T10:12:00.000Z</brp:tijdstipLaatsteWijziging>
      </brp:afgeleidAdministratief>
      <brp:identificatienummers brp:voorkomenSleutel="30004">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
        <brp:burgerservicenummer>999990020</brp:burgerservicenummer>
        <brp:administratienummer>5635020368</brp:administratienummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="30005">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
        <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
        <brp:voornamen>Cato</brp:voornamen>
        <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:geboorte brp:voorkomenSleutel="30006">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30002</brp:actieInhoud>
        <brp:datum>1999-10-20</brp:datum>
        <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
        <brp:landGebiedCode>5010</brp:landGebiedCode>
      </brp:geboorte>
      <brp:geslachtsaanduiding brp:voorkomenSleutel="30007">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
        <brp:code>V</brp:code>
      </brp:geslachtsaanduiding>
      <brp:bijhouding brp:voorkomenSleutel="30052">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30047</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
        <brp:partijCode>045101</brp:partijCode>
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:naamgebruik brp:voorkomenSleutel="30010">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>30002</brp:actieInhoud>
        <brp:code>E</brp:code>
        <brp:voornamen>Cato</brp:voornamen>
        <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
      </brp:naamgebruik>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="30017" brp:voorkomenSleutel="30050">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30047</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:soortCode>W</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
          <brp:datumAanvangAdreshouding>2015-01-01</brp:datumAanvangAdreshouding>
          <brp:identificatiecodeAdresseerbaarObject>0451010000000157</brp:identificatiecodeAdresseerbaarObject>
          <brp:identificatiecodeNummeraanduiding>0451200000000157</brp:identificatiecodeNummeraanduiding>
          <brp:gemeenteCode>0451</brp:gemeenteCode>
          <brp:naamOpenbareRuimte>Bertram</brp:naamOpenbareRuimte>
          <brp:afgekorteNaamOpenbareRuimte>Bertram</brp:afgekorteNaamOpenbareRuimte>
          <brp:huisnummer>157</brp:huisnummer>
          <brp:postcode>1422RZ</brp:postcode>
          <brp:woonplaatsnaam>Uithoorn</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:adres>
      </brp:adressen>
      <brp:betrokkenheden>
        <brp:kind brp:objecttype="Betrokkenheid" brp:objectSleutel="30021" brp:voorkomenSleutel="30022">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30020</brp:actieInhoud>
          <brp:familierechtelijkeBetrekking brp:objecttype="Relatie" brp:objectSleutel="30023">
            <brp:relatie brp:voorkomenSleutel="30024">
              <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>30020</brp:actieInhoud>
            </brp:relatie>
            <brp:betrokkenheden>
              <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="30032" brp:voorkomenSleutel="30033">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>30020</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="F3Bi19jn3lLZ9KoDnJxxyd8m">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="30034">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>30020</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990019</brp:burgerservicenummer>
                    <brp:administratienummer>3046927819</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
                <brp:ouderschap brp:voorkomenSleutel="30038">
                  <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                  <brp:actieInhoud>30020</brp:actieInhoud>
                  <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                </brp:ouderschap>
              </brp:ouder>
              <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="30025" brp:voorkomenSleutel="30026">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>30020</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="fUT75UG9bizM3PRI6Zc-S1dm">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="30027">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>30020</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
                    <brp:administratienummer>2680157357</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
                <brp:ouderschap brp:voorkomenSleutel="30031">
                  <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                  <brp:actieInhoud>30020</brp:actieInhoud>
                  <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                </brp:ouderschap>
              </brp:ouder>
            </brp:betrokkenheden>
          </brp:familierechtelijkeBetrekking>
        </brp:kind>
      </brp:betrokkenheden>
      <brp:administratieveHandelingen>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="30046">
          <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>045101</brp:partijCode>
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="30047">
              <brp:soortNaam>Registratie adres</brp:soortNaam>
              <brp:partijCode>045101</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="30001">
          <brp:soortNaam>Vestiging niet-ingeschrevene</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>034401</brp:partijCode>
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="30002">
              <brp:soortNaam>Registratie ingezetene</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="30020">
              <brp:soortNaam>Registratie ouder</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
      </brp:administratieveHandelingen>
    </brp:persoon>
    <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="mY6b2KGR5Ryb8lg4mlCK3EeGqaUluSSapu8JR502O96XqNxR" brp:communicatieID="persoon3">
      <brp:soortCode>I</brp:soortCode>
      <brp:afgeleidAdministratief brp:voorkomenSleutel="20055">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20054</brp:actieInhoud>
        <brp:tijdstipLaatsteWijziging>2015-01-01T10:12:00.000Z</brp:tijdstipLaatsteWijziging>
      </brp:afgeleidAdministratief>
      <brp:identificatienummers brp:voorkomenSleutel="20004">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
        <brp:burgerservicenummer>999990019</brp:burgerservicenummer>
        <brp:administratienummer>3046927819</brp:administratienummer>
      </brp:identificatienummers>
      <brp:samengesteldeNaam brp:voorkomenSleutel="20005">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
        <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
        <brp:voornamen>Bram</brp:voornamen>
        <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
      </brp:samengesteldeNaam>
      <brp:geboorte brp:voorkomenSleutel="20006">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20002</brp:actieInhoud>
        <brp:datum>1968-11-02</brp:datum>
        <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
        <brp:landGebiedCode>5010</brp:landGebiedCode>
      </brp:geboorte>
      <brp:geslachtsaanduiding brp:voorkomenSleutel="20007">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20002</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
        <brp:code>M</brp:code>
      </brp:geslachtsaanduiding>
      <brp:bijhouding brp:voorkomenSleutel="20059">
        <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20054</brp:actieInhoud>
        <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
        <brp:partijCode>045101</brp:partijCode>
        <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
        <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
      </brp:bijhouding>
      <brp:naamgebruik brp:voorkomenSleutel="20010">
        <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
        <brp:actieInhoud>20002</brp:actieInhoud>
        <brp:code>E</brp:code>
        <brp:voornamen>Bram</brp:voornamen>
        <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
      </brp:naamgebruik>
      <brp:adressen>
        <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="20017" brp:voorkomenSleutel="20057">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>20054</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:soortCode>W</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
          <brp:datumAanvangAdreshouding>2015-01-01</brp:datumAanvangAdreshouding>
          <brp:identificatiecodeAdresseerbaarObject>0451010000000157</brp:identificatiecodeAdresseerbaarObject>
          <brp:identificatiecodeNummeraanduiding>0451200000000157</brp:identificatiecodeNummeraanduiding>
          <brp:gemeenteCode>0451</brp:gemeenteCode>
          <brp:naamOpenbareRuimte>Bertram</brp:naamOpenbareRuimte>
          <brp:afgekorteNaamOpenbareRuimte>Bertram</brp:afgekorteNaamOpenbareRuimte>
          <brp:huisnummer>157</brp:huisnummer>
          <brp:postcode>1422RZ</brp:postcode>
          <brp:woonplaatsnaam>Uithoorn</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:adres>
      </brp:adressen>
      <brp:betrokkenheden>
        <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="20036" brp:voorkomenSleutel="20037">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>20035</brp:actieInhoud>
          <brp:familierechtelijkeBetrekking brp:objecttype="Relatie" brp:objectSleutel="20038">
            <brp:relatie brp:voorkomenSleutel="20039">
              <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>20035</brp:actieInhoud>
            </brp:relatie>
            <brp:betrokkenheden>
              <brp:kind brp:objecttype="Betrokkenheid" brp:objectSleutel="20040" brp:voorkomenSleutel="20041">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>20035</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="G0ReCbIvrswO_x5B9dCr6A7x">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="20042">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>20035</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990020</brp:burgerservicenummer>
                    <brp:administratienummer>5635020368</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
              </brp:kind>
            </brp:betrokkenheden>
          </brp:familierechtelijkeBetrekking>
          <brp:ouderschap brp:voorkomenSleutel="20045">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>20035</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
          </brp:ouderschap>
        </brp:ouder>
        <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="20025" brp:voorkomenSleutel="20026">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>20020</brp:actieInhoud>
          <brp:huwelijk brp:objecttype="Relatie" brp:objectSleutel="20027">
            <brp:relatie brp:voorkomenSleutel="20028">
              <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>20020</brp:actieInhoud>
              <brp:datumAanvang>1997-06-06</brp:datumAanvang>
              <brp:buitenlandsePlaatsAanvang>Antwerpen</brp:buitenlandsePlaatsAanvang>
              <brp:landGebiedAanvangCode>5010</brp:landGebiedAanvangCode>
            </brp:relatie>
            <brp:betrokkenheden>
              <brp:partner brp:objecttype="Betrokkenheid" brp:objectSleutel="20029" brp:voorkomenSleutel="20030">
                <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>20020</brp:actieInhoud>
                <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="fUT75UG9bizM3PRI6Zc-S1dm">
                  <brp:soortCode>I</brp:soortCode>
                  <brp:identificatienummers brp:voorkomenSleutel="20031">
                    <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>20020</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
                    <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
                    <brp:administratienummer>2680157357</brp:administratienummer>
                  </brp:identificatienummers>
                </brp:persoon>
              </brp:partner>
            </brp:betrokkenheden>
          </brp:huwelijk>
        </brp:partner>
      </brp:betrokkenheden>
      <brp:administratieveHandelingen>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="20053">
          <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>045101</brp:partijCode>
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="20054">
              <brp:soortNaam>Registratie adres</brp:soortNaam>
              <brp:partijCode>045101</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
        <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="20001">
          <brp:soortNaam>Vestiging niet-ingeschrevene</brp:soortNaam>
          <brp:categorieNaam>Actualisering</brp:categorieNaam>
          <brp:partijCode>034401</brp:partijCode>
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:bronnen>
            <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="20021" brp:communicatieID="bron20021">
              <brp:document brp:objecttype="Document" brp:objectSleutel="20023" brp:voorkomenSleutel="20024">
                <brp:soortNaam>Huwelijksakte</brp:soortNaam>
                <brp:aktenummer>0020020</brp:aktenummer>
                <brp:partijCode>034401</brp:partijCode>
              </brp:document>
            </brp:bron>
          </brp:bronnen>
          <brp:bijgehoudenActies>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="20002">
              <brp:soortNaam>Registratie ingezetene</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="20020">
              <brp:soortNaam>Registratie huwelijk</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
              <brp:bronnen>
                <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="20022" brp:referentieID="bron20021"/>
              </brp:bronnen>
            </brp:actie>
            <brp:actie brp:objecttype="Actie" brp:objectSleutel="20035">
              <brp:soortNaam>Registratie kind</brp:soortNaam>
              <brp:partijCode>034401</brp:partijCode>
            </brp:actie>
          </brp:bijgehoudenActies>
        </brp:administratieveHandeling>
      </brp:administratieveHandelingen>
    </brp:persoon>
  </brp:personen>
</brp:lvg_bvgGeefMedebewoners_R>

<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000070020</brp:referentienummer>
    <brp:tijdstipVerzending>2016-09-01T08:30:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="70020">
    <brp:soortNaam>Aanvang onderzoek</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>034401</brp:partijCode>
    <brp:tijdstipRegistratie>2016-09-01T08:30:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="70000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="70022">
          <brp:tijdstipRegistratie>2016-09-01T08:30:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70021</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2016-09-01T08:30:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="70003">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:tijdstipVerval>2016-09-01T08:30:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>70021</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>1998-02-16T14:20:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:identificatienummers brp:voorkomenSleutel="70004">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
          <brp:burgerservicenummer>999990068</brp:burgerservicenummer>
          <brp:administratienummer>1636089457</brp:administratienummer>
        </brp:identificatienummers>
        <brp:samengesteldeNaam brp:voorkomenSleutel="70005">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
          <brp:voornamen>Greet</brp:voornamen>
          <brp:geslachtsnaamstam>Denkbeeld</brp:geslachtsnaamstam>
        </brp:samengesteldeNaam>
        <brp:geboorte brp:voorkomenSleutel="70006">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datum>1955-04</brp:datum>
          <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
          <brp:landGebiedCode>5010</brp:landGebiedCode>
        </brp:geboorte>
        <brp:geslachtsaanduiding brp:voorkomenSleutel="70007">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
          <brp:code>V</brp:code>
        </brp:geslachtsaanduiding>
        <brp:inschrijving brp:voorkomenSleutel="70013">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datum>1998-02-16</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="70016">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1998-02-16</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="70008" brp:voorkomenSleutel="70009">
            <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>70002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Greet</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="70011" brp:voorkomenSleutel="70012">
            <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>70002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:stam>Denkbeeld</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="70010">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Greet</brp:voornamen>
          <brp:geslachtsnaamstam>Denkbeeld</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="70017" brp:voorkomenSleutel="70018">
            <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>70002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1998-02-16</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>1998-02-16</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0344010000000207</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0344200000000207</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0344</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Proeflaan</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Proeflaan</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>7</brp:huisnummer>
            <brp:postcode>3512BB</brp:postcode>
            <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
        </brp:adressen>
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="70014" brp:voorkomenSleutel="70015">
            <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>70002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1955-04</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0052</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
        <brp:migratie brp:voorkomenSleutel="70019">
          <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>70002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1998-02-16</brp:datumAanvangGeldigheid>
          <brp:soortCode>I</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverCode>I</brp:aangeverCode>
          <brp:landGebiedCode>5010</brp:landGebiedCode>
        </brp:migratie>
        <brp:onderzoeken>
          <brp:onderzoek brp:objecttype="Onderzoek" brp:objectSleutel="70023">
            <brp:partijCode>034401</brp:partijCode>
            <brp:onderzoek brp:voorkomenSleutel="70024">
              <brp:tijdstipRegistratie>2016-09-01T08:30:00.000Z</brp:tijdstipRegistratie>
              <brp:actieInhoud>70021</brp:actieInhoud>
              <brp:datumAanvang>2016-09-01</brp:datumAanvang>
              <brp:omschrijving>Twijfel na een terugmelding</brp:omschrijving>
              <brp:statusNaam>In uitvoering</brp:statusNaam>
            </brp:onderzoek>
            <brp:gegevensInOnderzoek>
              <brp:gegevenInOnderzoek brp:objecttype="GegevenInOnderzoek" brp:objectSleutel="70025">
                <brp:tijdstipRegistratie>2016-09-01T08:30:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>70021</brp:actieInhoud>
                <brp:elementNaam>Persoon.Adres.Huisnummer</brp:elementNaam>
                <brp:voorkomenSleutelGegeven>70018</brp:voorkomenSleutelGegeven>
              </brp:gegevenInOnderzoek>
            </brp:gegevensInOnderzoek>
          </brp:onderzoek>
        </brp:onderzoeken>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="70020">
            <brp:soortNaam>Aanvang onderzoek</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>2016-09-01T08:30:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="70021">
                <brp:soortNaam>Registratie aanvang onderzoek</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="70001">
            <brp:soortNaam>Vestiging niet-ingeschrevene</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>1998-02-16T14:20:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="70002">
                <brp:soortNaam>Registratie ingezetene</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
        </brp:administratieveHandelingen>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

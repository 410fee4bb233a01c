<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000030046</brp:referentienummer>
    <brp:tijdstipVerzending>2015-01-01T10:12:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="30046">
    <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>045101</brp:partijCode>
    <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="30000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="30048">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30047</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2015-01-01T10:12:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="30041">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30040</brp:actieInhoud>
          <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>30047</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2010-01-01T09:12:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="30003">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>30040</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2000-01-01T13:03:00.000Z</brp:tijdstipLaatsteWijziging>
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
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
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
        <brp:inschrijving brp:voorkomenSleutel="30013">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:datum>2000-01-01</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="30052">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30047</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>045101</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="30051">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30040</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2015-01-01</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>30047</brp:actieAanpassingGeldigheid>
          <brp:partijCode>051801</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="30044">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2010-01-01</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>30040</brp:actieAanpassingGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="30045">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30040</brp:actieInhoud>
          <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>30047</brp:actieVerval>
          <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>051801</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="30016">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>30040</brp:actieVerval>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="30008" brp:voorkomenSleutel="30009">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Cato</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="30011" brp:voorkomenSleutel="30012">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:stam>Proefpersoon</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="30010">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="30017" brp:voorkomenSleutel="30049">
            <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30040</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
            <brp:datumEindeGeldigheid>2015-01-01</brp:datumEindeGeldigheid>
            <brp:actieAanpassingGeldigheid>30047</brp:actieAanpassingGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>2010-01-01</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0518010000000043</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0518200000000043</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0518</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Spui</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Spui</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>43</brp:huisnummer>
            <brp:huisletter>B</brp:huisletter>
            <brp:postcode>2511BL</brp:postcode>
            <brp:woonplaatsnaam>'s-Gravenhage</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="30017" brp:voorkomenSleutel="30042">
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
            <brp:datumEindeGeldigheid>2010-01-01</brp:datumEindeGeldigheid>
            <brp:actieAanpassingGeldigheid>30040</brp:actieAanpassingGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>2000-01-01</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0344010000000011</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0344200000000011</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0344</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Neude</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Neude</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>11</brp:huisnummer>
            <brp:postcode>3512AE</brp:postcode>
            <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="30017" brp:voorkomenSleutel="30043">
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30040</brp:actieInhoud>
            <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>30047</brp:actieVerval>
            <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>2010-01-01</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0518010000000043</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0518200000000043</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0518</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Spui</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Spui</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>43</brp:huisnummer>
            <brp:huisletter>B</brp:huisletter>
            <brp:postcode>2511BL</brp:postcode>
            <brp:woonplaatsnaam>'s-Gravenhage</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="30017" brp:voorkomenSleutel="30018">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30002</brp:actieInhoud>
            <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>30040</brp:actieVerval>
            <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>2000-01-01</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0344010000000011</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0344200000000011</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0344</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Neude</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Neude</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>11</brp:huisnummer>
            <brp:postcode>3512AE</brp:postcode>
            <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
        </brp:adressen>
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="30014" brp:voorkomenSleutel="30015">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>30002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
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
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="20000">
                    <brp:soortCode>I</brp:soortCode>
                    <brp:identificatienummers brp:voorkomenSleutel="30034">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:burgerservicenummer>999990019</brp:burgerservicenummer>
                      <brp:administratienummer>3046927819</brp:administratienummer>
                    </brp:identificatienummers>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="30035">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Bram</brp:voornamen>
                      <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="30036">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datum>1968-11-02</brp:datum>
                      <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
                      <brp:landGebiedCode>5010</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="30037">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:code>M</brp:code>
                    </brp:geslachtsaanduiding>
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
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="10000">
                    <brp:soortCode>I</brp:soortCode>
                    <brp:identificatienummers brp:voorkomenSleutel="30027">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
                      <brp:burgerservicenummer>999990007</brp:burgerservicenummer>
                      <brp:administratienummer>2680157357</brp:administratienummer>
                    </brp:identificatienummers>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="30028">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Anna</brp:voornamen>
                      <brp:geslachtsnaamstam>Voorbeeld</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="30029">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datum>1970-03-15</brp:datum>
                      <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
                      <brp:landGebiedCode>5010</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="30030">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>30020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
                      <brp:code>V</brp:code>
                    </brp:geslachtsaanduiding>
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
        <brp:migratie brp:voorkomenSleutel="30019">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>30002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:soortCode>I</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverCode>I</brp:aangeverCode>
          <brp:landGebiedCode>5010</brp:landGebiedCode>
        </brp:migratie>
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
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="30039">
            <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>051801</brp:partijCode>
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="30040">
                <brp:soortNaam>Registratie adres</brp:soortNaam>
                <brp:partijCode>051801</brp:partijCode>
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
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

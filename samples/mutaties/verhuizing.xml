<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000010064</brp:referentienummer>
    <brp:tijdstipVerzending>2016-06-01T07:30:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10064">
    <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>034401</brp:partijCode>
    <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="10000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="10066">
          <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10065</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>2016-06-01T07:30:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="10059">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10058</brp:actieInhoud>
          <brp:tijdstipVerval>2016-06-01T07:30:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10065</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2015-01-01T10:12:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="10055">
          <brp:tijdstipRegistratie>2015-01-01T10:07:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10054</brp:actieInhoud>
          <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10058</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2015-01-01T10:07:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="10048">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10047</brp:actieInhoud>
          <brp:tijdstipVerval>2015-01-01T10:07:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10054</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2010-01-01T09:12:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="10003">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10047</brp:actieVerval>
          <brp:tijdstipLaatsteWijziging>2000-01-01T13:03:00.000Z</brp:tijdstipLaatsteWijziging>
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
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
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
        <brp:inschrijving brp:voorkomenSleutel="10013">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:datum>2000-01-01</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="10070">
          <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10065</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2016-06-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10069">
          <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10058</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2016-06-01</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>10065</brp:actieAanpassingGeldigheid>
          <brp:partijCode>045101</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10062">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10047</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2015-01-01</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>10058</brp:actieAanpassingGeldigheid>
          <brp:partijCode>051801</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10051">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:datumEindeGeldigheid>2010-01-01</brp:datumEindeGeldigheid>
          <brp:actieAanpassingGeldigheid>10047</brp:actieAanpassingGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10063">
          <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10058</brp:actieInhoud>
          <brp:tijdstipVerval>2016-06-01T07:30:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10065</brp:actieVerval>
          <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>045101</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10052">
          <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10047</brp:actieInhoud>
          <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10058</brp:actieVerval>
          <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>051801</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:bijhouding brp:voorkomenSleutel="10016">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
          <brp:actieVerval>10047</brp:actieVerval>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:partijCode>034401</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="10008" brp:voorkomenSleutel="10009">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Anna</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="10011" brp:voorkomenSleutel="10012">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:stam>Voorbeeld</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="10010">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Anna</brp:voornamen>
          <brp:geslachtsnaamstam>Voorbeeld</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10068">
            <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10065</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2016-06-01</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>2016-06-01</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0344010000000201</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0344200000000201</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0344</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Proeflaan</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Proeflaan</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>1</brp:huisnummer>
            <brp:postcode>3512BB</brp:postcode>
            <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10067">
            <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10058</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2015-01-01</brp:datumAanvangGeldigheid>
            <brp:datumEindeGeldigheid>2016-06-01</brp:datumEindeGeldigheid>
            <brp:actieAanpassingGeldigheid>10065</brp:actieAanpassingGeldigheid>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10060">
            <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10054</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2010-01-01</brp:datumAanvangGeldigheid>
            <brp:datumEindeGeldigheid>2015-01-01</brp:datumEindeGeldigheid>
            <brp:actieAanpassingGeldigheid>10058</brp:actieAanpassingGeldigheid>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10049">
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
            <brp:datumEindeGeldigheid>2010-01-01</brp:datumEindeGeldigheid>
            <brp:actieAanpassingGeldigheid>10047</brp:actieAanpassingGeldigheid>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10061">
            <brp:tijdstipRegistratie>2015-01-01T10:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10058</brp:actieInhoud>
            <brp:tijdstipVerval>2016-06-01T07:30:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>10065</brp:actieVerval>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10056">
            <brp:tijdstipRegistratie>2015-01-01T10:07:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10054</brp:actieInhoud>
            <brp:tijdstipVerval>2015-01-01T10:12:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>10058</brp:actieVerval>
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
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10050">
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10047</brp:actieInhoud>
            <brp:tijdstipVerval>2015-01-01T10:07:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>10054</brp:actieVerval>
            <brp:nadereAanduidingVerval>O</brp:nadereAanduidingVerval>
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
            <brp:postcode>2511BL</brp:postcode>
            <brp:woonplaatsnaam>'s-Gravenhage</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="10017" brp:voorkomenSleutel="10018">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10002</brp:actieInhoud>
            <brp:tijdstipVerval>2010-01-01T09:12:00.000Z</brp:tijdstipVerval>
            <brp:actieVerval>10047</brp:actieVerval>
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
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="10014" brp:voorkomenSleutel="10015">
            <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>10002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1970-03-15</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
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
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="30000">
                    <brp:soortCode>I</brp:soortCode>
                    <brp:identificatienummers brp:voorkomenSleutel="10042">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10035</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                      <brp:burgerservicenummer>999990020</brp:burgerservicenummer>
                      <brp:administratienummer>5635020368</brp:administratienummer>
                    </brp:identificatienummers>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="10043">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10035</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1999-10-20</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Cato</brp:voornamen>
                      <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="10044">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10035</brp:actieInhoud>
                      <brp:datum>1999-10-20</brp:datum>
                      <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
                      <brp:landGebiedCode>5010</brp:landGebiedCode>
                    </brp:geboorte>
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
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="20000">
                    <brp:soortCode>I</brp:soortCode>
                    <brp:identificatienummers brp:voorkomenSleutel="10031">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:burgerservicenummer>999990019</brp:burgerservicenummer>
                      <brp:administratienummer>3046927819</brp:administratienummer>
                    </brp:identificatienummers>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="10032">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Bram</brp:voornamen>
                      <brp:geslachtsnaamstam>Proefpersoon</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="10033">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10020</brp:actieInhoud>
                      <brp:datum>1968-11-02</brp:datum>
                      <brp:buitenlandsePlaats>Antwerpen</brp:buitenlandsePlaats>
                      <brp:landGebiedCode>5010</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="10034">
                      <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>10020</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1968-11-02</brp:datumAanvangGeldigheid>
                      <brp:code>M</brp:code>
                    </brp:geslachtsaanduiding>
                  </brp:persoon>
                </brp:partner>
              </brp:betrokkenheden>
            </brp:huwelijk>
          </brp:partner>
        </brp:betrokkenheden>
        <brp:migratie brp:voorkomenSleutel="10019">
          <brp:tijdstipRegistratie>2000-01-01T13:03:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>10002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>2000-01-01</brp:datumAanvangGeldigheid>
          <brp:soortCode>I</brp:soortCode>
          <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
          <brp:aangeverCode>I</brp:aangeverCode>
          <brp:landGebiedCode>5010</brp:landGebiedCode>
        </brp:migratie>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10064">
            <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>034401</brp:partijCode>
            <brp:tijdstipRegistratie>2016-06-01T07:30:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="10065">
                <brp:soortNaam>Registratie adres</brp:soortNaam>
                <brp:partijCode>034401</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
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
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10053">
            <brp:soortNaam>Correctie adres</brp:soortNaam>
            <brp:categorieNaam>Correctie</brp:categorieNaam>
            <brp:partijCode>051801</brp:partijCode>
            <brp:tijdstipRegistratie>2015-01-01T10:07:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="10054">
                <brp:soortNaam>Correctieregistratie adres</brp:soortNaam>
                <brp:partijCode>051801</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="10046">
            <brp:soortNaam>Verhuizing intergemeentelijk</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>051801</brp:partijCode>
            <brp:tijdstipRegistratie>2010-01-01T09:12:00.000Z</brp:tijdstipRegistratie>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="10047">
                <brp:soortNaam>Registratie adres</brp:soortNaam>
                <brp:partijCode>051801</brp:partijCode>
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
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

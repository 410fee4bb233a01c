<?xml version="1.0" encoding="UTF-8"?>
<brp:lvg_synVerwerkPersoon xmlns:brp="http://www.bzk.nl/brp/brp0200">
  <brp:stuurgegevens>
    <brp:zendendePartij>199903</brp:zendendePartij>
    <brp:zendendeSysteem>BRP</brp:zendendeSysteem>
    <brp:ontvangendePartij>199903</brp:ontvangendePartij>
    <brp:referentienummer>00000000-0000-4000-8000-000000080001</brp:referentienummer>
    <brp:tijdstipVerzending>1992-03-02T09:00:00.000Z</brp:tijdstipVerzending>
  </brp:stuurgegevens>
  <brp:parameters>
    <brp:soortSynchronisatie>Volledigbericht</brp:soortSynchronisatie>
    <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
    <brp:dienstIdentificatie>1</brp:dienstIdentificatie>
  </brp:parameters>
  <brp:synchronisatie brp:objecttype="AdministratieveHandeling" brp:objectSleutel="80001">
    <brp:soortNaam>Geboorte in Nederland</brp:soortNaam>
    <brp:categorieNaam>Actualisering</brp:categorieNaam>
    <brp:partijCode>036301</brp:partijCode>
    <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
    <brp:bijgehoudenPersonen>
      <brp:persoon brp:communicatieID="1" brp:objecttype="Persoon" brp:objectSleutel="80000">
        <brp:soortCode>I</brp:soortCode>
        <brp:afgeleidAdministratief brp:voorkomenSleutel="80007">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:tijdstipLaatsteWijziging>1992-03-02T09:00:00.000Z</brp:tijdstipLaatsteWijziging>
        </brp:afgeleidAdministratief>
        <brp:identificatienummers brp:voorkomenSleutel="80008">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
          <brp:burgerservicenummer>999990081</brp:burgerservicenummer>
          <brp:administratienummer>2092859531</brp:administratienummer>
        </brp:identificatienummers>
        <brp:samengesteldeNaam brp:voorkomenSleutel="80009">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
          <brp:voornamen>Zoë Hélène</brp:voornamen>
          <brp:voorvoegsel>in 't</brp:voorvoegsel>
          <brp:scheidingsteken> </brp:scheidingsteken>
          <brp:geslachtsnaamstam>Façade-Şablón</brp:geslachtsnaamstam>
        </brp:samengesteldeNaam>
        <brp:geboorte brp:voorkomenSleutel="80010">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datum>1992-02-29</brp:datum>
          <brp:gemeenteCode>0363</brp:gemeenteCode>
          <brp:woonplaatsnaam>Amsterdam</brp:woonplaatsnaam>
          <brp:landGebiedCode>6030</brp:landGebiedCode>
        </brp:geboorte>
        <brp:geslachtsaanduiding brp:voorkomenSleutel="80011">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
          <brp:code>V</brp:code>
        </brp:geslachtsaanduiding>
        <brp:inschrijving brp:voorkomenSleutel="80019">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datum>1992-02-29</brp:datum>
        </brp:inschrijving>
        <brp:bijhouding brp:voorkomenSleutel="80022">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
          <brp:partijCode>036301</brp:partijCode>
          <brp:bijhoudingsaardCode>I</brp:bijhoudingsaardCode>
          <brp:nadereBijhoudingsaardCode>A</brp:nadereBijhoudingsaardCode>
        </brp:bijhouding>
        <brp:voornamen>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="80012" brp:voorkomenSleutel="80013">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:naam>Zoë</brp:naam>
          </brp:voornaam>
          <brp:voornaam brp:objecttype="PersoonVoornaam" brp:objectSleutel="80014" brp:voorkomenSleutel="80015">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
            <brp:volgnummer>2</brp:volgnummer>
            <brp:naam>Hélène</brp:naam>
          </brp:voornaam>
        </brp:voornamen>
        <brp:geslachtsnaamcomponenten>
          <brp:geslachtsnaamcomponent brp:objecttype="PersoonGeslachtsnaamcomponent" brp:objectSleutel="80017" brp:voorkomenSleutel="80018">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
            <brp:volgnummer>1</brp:volgnummer>
            <brp:voorvoegsel>in 't</brp:voorvoegsel>
            <brp:scheidingsteken> </brp:scheidingsteken>
            <brp:stam>Façade-Şablón</brp:stam>
          </brp:geslachtsnaamcomponent>
        </brp:geslachtsnaamcomponenten>
        <brp:naamgebruik brp:voorkomenSleutel="80016">
          <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
          <brp:actieInhoud>80002</brp:actieInhoud>
          <brp:code>E</brp:code>
          <brp:indicatieAfgeleid>J</brp:indicatieAfgeleid>
          <brp:voornamen>Zoë Hélène</brp:voornamen>
          <brp:voorvoegsel>in 't</brp:voorvoegsel>
          <brp:scheidingsteken> </brp:scheidingsteken>
          <brp:geslachtsnaamstam>Façade-Şablón</brp:geslachtsnaamstam>
        </brp:naamgebruik>
        <brp:adressen>
          <brp:adres brp:objecttype="PersoonAdres" brp:objectSleutel="80023" brp:voorkomenSleutel="80024">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
            <brp:soortCode>W</brp:soortCode>
            <brp:redenWijzigingCode>P</brp:redenWijzigingCode>
            <brp:aangeverAdreshoudingCode>I</brp:aangeverAdreshoudingCode>
            <brp:datumAanvangAdreshouding>1992-02-29</brp:datumAanvangAdreshouding>
            <brp:identificatiecodeAdresseerbaarObject>0363010000000008</brp:identificatiecodeAdresseerbaarObject>
            <brp:identificatiecodeNummeraanduiding>0363200000000008</brp:identificatiecodeNummeraanduiding>
            <brp:gemeenteCode>0363</brp:gemeenteCode>
            <brp:naamOpenbareRuimte>Fabelgracht</brp:naamOpenbareRuimte>
            <brp:afgekorteNaamOpenbareRuimte>Fabelgracht</brp:afgekorteNaamOpenbareRuimte>
            <brp:huisnummer>8</brp:huisnummer>
            <brp:postcode>1011AB</brp:postcode>
            <brp:woonplaatsnaam>Amsterdam</brp:woonplaatsnaam>
            <brp:landGebiedCode>6030</brp:landGebiedCode>
          </brp:adres>
        </brp:adressen>
        <brp:nationaliteiten>
          <brp:nationaliteit brp:objecttype="PersoonNationaliteit" brp:objectSleutel="80020" brp:voorkomenSleutel="80021">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80002</brp:actieInhoud>
            <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
            <brp:nationaliteitCode>0001</brp:nationaliteitCode>
          </brp:nationaliteit>
        </brp:nationaliteiten>
        <brp:betrokkenheden>
          <brp:kind brp:objecttype="Betrokkenheid" brp:objectSleutel="80026" brp:voorkomenSleutel="80027">
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:actieInhoud>80025</brp:actieInhoud>
            <brp:familierechtelijkeBetrekking brp:objecttype="Relatie" brp:objectSleutel="80028">
              <brp:relatie brp:voorkomenSleutel="80029">
                <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                <brp:actieInhoud>80025</brp:actieInhoud>
              </brp:relatie>
              <brp:betrokkenheden>
                <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="80037" brp:voorkomenSleutel="80038">
                  <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                  <brp:actieInhoud>80025</brp:actieInhoud>
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="80039">
                    <brp:soortCode>P</brp:soortCode>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="80040">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1963-06-21</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>N</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Çağrı</brp:voornamen>
                      <brp:voorvoegsel>in 't</brp:voorvoegsel>
                      <brp:scheidingsteken> </brp:scheidingsteken>
                      <brp:geslachtsnaamstam>Façade-Şablón</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="80041">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datum>1963-06-21</brp:datum>
                      <brp:gemeenteCode>0344</brp:gemeenteCode>
                      <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
                      <brp:landGebiedCode>6030</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="80042">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1963-06-21</brp:datumAanvangGeldigheid>
                      <brp:code>M</brp:code>
                    </brp:geslachtsaanduiding>
                  </brp:persoon>
                  <brp:ouderschap brp:voorkomenSleutel="80043">
                    <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>80025</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
                  </brp:ouderschap>
                </brp:ouder>
                <brp:ouder brp:objecttype="Betrokkenheid" brp:objectSleutel="80030" brp:voorkomenSleutel="80031">
                  <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                  <brp:actieInhoud>80025</brp:actieInhoud>
                  <brp:persoon brp:objecttype="Persoon" brp:objectSleutel="80032">
                    <brp:soortCode>P</brp:soortCode>
                    <brp:samengesteldeNaam brp:voorkomenSleutel="80033">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1965-12-12</brp:datumAanvangGeldigheid>
                      <brp:indicatieAfgeleid>N</brp:indicatieAfgeleid>
                      <brp:indicatieNamenreeks>N</brp:indicatieNamenreeks>
                      <brp:voornamen>Renée</brp:voornamen>
                      <brp:geslachtsnaamstam>D'Exemple</brp:geslachtsnaamstam>
                    </brp:samengesteldeNaam>
                    <brp:geboorte brp:voorkomenSleutel="80034">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datum>1965-12-12</brp:datum>
                      <brp:gemeenteCode>0344</brp:gemeenteCode>
                      <brp:woonplaatsnaam>Utrecht</brp:woonplaatsnaam>
                      <brp:landGebiedCode>6030</brp:landGebiedCode>
                    </brp:geboorte>
                    <brp:geslachtsaanduiding brp:voorkomenSleutel="80035">
                      <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                      <brp:actieInhoud>80025</brp:actieInhoud>
                      <brp:datumAanvangGeldigheid>1965-12-12</brp:datumAanvangGeldigheid>
                      <brp:code>V</brp:code>
                    </brp:geslachtsaanduiding>
                  </brp:persoon>
                  <brp:ouderschap brp:voorkomenSleutel="80036">
                    <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
                    <brp:actieInhoud>80025</brp:actieInhoud>
                    <brp:datumAanvangGeldigheid>1992-02-29</brp:datumAanvangGeldigheid>
                  </brp:ouderschap>
                </brp:ouder>
              </brp:betrokkenheden>
            </brp:familierechtelijkeBetrekking>
          </brp:kind>
        </brp:betrokkenheden>
        <brp:administratieveHandelingen>
          <brp:administratieveHandeling brp:objecttype="AdministratieveHandeling" brp:objectSleutel="80001">
            <brp:soortNaam>Geboorte in Nederland</brp:soortNaam>
            <brp:categorieNaam>Actualisering</brp:categorieNaam>
            <brp:partijCode>036301</brp:partijCode>
            <brp:tijdstipRegistratie>1992-03-02T09:00:00.000Z</brp:tijdstipRegistratie>
            <brp:bronnen>
              <brp:bron brp:objecttype="AdministratieveHandelingBron" brp:objectSleutel="80003" brp:communicatieID="bron80003">
                <brp:document brp:objecttype="Document" brp:objectSleutel="80005" brp:voorkomenSleutel="80006">
                  <brp:soortNaam>Geboorteakte</brp:soortNaam>
                  <brp:aktenummer>0080002</brp:aktenummer>
                  <brp:partijCode>036301</brp:partijCode>
                </brp:document>
              </brp:bron>
            </brp:bronnen>
            <brp:bijgehoudenActies>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="80002">
                <brp:soortNaam>Registratie geborene</brp:soortNaam>
                <brp:partijCode>036301</brp:partijCode>
                <brp:bronnen>
                  <brp:bron brp:objecttype="ActieBron" brp:objectSleutel="80004" brp:referentieID="bron80003"/>
                </brp:bronnen>
              </brp:actie>
              <brp:actie brp:objecttype="Actie" brp:objectSleutel="80025">
                <brp:soortNaam>Registratie ouder</brp:soortNaam>
                <brp:partijCode>036301</brp:partijCode>
              </brp:actie>
            </brp:bijgehoudenActies>
          </brp:administratieveHandeling>
        </brp:administratieveHandelingen>
      </brp:persoon>
    </brp:bijgehoudenPersonen>
  </brp:synchronisatie>
</brp:lvg_synVerwerkPersoon>

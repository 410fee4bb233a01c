<?xml version="1.0" encoding="UTF-8"?>
<BG:npsLa01 xmlns:BG="http://www.egem.nl/StUF/sector/bg/0310" xmlns:StUF="http://www.egem.nl/StUF/StUF0301" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <BG:stuurgegevens>
    <StUF:berichtcode>La01</StUF:berichtcode>
    <StUF:zender>
      <StUF:applicatie>BRP</StUF:applicatie>
    </StUF:zender>
    <StUF:ontvanger>
      <StUF:organisatie>Voorbeeldstad</StUF:organisatie>
      <StUF:applicatie>Zaaksysteem</StUF:applicatie>
    </StUF:ontvanger>
    <StUF:referentienummer>22986bad-cea1-494a-aa72-09f96920c60e</StUF:referentienummer>
    <StUF:tijdstipBericht>20170721120000000</StUF:tijdstipBericht>
    <StUF:crossRefnummer>00000000-0000-0000-0000-000000000008</StUF:crossRefnummer>
    <StUF:entiteittype>NPS</StUF:entiteittype>
  </BG:stuurgegevens>
  <BG:parameters>
    <StUF:indicatorVervolgvraag>false</StUF:indicatorVervolgvraag>
  </BG:parameters>
  <BG:antwoord>
    <BG:object StUF:entiteittype="NPS" StUF:sleutelVerzendend="1gRjjW0iFmsdGrcz1B00y076fCV1IKHrz_pt8g==">
      <BG:geslachtsnaam>Voorbeeld</BG:geslachtsnaam>
      <BG:voorletters>A.</BG:voorletters>
      <BG:geboortedatum>19700315</BG:geboortedatum>
      <BG:overlijdensdatum xsi:nil="true" StUF:noValue="geenWaarde"/>
      <BG:verblijfsadres>
        <BG:aoa.postcode>1422RZ</BG:aoa.postcode>
        <BG:aoa.huisnummer>157</BG:aoa.huisnummer>
      </BG:verblijfsadres>
      <BG:sub.emailadres xsi:nil="true" StUF:noValue="nietOndersteund"/>
      <BG:inp.heeftAlsEchtgenootPartner StUF:entiteittype="NPSNPSHUW" StUF:sleutelVerzendend="ajEHNUv23quHXDLsCWjH8bF_">
        <BG:gerelateerde StUF:entiteittype="NPS" StUF:sleutelVerzendend="HeNd6muX6uO8gwbNFfzDxwh6">
          <BG:geslachtsnaam>Proefpersoon</BG:geslachtsnaam>
        </BG:gerelateerde>
        <BG:datumSluiting>19970606</BG:datumSluiting>
      </BG:inp.heeftAlsEchtgenootPartner>
    </BG:object>
  </BG:antwoord>
</BG:npsLa01>

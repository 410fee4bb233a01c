<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <BG:npsLv01 xmlns:BG="http://www.egem.nl/StUF/sector/bg/0310" xmlns:StUF="http://www.egem.nl/StUF/StUF0301"
                xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <BG:stuurgegevens>
        <StUF:berichtcode>Lv01</StUF:berichtcode>
        <StUF:zender>
          <StUF:organisatie>Voorbeeldstad</StUF:organisatie>
          <StUF:applicatie>Zaaksysteem</StUF:applicatie>
        </StUF:zender>
        <StUF:ontvanger>
          <StUF:applicatie>BRP</StUF:applicatie>
        </StUF:ontvanger>
        <StUF:referentienummer>00000000-0000-0000-0000-000000000008</StUF:referentienummer>
        <StUF:tijdstipBericht>20170721120000</StUF:tijdstipBericht>
        <StUF:entiteittype>NPS</StUF:entiteittype>
      </BG:stuurgegevens>
      <BG:parameters>
        <StUF:sortering>0</StUF:sortering>
        <StUF:indicatorVervolgvraag>false</StUF:indicatorVervolgvraag>
      </BG:parameters>
      <BG:gelijk StUF:entiteittype="NPS">
        <BG:inp.bsn>999990007</BG:inp.bsn>
      </BG:gelijk>
      <BG:scope>
        <BG:object StUF:entiteittype="NPS">
          <BG:geslachtsnaam xsi:nil="true"/>
          <BG:voorletters xsi:nil="true"/>
          <BG:geboortedatum xsi:nil="true"/>
          <BG:overlijdensdatum xsi:nil="true"/>
          <BG:verblijfsadres>
            <BG:aoa.postcode xsi:nil="true"/>
            <BG:aoa.huisnummer xsi:nil="true"/>
          </BG:verblijfsadres>
          <BG:sub.emailadres xsi:nil="true"/>
          <BG:inp.heeftAlsEchtgenootPartner StUF:entiteittype="NPSNPSHUW">
            <BG:gerelateerde StUF:entiteittype="NPS">
              <BG:geslachtsnaam xsi:nil="true"/>
            </BG:gerelateerde>
            <BG:datumSluiting xsi:nil="true"/>
          </BG:inp.heeftAlsEchtgenootPartner>
        </BG:object>
      </BG:scope>
    </BG:npsLv01>
  </soap:Body>
</soap:Envelope>

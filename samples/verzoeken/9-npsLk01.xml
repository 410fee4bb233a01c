<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <BG:npsLk01 xmlns:BG="http://www.egem.nl/StUF/sector/bg/0310" xmlns:StUF="http://www.egem.nl/StUF/StUF0301">
      <BG:stuurgegevens>
        <StUF:berichtcode>Lk01</StUF:berichtcode>
        <StUF:zender>
          <StUF:organisatie>Voorbeeldstad</StUF:organisatie>
          <StUF:applicatie>Klantbeeld</StUF:applicatie>
        </StUF:zender>
        <StUF:ontvanger>
          <StUF:applicatie>BRP</StUF:applicatie>
        </StUF:ontvanger>
        <StUF:referentienummer>00000000-0000-0000-0000-000000000009</StUF:referentienummer>
        <StUF:tijdstipBericht>20170721120000</StUF:tijdstipBericht>
        <StUF:entiteittype>NPS</StUF:entiteittype>
      </BG:stuurgegevens>
      <BG:parameters>
        <StUF:mutatiesoort>T</StUF:mutatiesoort>
        <StUF:indicatorOvername>I</StUF:indicatorOvername>
      </BG:parameters>
      <BG:object StUF:entiteittype="NPS" StUF:verwerkingssoort="T" StUF:sleutelVerzendend="klant-142">
        <BG:inp.bsn>999990007</BG:inp.bsn>
      </BG:object>
    </BG:npsLk01>
  </soap:Body>
</soap:Envelope>

<?xml version="1.0" encoding="UTF-8"?>
<StUF:Bv03Bericht xmlns:StUF="http://www.egem.nl/StUF/StUF0301">
  <StUF:stuurgegevens>
    <StUF:berichtcode>Bv03</StUF:berichtcode>
    <StUF:zender>
      <StUF:applicatie>BRP</StUF:applicatie>
    </StUF:zender>
    <StUF:ontvanger>
      <StUF:organisatie>Voorbeeldstad</StUF:organisatie>
      <StUF:applicatie>Klantbeeld</StUF:applicatie>
    </StUF:ontvanger>
    <StUF:referentienummer>5c288470-1fd7-4075-8946-41f548ace515</StUF:referentienummer>
    <StUF:tijdstipBericht>20170721120000000</StUF:tijdstipBericht>
    <StUF:crossRefnummer>00000000-0000-0000-0000-000000000009</StUF:crossRefnummer>
  </StUF:stuurgegevens>
</StUF:Bv03Bericht>

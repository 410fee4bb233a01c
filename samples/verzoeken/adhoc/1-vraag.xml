<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <vraag xmlns="http://www.bprbzk.nl/GBA/LRDPlus/version1.1">
      <in0>
        <indicatieAdresvraag>0</indicatieAdresvraag>
        <indicatieZoekenInHistorie>0</indicatieZoekenInHistorie>
        <masker>
          <item>10210</item>
          <item>10230</item>
          <item>10240</item>
          <item>81110</item>
          <item>81120</item>
          <item>581110</item>
          <item>581120</item>
        </masker>
        <parameters>
          <item>
            <rubrieknummer>10120</rubrieknummer>
            <zoekwaarde>999990354</zoekwaarde>
          </item>
        </parameters>
      </in0>
    </vraag>
  </soap:Body>
</soap:Envelope>

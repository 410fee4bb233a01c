<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <vraag xmlns="http://www.bprbzk.nl/GBA/LRDPlus/version1.1">
      <in0>
        <indicatieAdresvraag>1</indicatieAdresvraag>
        <indicatieZoekenInHistorie>0</indicatieZoekenInHistorie>
        <masker>
          <item>10110</item>
          <item>10240</item>
          <item>81120</item>
        </masker>
        <parameters>
          <item>
            <rubrieknummer>80910</rubrieknummer>
            <zoekwaarde>0363</zoekwaarde>
          </item>
          <item>
            <rubrieknummer>81110</rubrieknummer>
            <zoekwaarde>fabel*</zoekwaarde>
          </item>
        </parameters>
      </in0>
    </vraag>
  </soap:Body>
</soap:Envelope>

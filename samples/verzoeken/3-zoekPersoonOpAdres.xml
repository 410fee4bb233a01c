<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <brp:lvg_bvgZoekPersoonOpAdres xmlns:brp="http://www.bzk.nl/brp/brp0200">
      <brp:stuurgegevens brp:communicatieID="s">
        <brp:zendendePartij>999901</brp:zendendePartij>
        <brp:zendendeSysteem>Voorbeeld</brp:zendendeSysteem>
        <brp:referentienummer>00000000-0000-4000-8000-000000000003</brp:referentienummer>
        <brp:tijdstipVerzending>2017-07-21T10:00:00.000Z</brp:tijdstipVerzending>
      </brp:stuurgegevens>
      <brp:parameters brp:communicatieID="p">
        <brp:rolNaam>Afnemer</brp:rolNaam>
        <brp:leveringsautorisatieIdentificatie>1</brp:leveringsautorisatieIdentificatie>
        <brp:dienstIdentificatie>3</brp:dienstIdentificatie>
      </brp:parameters>
      <brp:zoekcriteria>
        <brp:zoekcriterium brp:objecttype="Zoekcriterium" brp:communicatieID="z1">
          <brp:elementNaam>Persoon.Adres.Postcode</brp:elementNaam>
          <brp:waarde>3511AB</brp:waarde>
          <brp:optie>Exact</brp:optie>
        </brp:zoekcriterium>
        <brp:zoekcriterium brp:objecttype="Zoekcriterium" brp:communicatieID="z2">
          <brp:elementNaam>Persoon.Adres.Huisnummer</brp:elementNaam>
          <brp:waarde>6</brp:waarde>
          <brp:optie>Exact</brp:optie>
        </brp:zoekcriterium>
      </brp:zoekcriteria>
    </brp:lvg_bvgZoekPersoonOpAdres>
  </soap:Body>
</soap:Envelope>

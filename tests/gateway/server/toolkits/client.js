// Asks the gateway at the given address for one person, over both protocols, and prints her name from each.
const soap = require("soap");

async function main(url) {
  const brp = await soap.createClientAsync(`${url}/bevraging/LeveringBevragingService?wsdl`);
  const [reply] = await brp.geefDetailsPersoonAsync({
    stuurgegevens: {
      attributes: { communicatieID: "s" },
      zendendePartij: "999901",
      zendendeSysteem: "node",
      referentienummer: "00000000-0000-4000-8000-000000000001",
      tijdstipVerzending: new Date().toISOString(),
    },
    parameters: {
      attributes: { communicatieID: "p" },
      rolNaam: "Afnemer",
      leveringsautorisatieIdentificatie: 1,
      dienstIdentificatie: 1,
      peilmomentMaterieelResultaat: null,
      historievorm: "Geen",
    },
    identificatiecriteria: { attributes: { communicatieID: "i" }, burgerservicenummer: "999990007" },
  });
  console.log(reply.personen.persoon.samengesteldeNaam[0].geslachtsnaamstam);

  const stuf = await soap.createClientAsync(`${url}/stuf/bg0310/BeantwoordVraag?wsdl`);
  const [answer] = await stuf.npsLv01Async({
    stuurgegevens: {
      berichtcode: "Lv01",
      zender: { organisatie: "Voorbeeldstad", applicatie: "Zaaksysteem" },
      entiteittype: "NPS",
    },
    parameters: { sortering: 0, indicatorVervolgvraag: false },
    gelijk: { attributes: { entiteittype: "NPS" }, "inp.bsn": "999990007" },
    scope: { object: { attributes: { entiteittype: "NPS", scope: "alles" } } },
  });
  console.log(answer.antwoord.object[0].geslachtsnaam);
}

main(process.argv[2]);

// Places an afnemerindicatie at the given WSDL, and prints the berichtcode of the answer.
const soap = require("soap");

async function main(wsdl) {
  const client = await soap.createClientAsync(wsdl);
  const [answer] = await client.npsLk01Async({
    stuurgegevens: {
      berichtcode: "Lk01",
      zender: { organisatie: "Voorbeeldstad", applicatie: "Klantbeeld" },
      ontvanger: { applicatie: "BRP" },
      referentienummer: "node-1",
      tijdstipBericht: "20170721120000",
      entiteittype: "NPS",
    },
    parameters: { mutatiesoort: "T", indicatorOvername: "I" },
    object: { attributes: { entiteittype: "NPS", verwerkingssoort: "T" }, "inp.bsn": "999990007" },
  });
  console.log(answer.stuurgegevens.berichtcode);
}

main(process.argv[2]);

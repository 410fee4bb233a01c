// Asks the ad hoc service at the given address, with a user and a password, for one person's name and prints it.
const soap = require("soap");

async function main(url, user, password) {
  const service = await soap.createClientAsync(`${url}?wsdl`);
  service.setSecurity(new soap.BasicAuthSecurity(user, password));
  const [reply] = await service.vraagAsync({
    in0: { masker: { item: [10240] }, parameters: { item: [{ rubrieknummer: 10120, zoekwaarde: "999990354" }] } },
  });
  const stapel = reply.vraagReturn.persoonslijsten.item[0].categoriestapels.item[0];
  console.log(stapel.categorievoorkomens.item[0].elementen.item[0].waarde);
}

main(...process.argv.slice(2));

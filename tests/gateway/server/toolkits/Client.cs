using System;

/// <summary>Asks for one person with the classes that Mono's wsdl made, and prints her name from each reply.</summary>
static class Client {
    const string Bsn = "999990007";

    static void Main() {
        Console.WriteLine(OverBrp0200());
        Console.WriteLine(OverStuf(null));
        Console.WriteLine(OverStuf(new Stuf.NPSvraag { entiteittype = "NPS", scope = Stuf.Scope.alles, scopeSpecified = true }));
        // Each element of this scope goes out as a bare nil: the plain ones are then asked, and the relations are not.
        Console.WriteLine(OverStuf(new Stuf.NPSvraag { entiteittype = "NPS" }));
    }

    static string OverBrp0200() {
        var request = new Brp.GeefDetailsPersoonVerzoek {
            stuurgegevens = new Brp.StuurgegevensVerzoek {
                communicatieID = "s",
                zendendePartij = "999901",
                zendendeSysteem = "Mono",
                referentienummer = Guid.NewGuid().ToString(),
                tijdstipVerzending = DateTime.Now,
            },
            parameters = new Brp.ParametersDetails {
                communicatieID = "p",
                rolNaam = Brp.Rol.Afnemer,
                leveringsautorisatieIdentificatie = "1",
                dienstIdentificatie = "1",
            },
            identificatiecriteria = new Brp.CriteriaDetails { communicatieID = "i", burgerservicenummer = Bsn },
        };
        var reply = new Brp.LeveringBevragingService().geefDetailsPersoon(request);
        return reply.personen.persoon.samengesteldeNaam[0].geslachtsnaamstam;
    }

    static string OverStuf(Stuf.NPSvraag wanted) {
        var question = new Stuf.npsLv01 {
            stuurgegevens = new Stuf.Stuurgegevens {
                berichtcode = "Lv01",
                zender = new Stuf.Systeem { organisatie = "Voorbeeldstad", applicatie = "Zaaksysteem" },
                entiteittype = "NPS",
            },
            parameters = new Stuf.ParametersVraag { sortering = "0" },
            gelijk = new Stuf.NPSvraag { entiteittype = "NPS", inpbsn = new Stuf.inpbsn { Value = Bsn } },
            scope = wanted == null ? null : new Stuf.npsLv01Scope { @object = wanted },
        };
        return new Stuf.BeantwoordVraag().npsLv01(question).antwoord[0].geslachtsnaam.Value;
    }
}

using System;

/// <summary>Places an afnemerindicatie with the classes that Mono's wsdl made, and prints the answer's berichtcode.</summary>
static class Follow {
    static void Main() {
        var person = new Stuf.NPSkennisgeving {
            entiteittype = "NPS",
            verwerkingssoort = "T",
            inpbsn = new Stuf.inpbsn { Value = "999990007" },
        };
        var message = new Stuf.npsLk01 {
            stuurgegevens = new Stuf.StuurgegevensLk01 {
                berichtcode = "Lk01",
                zender = new Stuf.Systeem { organisatie = "Voorbeeldstad", applicatie = "Klantbeeld" },
                ontvanger = new Stuf.Systeem { applicatie = "BRP" },
                referentienummer = "mono-1",
                tijdstipBericht = "20170721120000",
                entiteittype = "NPS",
            },
            parameters = new Stuf.ParametersLk01 { mutatiesoort = "T", indicatorOvername = "I" },
            @object = new[] { person },
        };
        Console.WriteLine(new Stuf.OntvangAsynchroon().npsLk01(message).stuurgegevens.berichtcode);
    }
}

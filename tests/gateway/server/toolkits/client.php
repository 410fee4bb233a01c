<?php
// Asks the gateway at the given address for one person, over both protocols, and prints her name from each.
$options = ["cache_wsdl" => WSDL_CACHE_NONE];

$brp = new SoapClient("$argv[1]/bevraging/LeveringBevragingService?wsdl", $options);
$reply = $brp->geefDetailsPersoon([
    "stuurgegevens" => [
        "communicatieID" => "s",
        "zendendePartij" => "999901",
        "zendendeSysteem" => "PHP",
        "referentienummer" => "00000000-0000-4000-8000-000000000001",
        "tijdstipVerzending" => time(),
    ],
    "parameters" => [
        "communicatieID" => "p",
        "rolNaam" => "Afnemer",
        "leveringsautorisatieIdentificatie" => 1,
        "dienstIdentificatie" => 1,
        "historievorm" => "Geen",
    ],
    "identificatiecriteria" => ["communicatieID" => "i", "burgerservicenummer" => "999990007"],
]);
echo $reply->personen->persoon->samengesteldeNaam->geslachtsnaamstam, "\n";

$stuf = new SoapClient("$argv[1]/stuf/bg0310/BeantwoordVraag?wsdl", $options);
$answer = $stuf->npsLv01([
    "stuurgegevens" => [
        "berichtcode" => "Lv01",
        "zender" => ["organisatie" => "Voorbeeldstad", "applicatie" => "Zaaksysteem"],
        "entiteittype" => "NPS",
    ],
    "parameters" => ["sortering" => 0, "indicatorVervolgvraag" => false],
    "gelijk" => ["entiteittype" => "NPS", "inp.bsn" => ["_" => "999990007"]],
    "scope" => ["object" => ["entiteittype" => "NPS", "scope" => "alles"]],
]);
echo $answer->antwoord->object->geslachtsnaam->_, "\n";

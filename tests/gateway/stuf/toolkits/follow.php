<?php
// Places an afnemerindicatie at the given WSDL, and prints the berichtcode of the answer.
$client = new SoapClient($argv[1], ["cache_wsdl" => WSDL_CACHE_NONE]);
$answer = $client->npsLk01([
    "stuurgegevens" => [
        "berichtcode" => "Lk01",
        "zender" => ["organisatie" => "Voorbeeldstad", "applicatie" => "Klantbeeld"],
        "ontvanger" => ["applicatie" => "BRP"],
        "referentienummer" => "php-1",
        "tijdstipBericht" => date("YmdHis"),
        "entiteittype" => "NPS",
    ],
    "parameters" => ["mutatiesoort" => "T", "indicatorOvername" => "I"],
    "object" => ["entiteittype" => "NPS", "verwerkingssoort" => "T", "inp.bsn" => ["_" => "999990007"]],
]);
echo $answer->stuurgegevens->berichtcode, "\n";

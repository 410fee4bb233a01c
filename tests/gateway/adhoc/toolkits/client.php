<?php
// Asks the ad hoc service at the given address, with a user and a password, for one person's name and prints it.
$service = new SoapClient("$argv[1]?wsdl", ["cache_wsdl" => WSDL_CACHE_NONE, "login" => $argv[2], "password" => $argv[3]]);
$reply = $service->vraag(["in0" => [
    "masker" => [10240],
    "parameters" => [["rubrieknummer" => 10120, "zoekwaarde" => "999990354"]],
]]);
echo $reply->vraagReturn->persoonslijsten->item->categoriestapels->item->categorievoorkomens->item->elementen->item->waarde, "\n";

"""The person of StUF-BG in schema order, with the source of each element. Reader, writer and `xsd/` derive from it."""

from dataclasses import replace
from operator import methodcaller

from berichten.catalogus import HUISLETTER, Basistype, Type, digits, one_of
from berichten.catalogus import text as _text
from berichten.stuf import derived as af
from berichten.stuf.model import (
    BSN,
    CODE,
    DATUM,
    GEEN_WAARDE,
    ONBEKEND,
    POSTCODE,
    TIJDSTIP,
    VOORLETTERS,
    Element,
    Kind,
    groep,
    listed,
    object_,
    only_if,
    silent,
    unsupported,
    veld,
    without_source,
)
from berichten.stuf.source import VERBINTENISSEN


def _tekst(longest: int) -> Type:
    return _text(longest, 0)


def _derived(tag: str, type_: Type, source: str, **codes: str) -> Element:
    return veld(tag, type_, source, by=af.coded(source, **codes))


def _when(tag: str, type_: Type, source: str, condition: str, codes: str, empty: str = GEEN_WAARDE) -> Element:
    return veld(tag, type_, source, condition, by=af.when(condition, codes, source), empty=empty)


def _from_list(fact: str, element: Element) -> Element:
    """Define an element that is copied from the LO3 list, and derived only for a person who has no list."""
    assert element.derive
    return listed(replace(element, derive=af.listed_or(fact, element.derive)), fact)


def _of_verbintenis(*elements: Element) -> list[Element]:
    """Elements that are made from the start or end of a verbintenis, which the LO3 list has in a group of its own."""
    return [listed(each, *(source.replace("relatie.", "lo3Relatie.") for source in each.sources)) for each in elements]


def _gebeurtenis(
    datum: str, plaats: str, land: str, group: str, moment: str = "", empty: str = GEEN_WAARDE
) -> list[Element]:
    """Define the date, place and country of an event. A place is the code of a gemeente, or a name abroad."""
    places = (f"{group}.gemeente{moment}Code", f"{group}.buitenlandsePlaats{moment}")
    return [
        veld(datum, DATUM, f"{group}.datum{moment}", empty=empty),
        veld(plaats, _tekst(40), *places, f"{group}.omschrijvingLocatie{moment}", empty=empty),
        veld(land, CODE, f"{group}.landGebied{moment}Code", empty=empty),
    ]


def _of_partner(tag: str, type_: Type, attribute: str, derive: af.Derive) -> Element:
    names = (f"{path}/partner/persoon/{_NAAM}.{attribute}" for path in VERBINTENISSEN)
    ends = (f"{path}/relatie.datumEinde" for path in VERBINTENISSEN)
    (element,) = _of_verbintenis(veld(tag, type_, *names, *ends, by=af.of_partner(derive)))
    return element


def _tijdvak_relatie(group: str) -> Element:
    return groep(
        "StUF:tijdvakRelatie",
        veld("StUF:beginRelatie", DATUM, f"{group}.datumAanvangGeldigheid", empty=ONBEKEND),
        veld("StUF:eindRelatie", DATUM, f"{group}.datumEindeGeldigheid"),
    )


_NAAM, _AARD, _EU = "samengesteldeNaam", "bijhouding.nadereBijhoudingsaardCode", "deelnameEUVerkiezingen"
_SINDS, _MIGRATED_ON = "bijhouding.datumAanvangGeldigheid", "migratie.datumAanvangGeldigheid"
_MIGRATIE, _OTHER_LAND = "migratie.soortCode", "migratie.landGebiedCode"
_BAG_ID, _LAND, _GEMEENTE = _text(16, 16), "adres.landGebiedCode", "adres.gemeenteCode"
_ONDERZOEK = Element("inOnderzoek", Kind.ONDERZOEK, one_of("J"))
_ONDERZOEK_FAMILIE = replace(_ONDERZOEK, metagegeven=True)
_GELDIGHEID = (
    Element("StUF:tijdvakGeldigheid", Kind.TIJDVAK, children=unsupported("StUF:beginGeldigheid StUF:eindGeldigheid")),
    Element("StUF:tijdstipRegistratie", Kind.REGISTRATIE, TIJDSTIP),
    *silent("StUF:extraElementen"),
)
_DOCUMENTS = silent("aanduidingStrijdigheidNietigheid brondocument")
_HISTORIE = (Element("historieMaterieel", Kind.HISTORIE), Element("historieFormeel", Kind.HISTORIE))
_RELATIE_END = (*_GELDIGHEID, *_HISTORIE, *silent("historieFormeelRelatie"))

_WOONPLAATSNAAM = veld("wpl.woonplaatsNaam", _tekst(80), "adres.woonplaatsnaam")
_GELEGEN_IN = groep("aoa.woonplaatsWaarinGelegen", *unsupported("wpl.identificatie wpl.woonplaatsNaam"))
_STRAATNAMEN = (
    veld("gor.openbareRuimteNaam", _tekst(80), "adres.naamOpenbareRuimte"),
    veld("gor.straatnaam", _tekst(24), "adres.afgekorteNaamOpenbareRuimte", "adres.naamOpenbareRuimte"),
)
_HUIS = (
    veld("aoa.huisnummer", Type("1 to 99999", Basistype.GETAL, "0*[1-9][0-9]{0,4}"), "adres.huisnummer"),
    veld("aoa.huisletter", HUISLETTER, "adres.huisletter"),
    veld("aoa.huisnummertoevoeging", Type("a toevoeging", pattern="[a-zA-Z0-9]{0,4}"), "adres.huisnummertoevoeging"),
)
_ADRES = (
    *unsupported("wpl.identificatie"),
    _WOONPLAATSNAAM,
    _GELEGEN_IN,
    *unsupported("gor.identificatie opr.identificatie"),
    *_STRAATNAMEN,
    veld("aoa.postcode", POSTCODE, "adres.postcode"),
    *_HUIS,
)
_VERBLIJFSADRES = only_if(
    af.is_woonadres,
    veld("aoa.identificatie", _BAG_ID, "adres.identificatiecodeNummeraanduiding"),
    *silent("authentiek"),
    *_ADRES,
    veld("inp.locatiebeschrijving", _tekst(35), "adres.locatieomschrijving"),
    veld("begindatumVerblijf", DATUM, "adres.datumAanvangAdreshouding"),
)
_CORRESPONDENTIEADRES = only_if(
    af.is_briefadres,
    _derived("typering", _tekst(40), "adres.soortCode", B="Aanschrijvingsadres"),
    _WOONPLAATSNAAM,
    _GELEGEN_IN,
    veld("postcode", POSTCODE, "adres.postcode"),
    veld("aoa.identificatie", _BAG_ID, "adres.identificatiecodeNummeraanduiding"),
    *silent("authentiek"),
    *unsupported("wpl.identificatie opr.identificatie"),
    *_STRAATNAMEN,
    *_HUIS,
    *silent("sub.postadresType sub.postadresNummer"),
    needs=["adres.soortCode"],
)
_TGO = only_if(
    af.is_woonadres,
    veld("identificatie", _BAG_ID, "adres.identificatiecodeAdresseerbaarObject"),
    *silent("authentiek"),
    *unsupported("typering"),
    groep(
        "adresAanduidingGrp",
        veld("num.identificatie", _BAG_ID, "adres.identificatiecodeNummeraanduiding"),
        *silent("oao.identificatie authentiek"),
        *unsupported("typering"),
        *_ADRES,
        veld("ogo.locatieAanduiding", _tekst(40), "adres.locatieomschrijving"),
    ),
    *unsupported("brt.buurtCode brt.buurtNaam"),
    veld("gem.gemeenteCode", CODE, _GEMEENTE),
    veld("gem.gemeenteNaam", _tekst(40), _GEMEENTE, by=af.named(_GEMEENTE, "gemeente"), empty=ONBEKEND),
)
_VERBLIJFT_IN = object_(
    "inp.verblijftIn",
    "NPSTGO",
    object_(
        "gerelateerde",
        "TGO",
        *_TGO,
        *unsupported(
            "wyk.wijkCode wyk.wijkNaam gbo.puntGeometrie vlakGeometrie type vbo.soortWoonobject "
            "gbo.bouwkundigeBestemming gebruiksdoel gbo.brutoInhoud gbo.oppervlakte gbo.inwinningswijzeOppervlakte "
            "ogo.bouwjaar vbo.laagsteBouwlaag vbo.hoogsteBouwlaag vbo.toegangBouwlaag vbo.aantalKamers "
            "vbo.ontsluitingVerdieping aot.status gbo.statusVoortgangBouw aot.geconstateerd"
        ),
        *silent("inOnderzoek"),
        *unsupported("ingangsdatumObject einddatumObject"),
        *map(without_source, _GELDIGHEID),
    ),
    _ONDERZOEK,
    *silent("brondocument"),
    _tijdvak_relatie("adres"),
    *_RELATIE_END,
    at=["adres"],
    only=af.is_woonadres,
)

_IDENTITEIT = (
    veld("inp.bsn", BSN, "identificatienummers.burgerservicenummer"),
    *silent("authentiek anp.identificatie"),
    replace(
        _derived("sub.typering", _tekst(40), "bijhouding.bijhoudingsaardCode", I="Ingezetene", N="Niet-ingezetene"),
        empty=ONBEKEND,
    ),
    veld("inp.a-nummer", Type("an A-nummer", pattern="[1-9][0-9]{9}"), "identificatienummers.administratienummer"),
    veld("geslachtsnaam", _tekst(200), f"{_NAAM}.geslachtsnaamstam", empty=ONBEKEND),
    veld("voorvoegselGeslachtsnaam", _tekst(10), f"{_NAAM}.voorvoegsel", by=af.voorvoegsel),
    veld("voorletters", VOORLETTERS, f"{_NAAM}.voornamen", by=af.voorletters),
    veld("voornamen", _tekst(200), f"{_NAAM}.voornamen"),
    veld("aanduidingNaamgebruik", one_of(*"ENPV"), "naamgebruik.code"),
    _of_partner(
        "geslachtsnaamPartner", _tekst(200), "geslachtsnaamstam", methodcaller("get", f"{_NAAM}.geslachtsnaamstam")
    ),
    _of_partner("voorvoegselGeslachtsnaamPartner", _tekst(10), "voorvoegsel", af.voorvoegsel),
    *unsupported("aanhefAanschrijving"),
    veld("voornamenAanschrijving", _tekst(200), "naamgebruik.voornamen"),
    veld(
        "geslachtsnaamAanschrijving",
        _tekst(200),
        *(f"naamgebruik.{tag}" for tag in ("voorvoegsel", "scheidingsteken", "geslachtsnaamstam")),
        by=af.aanschrijving,
    ),
    veld("adellijkeTitelPredikaat", _tekst(200), f"{_NAAM}.adellijkeTitelCode", f"{_NAAM}.predicaatCode", by=af.titel),
    veld("geslachtsaanduiding", one_of(*"MVO"), "geslachtsaanduiding.code", empty=ONBEKEND),
    *_gebeurtenis("geboortedatum", "inp.geboorteplaats", "inp.geboorteLand", "geboorte", empty=ONBEKEND),
)
_OWN = (
    *_gebeurtenis("overlijdensdatum", "inp.overlijdenplaats", "inp.overlijdenLand", "overlijden"),
    _VERBLIJFT_IN,
    groep("verblijfsadres", *_VERBLIJFSADRES, only=af.is_at_home),
    groep(
        "sub.verblijfBuitenland",
        veld("lnd.landcode", CODE, _LAND, by=af.abroad(methodcaller("get", _LAND))),
        veld("lnd.landnaam", _tekst(40), _LAND, by=af.abroad(af.named(_LAND, "land"))),
        *(veld(f"sub.adresBuitenland{line}", _tekst(35), f"adres.buitenlandsAdresRegel{line}") for line in "123"),
        only=af.is_abroad,
    ),
    veld("inp.adresHerkomst", one_of(*"BW"), "adres.soortCode"),
    groep("sub.correspondentieAdres", *_CORRESPONDENTIEADRES),
    *unsupported("sub.telefoonnummer sub.faxnummer sub.emailadres sub.url sub.rekeningnummerBankGiro acd.code"),
    *_of_verbintenis(
        veld(
            "inp.burgerlijkeStaat",
            one_of(*"01234567"),
            *(f"{path}/relatie.{tag}" for path in VERBINTENISSEN for tag in ("datumEinde", "redenEindeCode")),
            by=af.burgerlijke_staat,
        )
    ),
    veld("inp.gemeenteVanInschrijving", CODE, "bijhouding.partijCode", by=af.gemeente),
    _from_list(
        "lo3Verblijfplaats.datumInschrijving", _when("inp.datumInschrijving", DATUM, _SINDS, _AARD, "A", empty=ONBEKEND)
    ),
    veld("vbt.aanduidingVerblijfstitel", digits(2), "verblijfsrecht.aanduidingCode"),
    veld("ing.datumVerkrijgingVerblijfstitel", DATUM, "verblijfsrecht.datumAanvang"),
    veld("ing.datumVerliesVerblijfstitel", DATUM, "verblijfsrecht.datumVoorzienEinde"),
    # A later emigratie or a zoekresultaat (R2298) hides an immigratie, so its absence proves nothing.
    _from_list(
        "lo3Vestiging.datum", _when("inp.datumVestigingInNederland", DATUM, _MIGRATED_ON, _MIGRATIE, "I", ONBEKEND)
    ),
    _from_list("lo3Vestiging.landCode", _when("inp.immigratieLand", CODE, _OTHER_LAND, _MIGRATIE, "I", ONBEKEND)),
    _from_list("lo3Vertrek.datum", _when("inp.datumVertrekUitNederland", DATUM, _MIGRATED_ON, _MIGRATIE, "E")),
    _from_list("lo3Vertrek.landCode", _when("inp.emigratieLand", CODE, _OTHER_LAND, _MIGRATIE, "E")),
    _derived(
        "inp.signaleringReisdocument", one_of("1"), "signaleringMetBetrekkingTotVerstrekkenReisdocument.waarde", J="1"
    ),
    veld(
        "inp.aanduidingBijzonderNederlanderschap",
        one_of(*"BV"),
        "behandeldAlsNederlander.waarde",
        "vastgesteldNietNederlander.waarde",
        by=af.bijzonder_nederlanderschap,
    ),
    *unsupported("inp.buitenlandsReisdocument"),
    veld(
        "ing.aanduidingEuropeesKiesrecht",
        one_of(*"12"),
        f"{_EU}.indicatieDeelname",
        by=af.until(f"{_EU}.datumVoorzienEindeUitsluiting", af.coded(f"{_EU}.indicatieDeelname", N="1", J="2")),
    ),
    veld(
        "ing.aanduidingUitgeslotenKiesrecht",
        one_of("A"),
        "uitsluitingKiesrecht.indicatie",
        by=af.until("uitsluitingKiesrecht.datumVoorzienEinde", af.coded("uitsluitingKiesrecht.indicatie", J="A")),
    ),
    veld(
        "ing.indicatieGezagMinderjarige",
        one_of("1", "2", "12", "D", "1D", "2D"),
        "derdeHeeftGezag.waarde",
        f"{af.OUDERS}/ouderlijkGezag.indicatieOuderHeeftGezag",
        by=af.gezag,
    ),
    _derived("ing.indicatieCurateleRegister", one_of("1"), "onderCuratele.waarde", J="1"),
    _from_list("lo3Opschorting.datum", _when("inp.datumOpschortingBijhouding", DATUM, _SINDS, _AARD, "OEMFR")),
    veld("inp.redenOpschortingBijhouding", one_of(*"OEMFR"), _AARD, by=af.reden_opschorting),
    Element("inp.indicatieGeheim", type=one_of(*"01234567"), derive=af.geheim, refined_by=["lo3Geheim.code"]),
    *unsupported("ing.indicatieBlokkering"),
)


def _gerelateerde(*at: str) -> Element:
    """Define a related person, of whom the register has only the identifying groups."""
    rest = (*map(without_source, _OWN), _ONDERZOEK, *silent("brondocument"), *map(without_source, _GELDIGHEID))
    return object_("gerelateerde", "NPS", *_IDENTITEIT, *rest, at=at)


_FAMILIE = (
    veld("datumIngangFamilierechtelijkeBetrekking", DATUM, "ouderschap.datumAanvangGeldigheid", empty=ONBEKEND),
    veld("datumEindeFamilierechtelijkeBetrekking", DATUM, "ouderschap.datumEindeGeldigheid"),
    _ONDERZOEK_FAMILIE,
    *_DOCUMENTS,
    *_RELATIE_END,
)
_NATIONALITEIT = "nationaliteit.nationaliteitCode"

NPS = object_(
    "object",
    "NPS",
    *_IDENTITEIT,
    *_OWN,
    _ONDERZOEK,
    *_DOCUMENTS,
    *_GELDIGHEID,
    *_HISTORIE,
    object_(
        "inp.heeftAlsEchtgenootPartner",
        "NPSNPSHUW",
        _gerelateerde("partner/persoon"),
        Element(
            "soortVerbintenis",
            type=one_of(*"HP"),
            derive=af.soort_verbintenis,
            refined_by=["lo3Relatie.soortVerbintenis"],
        ),
        *_of_verbintenis(
            *_gebeurtenis("datumSluiting", "plaatsSluiting", "landSluiting", "relatie", "Aanvang", empty=ONBEKEND),
            *_gebeurtenis("datumOntbinding", "plaatsOntbinding", "landOntbinding", "relatie", "Einde"),
            veld("redenOntbinding", _text(1), "relatie.redenEindeCode", by=af.known("relatie.redenEindeCode")),
        ),
        _ONDERZOEK,
        *_DOCUMENTS,
        *_RELATIE_END,
        at=VERBINTENISSEN,
        only=af.is_wanted,
    ),
    object_(
        "inp.heeftAlsKinderen",
        "NPSNPSKND",
        _gerelateerde("familierechtelijkeBetrekking/kind/persoon"),
        *unsupported("ouderAanduiding"),
        *_FAMILIE,
        at=["ouder"],
        only=af.was_born,
    ),
    object_(
        "inp.heeftAlsOuders",
        "NPSNPSOUD",
        _gerelateerde("persoon"),
        veld("ouderAanduiding", one_of("Ouder1", "Ouder2"), by=af.ouder_aanduiding, empty=ONBEKEND),
        *_FAMILIE,
        at=[af.OUDERS],
    ),
    object_(
        "inp.heeftAlsNationaliteit",
        "NPSNAT",
        object_(
            "gerelateerde",
            "NAT",
            veld("code", CODE, _NATIONALITEIT),
            veld(
                "omschrijving", _tekst(42), _NATIONALITEIT, by=af.named(_NATIONALITEIT, "nationaliteit"), empty=ONBEKEND
            ),
        ),
        veld("inp.redenVerkrijging", digits(3), "nationaliteit.redenVerkrijgingCode", empty=ONBEKEND),
        veld("inp.datumVerkrijging", DATUM, "nationaliteit.datumAanvangGeldigheid", empty=ONBEKEND),
        veld("inp.redenVerlies", digits(3), "nationaliteit.redenVerliesCode"),
        veld("inp.datumVerlies", DATUM, "nationaliteit.datumEindeGeldigheid"),
        _ONDERZOEK,
        *_DOCUMENTS,
        _tijdvak_relatie("nationaliteit"),
        *_RELATIE_END,
        at=["nationaliteit"],
    ),
    object_("ing.isHouderVan", "NPSRSDHDR"),
    object_("ing.isBijgeschrevenOp", "NPSRSDBIJ"),
    object_("rps.isEigenaarVan", "NPSMAC"),
)

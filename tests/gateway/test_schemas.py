import io
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import zeep
from lxml import etree

from berichten.base import xml
from berichten.base.errors import BrpError, InputError
from berichten.brp0200.xsd import persoon_xsd
from gateway.resources import XSD
from gateway.schemas import SchemaError, Schemas, wsdl
from tests.gateway.messages import REQUEST, envelope

SCHEMAS = Schemas()


def refusal(text, schemas=SCHEMAS):
    with pytest.raises(SchemaError) as caught:
        schemas.check(xml.unwrap(xml.parse(text.encode())), "verzoek.xml")
    return caught.value


def test_persoon_xsd_is_not_stale():
    assert (XSD / "persoon.xsd").read_text("utf-8") == persoon_xsd(), "run the command at the top of xsd/persoon.xsd"


@pytest.mark.parametrize("wrap", [str, envelope])
@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("999990019", "99999001", 5, "<burgerservicenummer>: The value '99999001' is not 9 digits"),
        ("999990019", "99999001\n", 5, "The value '99999001\\n' is not"),
        ("999990019", "99999001" * 999, 5, "is not 9 digits"),
        ("burgerservicenummer", "bsn99999001", 5, "<bsn99999001>: This element is not expected"),
        ("<burgerservicenummer", '<burgerservicenummer xmlns=""', 5, "is not in the namespace"),
        (' brp:communicatieID="i"', "", 4, "<identificatiecriteria>: The attribute 'brp:communicatieID' is required"),
        ('communicatieID="i"', 'communicatieID=""', 4, "<identificatiecriteria>, attribute 'brp:communicatieID': "),
        ("<dienstIdentificatie>1</dienstIdentificatie>", "", 3, "Expected is ( dienstIdentificatie )"),
        ("GeefDetailsPersoon", "GeefDetailPersoon", 1, "did you mean 'lvg_bvgGeefDetailsPersoon'"),
        ("brp0200", "brp0100", 1, "is not in the namespace"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_line_and_cause_and_has_a_form_without_values(wrap, old, new, line, cause):
    error = refusal(wrap(REQUEST.replace(old, new)))
    assert (error.source, error.line) == ("verzoek.xml", line)
    assert cause in error.cause
    assert "{http" not in error.cause and len(error.cause) < 600
    assert error.safe and "99999001" not in error.safe


def test_each_thread_hears_its_own_fault():
    def check(number):
        SCHEMAS.check(xml.parse(REQUEST.encode()))
        return f"'x{number}'" in refusal(REQUEST.replace("999990019", f"x{number}")).cause

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(check, range(1000)))


@pytest.mark.parametrize("folder", ["brp0200", "brp0200/xsd", "brp0200/xsd/BRP0200"])
def test_an_official_copy_is_found_from_any_of_its_folders(shared, folder):
    assert refusal(REQUEST.replace("999990019", "x"), Schemas(shared / folder)).line == 5


def test_a_folder_without_the_official_schemas(tmp_path):
    with pytest.raises(InputError, match="official schemas are not here"):
        Schemas(tmp_path)
    (tmp_path / "brp0200_lvgBevraging_Berichten.xsd").touch()
    with pytest.raises(InputError, match=r"lacks .*lvgSelectie"):
        Schemas(tmp_path)


def test_a_broken_copy_is_not_the_fault_of_the_message(shared, tmp_path):
    for file in (shared / "brp0200/xsd/BRP0200").glob("*_Berichten.xsd"):
        shutil.copy(file, tmp_path)
    with pytest.raises(BrpError, match="cannot be used") as caught:
        Schemas(tmp_path).check(xml.parse(REQUEST.encode()))
    assert not isinstance(caught.value, InputError)


@pytest.mark.parametrize("name", ["bevraging", "synchronisatie", "afnemerindicatie", "berichtverwerking"])
def test_a_wsdl_stands_alone_and_has_the_callers_address(name):
    address = 'https://gateway.example/a?b="<&>\\1'
    served = wsdl(name, address)
    assert b"schemaLocation" not in served
    etree.XMLSchema(etree.fromstring(etree.tostring(etree.fromstring(served).find("{*}types/{*}schema"))))
    [service] = zeep.Client(io.BytesIO(served), settings=zeep.Settings(strict=True)).wsdl.services.values()
    assert [port.binding_options["address"] for port in service.ports.values()] == [address]


def test_the_request_path_does_without_xmlschema():
    subprocess.run(
        [sys.executable, "-c", "import sys, gateway.schemas; assert 'xmlschema' not in sys.modules"], check=True
    )

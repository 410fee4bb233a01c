"""The official schema of the ad hoc service, which stands inside its WSDL."""

from lxml import etree

_XS = "{http://www.w3.org/2001/XMLSchema}"


def schema(shared, folder):
    service, lists = etree.parse(shared / "lo3/adhoc/lrdplus.wsdl").iter(_XS + "schema")
    lists.remove(lists.find(_XS + "import"))
    (file := folder / "lists.xsd").write_bytes(etree.tostring(lists))
    service.find(_XS + "import").set("schemaLocation", file.as_uri())
    return etree.XMLSchema(etree.fromstring(etree.tostring(service)))

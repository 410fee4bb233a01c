import encodings
from concurrent.futures import ThreadPoolExecutor

import pytest
from lxml import etree

from berichten.base import InputError, xml


@pytest.mark.parametrize(
    ("label", "codec"),
    [("UTF8", "utf-8"), ("ISO_8859-1", "cp1252"), ("Windows-1252", "cp1252"), ("ISO-8859-15", "iso8859-15")],
)
def test_the_documented_character_sets(label, codec):
    declared = f'<?xml version="1.0" encoding="{label}"?><a>Zoë Š</a>'
    assert xml.parse(declared.encode(codec)).text == "Zoë Š"
    assert xml.parse("<a>Zoë Š</a>".encode(codec), charset=label).text == "Zoë Š"


@pytest.mark.parametrize("label", ["punycode", "idna", "utf-7", "unicode_escape", "cp037", "zlib", "klingon"])
def test_no_other_codec_is_used_or_even_looked_up(label):
    known = set(encodings._cache)
    for data, charset in ((b"<a/>", label), (b'<?xml version="1.0" encoding="%b"?><a/>' % label.encode(), None)):
        with pytest.raises(InputError, match=f"unknown encoding '{label}'; use UTF-8"):
            xml.parse(data, charset=charset)
    assert set(encodings._cache) == known


def test_a_thread_that_lives_long_does_not_keep_the_names_it_has_seen():
    def names_kept():
        for document in range(100):
            elements = "".join(f"<name-{document}-{number}/>" for number in range(1000))
            assert xml.parse(f"<a>{elements}</a>".encode())[-1].tag == f"name-{document}-999"
        with pytest.raises(InputError, match="not well-formed"):
            xml.parse(b"<a>")
        return etree.memory_debugger.dict_size()

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(names_kept).result() < 20_000

"""Keeps the numbers of limits true on every page of the manual.

`WORDS` gives each limit the words around its number, which stands at `{}`. Wherever a page has those words, the number
must be that of the code.
"""

import dataclasses
import re
from datetime import timedelta

import pytest

from berichten.base import limits as core_limits
from gateway import limits
from tests.support import ROOT

WORDS = {
    "MAX_AUTORISATIE_BYTES": ["or the input of `eval` | {}"],
    "MAX_EVAL_BYTES": ["or the input of `eval` | {}"],
    "MAX_TOML_MISTAKES": ["listed of a TOML file | {}"],
    "MAX_PERSON_BYTES": ["has a DOCTYPE or is over {}", "One BRP0200 person may have {}"],
    "MAX_WORKBOOK_BYTES": ["may unpack to {}"],
    "MAX_WORKBOOK_RATIO": ["hold {} times its own size"],
    "MAX_WORKBOOK_TEXT_BYTES": ["comment in a workbook | {}"],
    "MAX_LO3_MESSAGE_BYTES": ["One message may have {}"],
    "MAX_LO3_ROWS": ["MiB and {} rows"],
    "MAX_JSON_DEPTH": ["nesting of JSON | {}"],
    "MAX_ZIP_RATIO": ["may be {} times its size"],
    "SMALL_ZIP_BYTES": ["zip of more than {}"],
    "MAX_REPEATED_CELLS": ["fills by repeating | {}"],
    "MAX_XML_DEPTH": ["nesting of XML | {}"],
    "MAX_MTOM_PARTS": ["MTOM package | {}"],
    "MAX_EXPRESSIE_LENGTH": ["expression has at most {} characters"],
    "MAX_EXPRESSIE_DEPTH": ["{} levels of nesting"],
    "MAX_EXPRESSIE_DIGITS": ["number has at most {} digits"],
    "MAX_EXPRESSIE_STEPS": ["may take {} steps"],
    "MAX_CACHED_PLANS": ["besides those in use | {}"],
    "MAX_CACHED_SHAPES": ["rows that a process remembers | {}"],
    "USUAL_STUF_ANSWERS": ["`maximumAantal` ({})"],
    "MAX_REQUEST_BYTES": ["{} after gzip is undone", "a request over {}"],
    "MAX_REQUEST_NODES": ["{} elements and attributes"],
    "MAX_BRON_BYTES": ["Volledigbericht of at most {}"],
    "SILENCE_SECONDS": ["may stall for {}"],
    "IDLE_SECONDS": ["stays open for {}"],
    "MAX_CONNECTIONS": ["worker has {} connections"],
    "MAX_ARRIVING_BYTES": ["of one worker, together | {}"],
    "BURST_SECONDS": ["{}' worth"],
    "MAX_SIGNATURE_AGE": ["at most {} old"],
    "MAX_CLOCK_SKEW": ["old and {} ahead"],
    "MAX_SIGNED_PARTS": ["at most {} parts"],
    "MAX_PROXY_HEADER_BYTES": ["8,190 bytes) | {}"],
    "MAX_CHAIN_LENGTH": ["header or a signature | {}"],
    "MAX_CRL_BYTES": ["with revocation lists | {}"],
    "SLEUTEL_VALIDITY": ["for one partij, for {}"],
    "USUAL_ZOEKRESULTATEN": [
        "`max_zoekresultaten` (by default {})",
        "`max_zoekresultaten`, by default {}",
        "has at most {} persons",
    ],
    "DELIVERY_SECONDS": ["must arrive within {}"],
    "MAX_ANSWER_BYTES": ["an answer that is over {}"],
    "MAX_DELIVERIES_AT_ONCE": ["on its way at once | {}"],
    "MAX_FILL_WAITING": ["pauses while {} messages"],
    "FILL_TRANSACTION_SECONDS": ["fill works for {}"],
    "MAX_RETRY_SECONDS": ["each time, up to {}", "asks, up to {}", "tried again at least every {}"],
    "LOAD_TRANSACTION_SECONDS": ["the person in hand | {}"],
    "HANDELINGEN_TRANSACTION_SECONDS": ["about one person do | {}"],
    "REMEMBERED_MESSAGES": ["(at most {} messages)"],
    "CHANGES_MERGED_SINGLY": ["a person's {}th version"],
    "LISTED_ERRORS": ["names the first {}"],
    "MAX_REWRITTEN_BYTES": ["a file over {}"],
    "MAX_LIJST_BYTES": ["`.xlsx` of at most {}"],
    "MAX_UPLOAD_BYTES": ["list of numbers, of at most {}"],
    "MAILBOX_BATCH": ["fetches from the mailbox | {}"],
    "MAILBOX_SEND_BATCH": ["one call sends to it | {}"],
    "MAILBOX_RETENTION_DAYS": ["every message after {} days"],
    "MAILBOX_REPEATS": ["working days, {} times"],
    "MAILBOX_REFUSAL_DAYS": ["For {} days the same request", "asked again for {} days"],
    "MAILBOX_SECONDS": ["mailbox may be silent | {}"],
    "MAILBOX_TRIES": ["after {} failures"],
    "MAX_MAILBOX_ANSWER_BYTES": ["answer of the mailbox | {}"],
    "REGISTER_SECONDS": ["takes more than {}"],
    "MAX_WAITING_FOR_REGISTER": ["When {} wait"],
    "PASSWORD_WARNING_DAYS": ["In the last {} days"],
    "MAX_TABEL_BYTES": ["A national table | {}"],
    "MAX_CONSOLE_CANDIDATES": ["reads at most {} persons"],
    "MAX_START_PAGE_PERSONS": ["shared numbers unasked | {}"],
    "MAX_REPLAY_REQUEST_BYTES": ["A request for `replay` | {}"],
    "MAX_REPLAY_REPLY_BYTES": ["A recorded reply | {}"],
    "MAX_REPORTED_PROBLEMS": ["the first {} problems"],
    "candidates": ["search may read {} persons"],
    "terms": ["walk {} entries"],
    "seconds": ["and take {}"],
    "concurrent": ["runs {} searches"],
}
UNITS = {"": 1, "KiB": 2**10, "MiB": 2**20, "seconds": 1, "minute": 60, "minutes": 60, "hours": 3600}
SPELT = {"three": 3, "ten": 10}
NUMBER = rf"\b(\d[\d,]*(?:\.\d+)?(?<!,)|{'|'.join(SPELT)})(?: ({'|'.join(filter(None, UNITS))})\b)?"
MANUAL = " ".join(
    word for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")] for word in page.read_text().split()
)
LIMITS = {
    name: value.total_seconds() if isinstance(value, timedelta) else value
    for name, value in (vars(core_limits) | vars(limits)).items()
    if name.isupper() and value is not limits.DEFAULT_LIMITS
} | dataclasses.asdict(limits.DEFAULT_LIMITS)


def mentions(words, text):
    before, after = words.split("{}")
    return list(re.finditer(re.escape(before) + NUMBER + re.escape(after), text))


def stated(words, text):
    """Give the numbers that a text has between these words, in bytes or seconds if they have a unit."""
    found = (mention.groups("") for mention in mentions(words, text))
    return {float(SPELT.get(number) or number.replace(",", "")) * UNITS[unit] for number, unit in found}


def test_a_wrong_number_or_unit_is_seen():
    text = "a file over 2 MiB, a file over 2 KiB, a file over 1,000, and a text over 5"
    assert stated("a file over {}", text) == {2 * 2**20, 2 * 2**10, 1000}
    assert stated("a list over {}", text) == set()


def test_each_limit_has_its_words():
    assert WORDS.keys() == LIMITS.keys()


@pytest.mark.parametrize(("name", "words"), [(name, words) for name in WORDS for words in WORDS[name]])
def test_the_manual_gives_the_number_of_the_code(name, words):
    assert stated(words, MANUAL) == {LIMITS[name]}


def test_no_size_goes_unchecked():
    checked = {found.start(1) for each in WORDS.values() for words in each for found in mentions(words, MANUAL)}
    sizes = (found for found in re.finditer(NUMBER, MANUAL) if found[2] in ("KiB", "MiB"))
    assert [MANUAL[found.start() - 40 : found.end()] for found in sizes if found.start() not in checked] == []


def test_the_manual_does_not_name_the_constants():
    assert [name for name in LIMITS if name.isupper() and name in MANUAL] == []

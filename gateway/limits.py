"""The most that the gateway takes or waits for. The manual gives each number, which a test checks."""

from dataclasses import dataclass
from datetime import timedelta

MAX_REQUEST_BYTES = 256 * 2**10
"""The size of a request, after gzip is undone."""
MAX_REQUEST_NODES = 4000
"""The elements and attributes of a request. Validation takes quadratic time in refused siblings, so it is small."""
MAX_BRON_BYTES = 8 * 2**20
"""The size of a `verwerkPersoon` from a partij that is a bron."""
SILENCE_SECONDS = 10
"""How long a client may be silent in the middle of a handshake or a request, or leave its reply unread."""
IDLE_SECONDS = 30
"""How long a connection stays open between requests."""
MAX_CONNECTIONS = 1000
"""The connections of one worker process."""
MAX_ARRIVING_BYTES = 128 * 2**20
"""The requests of one worker process that have not arrived whole, together."""
BURST_SECONDS = 10
"""How much of its rate limit a partner may use at once."""
MAX_SIGNATURE_AGE = timedelta(minutes=5)
"""The age of a signed request."""
MAX_CLOCK_SKEW = timedelta(minutes=1)
"""How far the clock of a signer may run ahead of ours."""
MAX_SIGNED_PARTS = 16
"""The parts that one signature covers."""
MAX_PROXY_HEADER_BYTES = 32 * 2**10
"""The size of an HTTP header, if there is a proxy that passes certificates on."""
MAX_CHAIN_LENGTH = 8
"""The certificates in the header of a proxy."""
MAX_CRL_BYTES = 64 * 2**20
"""The size of a file with revocation lists."""
SLEUTEL_VALIDITY = timedelta(hours=24)
"""How long a partner can use a person's masked objectSleutel."""
USUAL_ZOEKRESULTATEN = 10
"""R2289: the persons that a search may find, if its dienst gives no maximum."""
DELIVERY_SECONDS = 30
"""How long a partner may take over a delivery, from connecting to the last byte of its answer."""
MAX_ANSWER_BYTES = 8 * 2**20
"""The size of a partner's answer to a delivery, also after gzip is undone."""
MAX_DELIVERIES_AT_ONCE = 512
"""The toegangen to which a message is on its way at one time."""
MAX_FILL_WAITING = 100
"""The waiting messages of an application at which its fill pauses."""
FILL_TRANSACTION_SECONDS = 0.05
"""How long one step of a fill keeps other writers and deliveries waiting."""
MAX_RETRY_SECONDS = 600
"""The longest wait before a delivery is tried again."""
LOAD_TRANSACTION_SECONDS = 0.1
"""How long a load keeps other writers waiting, besides the person in hand and the commit."""
HANDELINGEN_TRANSACTION_SECONDS = 0.5
"""How long one transaction goes on with the handelingen of one person. Taking up the rest again has its own cost."""
REMEMBERED_MESSAGES = 500
"""How many messages about one person a renamed copy of a file can repeat, and still be known as a copy."""
CHANGES_MERGED_SINGLY = 50
"""The versions of a person after which routine LO3 changes in one transaction share a handeling."""
LISTED_ERRORS = 100
"""The invalid persons and files that a load names. It counts the rest."""
MAX_REWRITTEN_BYTES = 256 * 2**20
"""The size up to which a SQLite file is rewritten after an erasure without being asked."""
MAX_LIJST_BYTES = 64 * 2**20
"""The size of a selectielijst."""
MAX_UPLOAD_BYTES = 16 * 2**20
"""The size of a selectielijst that is uploaded in the console."""
MAILBOX_BATCH = 100
"""The messages that one call fetches from the mailbox or deletes there."""
MAILBOX_SEND_BATCH = 25
"""The messages that one call sends to the mailbox."""
MAILBOX_RETENTION_DAYS = 7
"""How long the mailbox keeps a message, fetched or not."""
MAILBOX_REPEATS = 3
"""How often a message is repeated when the register does not answer it."""
MAILBOX_REFUSAL_DAYS = 30
"""How long a refusal of the register is shown, and keeps the same question from being asked."""
MAILBOX_SECONDS = 60
"""How long the mailbox or its token server may be silent."""
MAILBOX_TRIES = 6
"""The failures in a row after which `mailbox` gives up."""
MAX_MAILBOX_ANSWER_BYTES = 64 * 2**20
"""The size of one answer of the mailbox."""
REGISTER_SECONDS = 10
"""How long the register may take over one ad hoc question, from connecting to the last byte of its reply."""
MAX_WAITING_FOR_REGISTER = 64
"""The ad hoc questions of one worker process that wait for the register."""
PASSWORD_WARNING_DAYS = 21
"""How long before our password for the register expires the warnings begin."""
MAX_TABEL_BYTES = 8 * 2**20
"""The size of a national table."""
MAX_CONSOLE_CANDIDATES = 5000
"""The persons that a search in the console reads."""
MAX_START_PAGE_PERSONS = 500_000
"""The persons up to which the console's start page looks for shared numbers without being asked."""
MAX_EVAL_BYTES = 32 * 2**20
"""The size of the standard input of `eval`."""
MAX_REPLAY_REQUEST_BYTES = 2**20
"""The size of a request file for `replay`."""
MAX_REPLAY_REPLY_BYTES = 64 * 2**20
"""The size of a recorded reply for `replay`."""
MAX_REPORTED_PROBLEMS = 1000
"""The problems of one file that a JUnit report lists."""


@dataclass(frozen=True)
class Limits:
    """What one search may cost."""

    candidates: int = 5_000
    """R2285: the persons that one request may read."""
    terms: int = 100_000
    """R2284: the index entries that a search may walk to combine its criteria."""
    seconds: float = 3.0
    """R2284: how long one request may search."""
    concurrent: int = 16
    """R2340: the searches that one process runs at a time."""


DEFAULT_LIMITS = Limits()

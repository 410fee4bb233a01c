"""The most that the core takes. The manual gives each number, which a test checks."""

MAX_AUTORISATIE_BYTES = 32 * 2**20
"""An authorisation file."""
MAX_TOML_MISTAKES = 500
"""The different mistakes of one authorisation or settings file that are listed."""
MAX_PERSON_BYTES = 32 * 2**20
"""One person in a BRP0200 file."""
MAX_WORKBOOK_BYTES = 512 * 2**20
"""An .xlsx or .ods file, unpacked."""
MAX_WORKBOOK_RATIO = 1000
"""How many times its own size an .xlsx or .ods file may hold, in characters. An element or a cell counts as 32."""
MAX_WORKBOOK_TEXT_BYTES = 2**20
"""One text, tag or comment in an .xlsx or .ods file."""
MAX_LO3_MESSAGE_BYTES = 2 * 2**20
"""One LO3 message in JSON, or one line of a table."""
MAX_LO3_ROWS = 2_000
"""The rows of one LO3 list, its history included."""
MAX_JSON_DEPTH = 16
"""The nesting of JSON."""
MAX_ZIP_RATIO = 200
"""How many times its packed size a file in a bulk zip may be."""
SMALL_ZIP_BYTES = 8 * 2**20
"""Up to this size unpacked, `MAX_ZIP_RATIO` does not apply."""
MAX_REPEATED_CELLS = 1_000_000
"""The cells that an .ods file fills by saying that a cell or row repeats."""
MAX_XML_DEPTH = 64
"""The nesting of XML elements."""
MAX_MTOM_PARTS = 16
"""The parts of an MTOM package."""
MAX_EXPRESSIE_LENGTH = 100_000
"""The characters of an expression."""
MAX_EXPRESSIE_DEPTH = 100
"""The nesting of an expression, or of a list in it."""
MAX_EXPRESSIE_DIGITS = 24
"""The digits of a number in an expression."""
MAX_EXPRESSIE_STEPS = 250_000
"""The steps of one evaluation of an expression."""
MAX_CACHED_PLANS = 4096
"""The compiled parts of plans that are kept besides those of the bundels in use, such as for the scope of a request."""
MAX_CACHED_SHAPES = 8192
"""The shapes of stored rows that one process remembers, and as many outcomes of each kind of work on a shape."""
USUAL_STUF_ANSWERS = 15
"""The persons in a StUF answer, if the question gives no maximumAantal."""

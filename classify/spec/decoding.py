"""Text as people save and paste it."""

import codecs
import re

from classify.errors import Source, SpecError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\x1a]")
_LOOK_ALIKES = {
    "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "⊆": "<=",
    "−": "-", "–": "-", "‐": "-", "‑": "-", "×": "*", "·": "*", "→": "->", "↦": "->",
    "∈": " in ", "∉": " not in ", "∩": "&", "∪": "|", "²": "**2", "³": "**3",
    "“": '"', "”": '"', "„": '"', "‘": "'", "’": "'",
}  # fmt: skip
_TO_ASCII = str.maketrans(_LOOK_ALIKES)


def encoding_of(start: bytes) -> str | None:
    """The encoding that a file's first bytes declare or betray, if any."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if len(start) >= 2 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


def decode(data: bytes, file: str) -> str:
    """The text of a file, with plain newlines and spaces."""
    declared = encoding_of(data)
    for encoding in [declared] if declared else ["utf-8", "cp1252"]:
        try:
            return plain_spacing(data.decode(encoding))
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
    raise SpecError("this is not text; save the file as UTF-8", Source("", file, line))


def plain_spacing(text: str) -> str:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text:  # pasted from a chat or a README
        text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    return text if text.isascii() and "\x1a" not in text else _strip_specials(text)


def _strip_specials(text: str) -> str:
    return _SPACES.sub(" ", _INVISIBLE.sub("", text))


def plain_symbols(text: str) -> str:
    """Replace typeset symbols by the ones on a keyboard, and drop curly quotes round the whole."""
    text = text.strip()
    if len(text) > 1 and text[0] in "“„‘" and text[-1] in "”“’":
        text = text[1:-1]
    return text.translate(_TO_ASCII).strip()

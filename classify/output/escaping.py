"""Text from a spec stays text wherever it is shown."""

import re

_GAP_KEYWORDS = frozenset(
    [
        "and",
        "atomic",
        "break",
        "continue",
        "do",
        "elif",
        "else",
        "end",
        "false",
        "fi",
        "for",
        "function",
        "if",
        "in",
        "local",
        "mod",
        "not",
        "od",
        "or",
        "readonly",
        "readwrite",
        "rec",
        "repeat",
        "return",
        "then",
        "true",
        "until",
        "while",
        "quit",
        "QUIT",
        "IsBound",
        "Unbind",
        "TryNextMethod",
        "Info",
        "Assert",
    ]
)


def printable(text: str) -> str:
    """The text with anything that could steer a terminal spelt out. Newlines stay."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def one_line(text: str) -> str:
    """For a comment. A final backslash would continue a line in GAP."""
    return printable(" ".join(text.split())).rstrip("\\")


def gap_string(text: str) -> str:
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\{b:03o}" for b in text.encode())
    return '"' + "".join(plain) + '"'


def gap_field(name: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) and name not in _GAP_KEYWORDS
    return name if is_plain else f"({gap_string(name)})"

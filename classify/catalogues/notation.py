"""Text as nested lists. Brackets of all kinds are alike, and commas and spaces both separate."""

import itertools
import re
from typing import Any

from classify.errors import ExpressionError

_TOKEN = re.compile(
    r"""(?P<field>(?:\w+|\("[^"]*"\))\s*:=)|(?P<open>(?:rec\s*|PermList\s*)?[(\[{])|(?P<close>[)\]}])"""
    r"""|(?P<number>(?<![\w-])-?[0-9]+(?![\w.])|(?<=[0-9]-)[0-9]+(?![\w.]))"""
    r"""|(?P<text>"(?:[^"\\]|\\.)*"|'[^']*')|(?P<word>\w[\w.]*)|(?P<gap>[\s,;|&]+|(?<=[0-9])-)|(?P<other>.)""",
    re.DOTALL,
)
_PARTNERS = {"(": ")", "[": "]", "{": "}"}
_MAX_DEPTH = 40
_MAX_DIGITS = 1000


class Digits(int):
    """A number that remembers its spelling, since `012` may be the block {0, 1, 2}."""

    spelling: str


class Field(str):
    """The name before `:=` in a GAP record."""


def _gap_unescaped(quoted: str) -> str:
    body = re.sub(
        rb"\\([0-3][0-7]{2})", lambda found: bytes([int(found[1], 8)]), quoted[1:-1].encode()
    )
    return body.decode(errors="replace")


def parse_nested(text: str) -> list[Any]:
    """A GAP record becomes a dict."""
    stack: list[tuple[str, list[Any]]] = [("", [])]
    for token in _TOKEN.finditer(text):
        kind, written, items = token.lastgroup, token[0], stack[-1][1]
        if kind == "number" and len(written) < _MAX_DIGITS:
            number = Digits(written)
            number.spelling = written
            items.append(number)
        elif kind == "open":
            if len(stack) > _MAX_DEPTH:
                raise ExpressionError("the brackets are nested too deeply")
            stack.append((written, []))
        elif kind == "close":
            opener, items = stack.pop()
            if not opener or _PARTNERS[opener[-1]] != written:
                raise ExpressionError(f"'{written}' closes no bracket of its kind")
            is_record = opener.startswith("rec")
            fields = {
                k: v for k, v in itertools.pairwise(items) if is_record and isinstance(k, Field)
            }
            stack[-1][1].append(fields if is_record else items)
        elif kind == "field":
            name = written.removesuffix(":=").strip()
            items.append(Field(_gap_unescaped(name[1:-1]) if name.startswith("(") else name))
        elif kind in ("text", "word"):
            items.append(_gap_unescaped(written) if kind == "text" else written)
        elif kind != "gap":
            raise ExpressionError(f"'{written[:20]}' has no meaning here")
    if len(stack) > 1:
        raise ExpressionError(f"'{stack[-1][0]}' is never closed; is the file cut short?")
    return stack[0][1]

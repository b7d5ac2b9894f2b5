"""Lines in nauty's formats: graph6, sparse6 and digraph6."""

import re
from typing import Any

from classify.errors import ExpressionError

_NAUTY = re.compile(r"(>>(graph|sparse|digraph)6<<)?[:&]?[?-~]+")


def is_nauty_line(text: str) -> bool:
    return bool(_NAUTY.fullmatch(text)) and text not in ("{}", "[]")


def decode_graph(text: str, expected: int | None) -> tuple[int, list[tuple[int, int]]]:
    """networkx has no digraph6, and builds any graph that a header asks for, however large."""
    if not _NAUTY.fullmatch(text):
        raise ExpressionError("this is not graph6, sparse6 or digraph6")
    digits = [ord(character) - 63 for character in text.lstrip(":&")]
    header = digits[:1] if digits[0] < 63 else digits[1:4]
    size = sum(digit << 6 * i for i, digit in enumerate(reversed(header)))
    if size != expected and (expected is not None or size > 1000):
        return size, []
    if text.startswith(":"):
        import networkx as nx

        try:
            data: Any = text.encode()
            return size, [(u, v) for u, v in nx.from_sparse6_bytes(data).edges()]
        except (nx.NetworkXError, IndexError):
            raise ExpressionError("this is not valid sparse6") from None
    bits = "".join(f"{digit:06b}" for digit in digits[1 if digits[0] < 63 else 4 :])
    if text.startswith("&"):
        pairs = [(u, v) for u in range(size) for v in range(size)]
    else:
        pairs = [(u, v) for v in range(size) for u in range(v)]
    if len(bits) != -(-len(pairs) // 6) * 6:
        raise ExpressionError(f"this line has the wrong length for {size} vertices")
    return size, [pair for pair, bit in zip(pairs, bits) if bit == "1"]

"""Exact numbers as text, however long.

`str` and `int` refuse more than 4300 digits, which group orders pass. That limit belongs to the
program that imports us, so we go round it by way of Decimal.
"""

from decimal import Decimal
from fractions import Fraction


def digits_of(number: int | Fraction) -> str:
    above = str(Decimal(number.numerator))
    return above if number.denominator == 1 else f"{above}/{Decimal(number.denominator)}"


def integer_from(text: str) -> int:
    if not (text.isascii() and text.removeprefix("-").isdigit()):
        raise ValueError(f"{text[:40]!r} is not an integer")
    return int(Decimal(text))


def fraction_from(text: str) -> Fraction:
    above, _, below = text.partition("/")
    return Fraction(integer_from(above), integer_from(below or "1"))

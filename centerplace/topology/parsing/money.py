"""Amounts as a spreadsheet's currency format writes them: €1,200 or 1.200,50 € or CHF 1'200."""

import re
from collections.abc import Collection

from centerplace.topology.parsing.numerals import parse_number

_CURRENCY = r"[A-Z]{0,2}\$|[€£¥₹₩₺₪]|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|BRL|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč"
_AMOUNT = re.compile(rf"({_CURRENCY})?\s*(\d(?:[\d.,'’\s]{{0,40}}\d)?)\s*({_CURRENCY})?")


def read_money(texts: Collection[str]) -> tuple[dict[str, int | float], str] | None:
    """Return each text's amount and their currency, if they are all amounts and name exactly one."""
    figures, currencies = {}, set()
    for text in texts:
        if len(text) > 60 or not (match := _AMOUNT.fullmatch(text.strip())):
            return None
        figures[text] = match[2]
        currencies |= {match[1], match[3]} - {None}
    if len(currencies) != 1:
        return None
    for mark in ".,":  # money has at most two decimals, which tells 1,200 from 1,20
        if not any(len(figure.partition(mark)[2]) > 2 for figure in figures.values()):
            amounts = {text: parse_number(figure, mark) for text, figure in figures.items()}
            if None not in amounts.values():
                return {text: amount or 0 for text, amount in amounts.items()}, currencies.pop()
    return None

"""What a row's words and blanks suggest. A sign is only a suggestion, for the sums to bear out."""

import re

import numpy as np
from numpy.typing import NDArray

from ._column import Cells

Signs = NDArray[np.uint16]  # for each row, any of these bits

NOTE = 1  # it begins like a footnote
SOURCE = 2  # it begins "Source:" or "Note:"
STATISTIC = 4  # it begins "Average" or "Max", which may also be a grade or a pupil
WORD = 8  # a cell has a word for a total in it: "Total North", but also "Total Tools"
LABEL = 16  # a cell is "Total" or "North total", though one oil company is called that too
SUBTOTAL = 32  # a cell begins "Subtotal" or "Grand total", as no unit's name does
HEADER = 64  # it repeats the header
GAP = 128  # it is blank where most rows are not
MEAN = 256  # it is a STATISTIC that says "Average", and not "Max" or "Count"

_MEAN = "(?:class |overall |national )?(?:average|mean)|avg|moyenne|mittelwert|promedio|m[eé]dia"
_STATISTIC = f"{_MEAN}|median|count|m(?:in|ax)(?:imum)?|highest|lowest"
_TOTAL = (
    "totals?|totaa?l[eit]?|totaux|sum|summ[ae]|s[ou]ma|somm[ae]|gesamt(?:summe|ergebnis)?|razem|"
    "insgesamt|ogółem|celkem|spolu|ukupno|összesen|yhteensä|i alt|toplam|jumlah?|tổng|σύνολο|"
    "итого|всего|разом|合计|合計|总计|總計|小计|小計|합계|कुल|المجموع"
)
_FOOTNOTE_MARK = r"[*†‡#¹²³]|[(\[]?\w[)\]/] "
_SENTENCE = r"(?:\S+ ){2,}(?-i:[a-z]{4,}|\d{4})\."  # unlike "Tool and Die Co."
_PATTERNS = {
    NOTE: rf"(?:{_FOOTNOTE_MARK}).*|.*: .*|\S\S? = .*|(?:notes?|sources?)\b.*|{_SENTENCE}",
    SOURCE: r"(?:notes?|sources?) ?:.*",
    STATISTIC: rf"(?:{_STATISTIC}):?",
    MEAN: rf"(?:{_MEAN}):?",
    WORD: rf".*\b(?:{_TOTAL})\b.*|of which\b.*",
    LABEL: rf"(?:{_TOTAL}):?|.* total:?",
    SUBTOTAL: (
        r"(?:sub-? ?|sous-|grand )totaa?l[es]?\b.*|.* sub-?total|zwischensumme.*|"
        r"(?:carried|brought) forward"
    ),
}
_COMPILED = {sign: re.compile(pattern, re.I | re.S) for sign, pattern in _PATTERNS.items()}
# Something that every pattern needs. Most cells have none, and one search is quicker than seven.
_OTHER_CLUES = r"[*†‡#¹²³:]|[)\]/=] |\.$|note|source|forward|of which"
_CLUE = re.compile(f"{_TOTAL}|{_STATISTIC}|{_OTHER_CLUES}", re.M)
_NAMES_IN_A_HEADER = 2  # one cell may equal its column's name by chance


def signs_of(columns: list[Cells], header: list[str]) -> Signs:
    """What the words of each row suggest. Only its first cell can make it a note or a statistic."""
    n = len(columns[0].blank)
    signs = np.zeros(n, dtype=np.int64)
    names_repeated = np.zeros(n, dtype=np.int64)
    is_first_cell = np.ones(n, dtype=bool)
    for cells, name in zip(columns, header, strict=True):
        shapes = zip(cells.shapes, cells.forms, strict=True)
        words = [shape if form.is_word else "" for shape, form in shapes]
        if _CLUE.search("\n".join(words).lower()):
            found = cells.spread([_sign_of(word) for word in words])
            signs |= np.where(is_first_cell, found, found & (WORD | LABEL | SUBTOTAL))
        is_first_cell &= cells.blank
        if name and any(len(word) == len(name) and word[0] == name[0] for word in words):
            names_repeated += np.array(cells.text, dtype=object) == name

    names = sum(map(bool, header))
    if names:
        signs[names_repeated >= min(names, _NAMES_IN_A_HEADER)] = HEADER
    return signs.astype(np.uint16)


def has(signs: Signs, any_of: int) -> NDArray[np.bool_]:
    return (signs & any_of).astype(bool)


def _sign_of(word: str) -> int:
    if not _CLUE.search(word.lower()):
        return 0
    sign = sum(sign for sign, pattern in _COMPILED.items() if pattern.fullmatch(word))
    if sign & SUBTOTAL:
        sign |= LABEL | WORD  # a stronger sign of a total implies the weaker ones
    return sign

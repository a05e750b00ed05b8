"""The three public readers."""

from collections.abc import Iterable, Iterator
from os import PathLike
from typing import Any, Literal

import pandas as pd

from ._listing import Listing
from ._names import find_column
from ._options import check_options, is_count
from ._results import as_frames, as_numbers


def read_list(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: Literal[".", ","] | None = None,
    header: int | Literal["auto"] | None = "auto",
    totals: Literal["drop", "keep"] | None = None,
    empty_rows: Literal["drop", "keep"] | None = None,
    skip_rows: Iterable[int] = (),
    missing: str | Iterable[str] = (),
    text: str | Iterable[str] = (),
    hidden_rows: Literal["drop", "keep"] | None = None,
    formatted: Literal["convert", "keep"] | None = None,
) -> pd.DataFrame:
    """Read a whole list from a file, to draw a sample from.

    Start with the path alone. If the file needs an option, the message will name it. Rows are
    counted from 1 at the very top of the file.

    Parameters
    ----------
    path : str or path
        A CSV, TSV, plain text, xlsx or xls file of at most 250 MB (for xlsx, once unpacked). Use
        `read_chunks` for a bigger one. A cell merged down counts in each row that it covers.
    sheet : str, optional
        The sheet's name, if more than one visible sheet holds data.
    encoding : str, optional
        Such as "cp1252". UTF-8 and UTF-16 are recognised; a code page is guessed, with a warning.
    separator : str, optional
        The character between cells, if the one found (comma, semicolon, tab or bar) is wrong.
    decimal : {".", ","}, optional
        The decimal mark, if the file's numbers leave it in doubt, as 1,234 does. Between commas,
        1.234 is taken to have a decimal point.
    header : int or None, optional
        The number of the row that names the columns, or None if no row does. By default it is the
        first row below any title, unless that row is all numbers. A list of words alone that has
        no header needs ``header=None``.
    totals : {"drop", "keep"}, optional
        Whether to leave out totals and subtotals, or count every row as a unit. "drop" also leaves
        out the averages beside them, repeated headers, headings, notes, and the empty rows of a
        table with subtotals. The rules are under Notes.
    empty_rows : {"drop", "keep"}, optional
        Whether to leave out empty rows inside the list, or count them as units. In a list of one
        column they are blank values, and are kept. Empty rows at the end are never units.
    skip_rows : list of int, optional
        Any other rows that are not units.
    missing : str or list of str, optional
        What the file writes for a missing value, such as "NA" or "-99".
    text : str or list of str, optional
        Columns to keep as text although they look like numbers.
    hidden_rows : {"drop", "keep"}, optional
        What to do with a workbook's hidden or filtered rows. By default they are kept, with a
        warning.
    formatted : {"convert", "keep"}, optional
        Whether cells like £1,250.00, (80.50), 12%, TRUE, ``="50"`` and a lone dash become 1250,
        -80.5, 0.12, 1, 50 and 0, or stay as text. By default they stay, with a warning. A column
        of mixed currencies is never converted.

    Returns
    -------
    pandas.DataFrame
        One row a unit, in the file's order, indexed by serial number from 1. Blanks are NaN, and
        cells lose the spaces around them. A column of numbers is numeric, unless leading zeros or
        more than 15 digits show that it holds IDs. If ``totals="drop"`` left rows out,
        ``print(table.attrs["dropped"])`` shows each one.

    Raises
    ------
    ValueError
        If the file is too big, or could be read in more than one way.

    Notes
    -----
    With ``totals="drop"``, these rules decide what is left out.

    - A total equals the sum of its units, to within rounding of at most 2%. Totals may stand above
      or below their groups, one within another, or in layers: a nation, its states, then their
      counties. A row that a total needs is a unit, even if it is called Max or Total.
    - The totals must cover nearly every unit, and what is left must hold no more totals. Subtotals
      are sought in the ten fullest columns of numbers. If half the columns or more do not add up,
      unlabelled totals need at least three digits.
    - A total with no word or blank cell to mark it could be luck. Count its plus signs and its
      digits: there must be four in all, and at least two plus signs. So 11 + 20 + 45 = 76 is taken
      for a total, but 1 + 2 + 4 = 7 and 137 + 245 = 382 are not.
    - A row that does not add up goes only if it is plainly labelled. "Subtotal" is plain, and so is
      a name like those of the subtotals that do add up. "Total" is plain if the row has a blank
      cell, or is the largest and at an end, or is within 10% of its group's sum in half the
      columns. ``attrs["dropped"]`` marks such a row as not adding up. If it is the largest row, and
      the units exceed it by over half, the reader stops.
    - If nothing else is found, your word is taken that there is a total. The last row goes if it
      is the exact sum of the rest, even in 3, 4, 7; or if it has a word like "total", and is their
      count, their mean or the largest.
    - A row like "Mean" or "Max" goes if it stands beside a total that leaves it out, or at the foot
      with a row like "Mean" that really holds the units' mean.
    - A row with one cell of words is a heading if every subtotal's group has one, or a total
      repeats it. At the foot it is a note, if it is worded like one or follows the last total or
      an empty row. A row of several words in such a place only gets a warning.

    Otherwise the reader stops, as for most tables that give each place a Total, Rural and Urban
    row. Pass ``totals="keep"``, and filter the table on the column that the message names.

    These rules can be fooled. Among a few small counts or recurring prices, a unit may pass for a
    total, so read ``attrs["dropped"]``. A total with no plain label may be kept as a unit if it no
    longer adds up, or adds up only ones and zeros, so check the number of rows too.

    Examples
    --------
    >>> from systematic_sampling.datasets import example_file
    >>> flats = read_list(example_file(), encoding="cp1252", totals="drop")
    >>> flats.loc[1:3, ["Flat ID", "Status", "This year"]]  # doctest: +NORMALIZE_WHITESPACE
         Flat ID    Status  This year
    unit
    1      00011  occupied      10.07
    2      00012  occupied       7.44
    3      00013    vacant        NaN
    """
    options = {
        "sheet": sheet,
        "encoding": encoding,
        "separator": separator,
        "decimal": decimal,
        "header": header,
        "totals": totals,
        "empty_rows": empty_rows,
        "skip_rows": skip_rows,
        "missing": missing,
        "text": text,
        "hidden_rows": hidden_rows,
        "formatted": formatted,
    }
    listing = Listing(path, check_options(options), whole=True)
    return pd.concat(as_frames(listing))


def read_population(
    path: str | PathLike[str],
    column: str | None = None,
    *,
    keep_blanks: bool = False,
    **options: Any,
) -> pd.Series:
    """Read one column of numbers from a file.

    Amounts of money, percentages and the other formatted cells of `read_list` are converted.

    Parameters
    ----------
    path : str or path
        A CSV, TSV, plain text, xlsx or xls file of at most 250 MB, as for `read_list`.
    column : str, optional
        The column's name, in any letter case or spacing. A file of one column needs none.
    keep_blanks : bool, default False
        Keep blank cells in their places as NaN, instead of stopping at the first.
    **options
        Any option of `read_list`.

    Returns
    -------
    pandas.Series
        Floats in the file's order, indexed by serial number from 1. Any rows left out are in
        ``attrs["dropped"]``, as for `read_list`.

    Raises
    ------
    ValueError
        If the column is unknown or holds anything but numbers, and wherever `read_list` would.

    Examples
    --------
    >>> from systematic_sampling.datasets import example_file
    >>> use = read_population(example_file(), column="last year", totals="drop")
    >>> len(use), use.head(3).tolist()
    (1200, [10.74, 7.91, 6.47])
    """
    if not isinstance(keep_blanks, bool):
        raise TypeError(f"keep_blanks={keep_blanks!r} is not allowed: it must be True or False")
    column = None if column is None else str(column)
    listing = Listing(path, check_options(options), whole=True, column=column)
    if column is None:
        return as_numbers(listing, _only_column(listing), keep_blanks)
    return as_numbers(listing, find_column(listing.names, column, "column"), keep_blanks)


def _only_column(listing: Listing) -> int:
    # As pandas saves a series, its one named column follows a column of row labels.
    is_series = [bool(name) for name in listing.header] == [False, True]
    if len(listing.in_use) > 1 and not is_series:
        raise ValueError(f"the file has several columns: pass column= with one of {listing.names}")
    return listing.in_use[-1]


def read_chunks(
    path: str | PathLike[str], rows: int = 100_000, **options: Any
) -> Iterator[pd.DataFrame]:
    """Read a list that is too big for memory, a piece at a time.

    The call itself passes over the whole file, so any problem is reported before the first piece,
    and a column has the same type in every piece. Like the other readers, it needs room for a
    temporary file of 8 bytes a cell. Checking a list's totals takes some memory for each row.

    Parameters
    ----------
    path : str or path
        A CSV, TSV or plain text file of any size, or a workbook within the limit of `read_list`.
    rows : int, default 100_000
        The number of units in each piece but the last.
    **options
        Any option of `read_list`.

    Returns
    -------
    iterator of pandas.DataFrame
        Pieces whose serial numbers run on. Joined, they equal the result of `read_list`.

    Examples
    --------
    >>> from systematic_sampling.datasets import example_file
    >>> for chunk in read_chunks(example_file(), rows=500, encoding="cp1252", totals="drop"):
    ...     print(chunk.index[0], chunk.index[-1])
    1 500
    501 1000
    1001 1200
    """
    if not is_count(rows):
        raise ValueError(f"rows={rows!r} is not allowed: it must be a whole number, at least 1")
    listing = Listing(path, check_options(options), whole=False)
    return _recut(as_frames(listing), rows)


def _recut(frames: Iterator[pd.DataFrame], rows: int) -> Iterator[pd.DataFrame]:
    """The same rows, in pieces of the length that was asked for."""
    held: list[pd.DataFrame] = []
    wanted = rows  # to complete the piece that is held
    for frame in frames:
        while len(frame) >= wanted:
            yield pd.concat([*held, frame.iloc[:wanted]])
            frame = frame.iloc[wanted:]
            held = []
            wanted = rows
        if len(frame):
            held.append(frame)
            wanted -= len(frame)
    if held:
        yield pd.concat(held)

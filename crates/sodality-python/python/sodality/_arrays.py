"""NumPy arrays as the native module takes them: contiguous, and of exactly one type."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ids: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]


def as_array(values: Any) -> NDArray[Any]:
    """An array or a column of a table, with anything but plain numbers as Python's objects."""
    if np.ma.is_masked(values):
        return np.where(values.mask, np.array(None), values.data.astype(object))
    dtype = getattr(values, "dtype", None)
    is_plain = isinstance(dtype, np.dtype) and dtype.kind in "biufc"
    return np.asarray(values, dtype=None if is_plain else object)


def as_ids(values: ArrayLike) -> Ids:
    return np.require(values, np.int64, ["C", "A", "E"])


def as_floats(values: Any, what: str) -> Floats:
    if np.ma.is_masked(values):
        raise ValueError(f"{what} must have no masked entries")
    array = np.asarray(values)
    if array.dtype.kind not in "biufOSU":
        raise TypeError(f"{what} must be real numbers, not {array.dtype}")
    try:
        return np.require(array, np.float64, ["C", "A", "E"])
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be real numbers: {error}") from None


def one_each(values: Any, what: str, count: int, of: str) -> Floats:
    array = as_floats(values, what)
    if array.shape != (count,):
        raise ValueError(f"{what} has shape {array.shape}, but there are {count} {of}")
    return array


def is_whole(values: NDArray[Any]) -> bool:
    """Whether these floats are all exact integers."""
    return bool(((np.abs(values) <= np.float64(2**53)) & (values == np.round(values))).all())


def rows_of(offsets: ArrayLike) -> Ids:
    """The row of each entry, for rows that are laid end to end."""
    lengths = np.diff(as_ids(offsets))
    return np.repeat(np.arange(len(lengths), dtype=np.int64), lengths)


def offsets_of(rows: Ids, row_count: int) -> Ids:
    """The inverse of `rows_of`."""
    return as_ids(np.concatenate(([0], np.bincount(rows, minlength=row_count).cumsum())))

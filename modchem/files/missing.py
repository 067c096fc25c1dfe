"""The ways in which R, pandas, Excel, mzTab and SDRF write "no value"."""

_SPELLINGS = frozenset(
    {"", "-", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "not applicable", "not available"}
)
_SODIUM = "Na"


def is_missing(value: object) -> bool:
    """Whether a cell or an argument stands for no value, in any letter case.

    >>> [is_missing(value) for value in (None, float("nan"), " NA ", "Na", 0)]
    [True, True, True, False, False]
    """
    text = str(value).strip()
    return text != _SODIUM and text.lower() in _SPELLINGS

"""The peer of the `csv` benchmark."""

from collections.abc import Callable


def read_csv(path: str) -> Callable[[], object]:
    """pandas with its default engine, which is faster than its exactly rounding one."""
    import pandas

    return lambda: pandas.read_csv(path)

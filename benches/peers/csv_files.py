"""The peer of the `csv` benchmark."""

from collections.abc import Callable


def read_csv(path: str, threads: int | None) -> Callable[[], object]:
    """pandas with its default engine, which is faster than its exactly rounding one."""
    import pandas

    # An older pandas has no such option, and reads on one thread.
    if "max_threads" not in dir(pandas.options.mode):
        return lambda: pandas.read_csv(path)

    def read() -> object:
        with pandas.option_context("mode.max_threads", threads):
            return pandas.read_csv(path)

    return read

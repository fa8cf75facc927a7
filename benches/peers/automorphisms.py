"""bliss, called through its C interface: its program prints times too coarsely for small graphs."""

import ctypes
import ctypes.util
import weakref
from collections.abc import Callable

Work = Callable[[], object]


def load() -> ctypes.CDLL | None:
    path = ctypes.util.find_library("bliss")
    if path is None:
        return None
    library = ctypes.CDLL(path)
    library.bliss_new.restype = ctypes.c_void_p
    library.bliss_release.argtypes = [ctypes.c_void_p]
    library.bliss_get_nof_vertices.argtypes = [ctypes.c_void_p]
    library.bliss_add_edge.argtypes = [ctypes.c_void_p, ctypes.c_uint, ctypes.c_uint]
    library.bliss_find_automorphisms.argtypes = [ctypes.c_void_p] * 4
    return library


def has_bliss() -> bool:
    return load() is not None


def bliss(vertices: int, edges: list[tuple[int, int]]) -> tuple[Work, Work]:
    """The search on a graph that is already built, and an idle call."""
    library = load()
    assert library is not None
    graph = library.bliss_new(vertices)
    for a, b in edges:
        library.bliss_add_edge(graph, a, b)

    def search() -> object:
        return library.bliss_find_automorphisms(graph, None, None, None)

    weakref.finalize(search, library.bliss_release, graph)
    return search, lambda: library.bliss_get_nof_vertices(graph)

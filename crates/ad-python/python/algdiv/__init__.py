"""Find the symmetry of samples, matrices or a graph, and turn it into a fast transform or small blocks.

>>> import numpy as np, algdiv
>>> noise = np.random.default_rng(0).normal(size=(2000, 8))
>>> found = algdiv.discover(noise + np.roll(noise, 1, axis=1) / 2)
>>> found.group.name, found.verdict
('D8', 'supported')

`discover`, `blocks` and `estimate` do the work. `algdiv.transforms` has the transforms
by name, `algdiv.fft` those of `scipy.fft`, and `algdiv.sklearn` two estimators.
"""

import importlib
from types import ModuleType

from . import _native, fft, transforms
from ._blocks import Block, Blocks, Spectrum, blocks
from ._calls import SymmetryWarning
from ._discover import Discovery, Rung, discover
from ._estimate import Estimate, estimate
from ._group import CharacterTable, Group
from ._lie import LieAlgebra, lie_algebra
from ._model import Label, Model
from ._samples import Samples
from .transforms import *

__version__ = _native.VERSION
__all__ = [
    "Block",
    "Blocks",
    "CharacterTable",
    "Discovery",
    "Estimate",
    "Group",
    "Label",
    "LieAlgebra",
    "Model",
    "Rung",
    "Samples",
    "Spectrum",
    "SymmetryWarning",
    "blocks",
    "discover",
    "estimate",
    "fft",
    "lie_algebra",
    "transforms",
]
__all__ += transforms.__all__


def __getattr__(name: str) -> ModuleType:
    if name != "sklearn":
        raise AttributeError(f"module 'algdiv' has no attribute {name!r}")
    return importlib.import_module(".sklearn", __name__)

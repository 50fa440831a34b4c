"""The array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]


def csr_copy(
    values: Floats, indices: Ints, indptr: Ints, width: int
) -> "sparse.csr_array[np.float64]":
    """A copy for a user. Its indices have 32 bits if they fit, as scikit-learn requires."""
    largest = max(len(values), len(indptr), width)
    kind = np.int32 if largest <= np.iinfo(np.int32).max else np.int64
    parts: Any = values.copy(), indices.astype(kind), indptr.astype(kind)
    matrix: sparse.csr_array[np.float64] = sparse.csr_array(parts, shape=(len(indptr) - 1, width))
    return matrix

"""Arrays for the browser, which gets them as bytes and not as JSON."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Json = dict[str, Any]


def pack(values: ArrayLike, dtype: Literal["u1", "i4", "f4"]) -> NDArray[Any]:
    """A flat, little-endian copy, of a type that stage/server/reply.js knows."""
    return np.array(values, dtype=f"<{dtype}").ravel()

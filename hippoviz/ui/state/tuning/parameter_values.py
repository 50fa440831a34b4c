"""The values that the app suggests for parameters. learn/parameters.py has the allowed ranges."""

from hippoviz.learn.parameters import BY_NAME
from hippoviz.parameters import Value

SLIDER_STEPS: dict[str, tuple[float, ...]] = {
    "n_clusters": (*range(1, 17), 18, 20, 24, 28, 32, 40, 48, 64, 100),
    "walk_length": (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200),
    "learning_rate": (0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0),
    "threshold": (0.0, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5),
    "resolution": (0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0),
}
# For the Compare panel. The first value is the default, since it makes a clear difference.
TO_COMPARE: dict[str, tuple[Value, ...]] = {
    "learning_rate": (0.2, 0.005, 0.01, 0.02, 0.05, 0.1, 0.5),
    "threshold": (0.02, 0.0, 0.001, 0.005, 0.05, 0.1),
    "walk_kind": tuple(dict.fromkeys(("diffusion", *BY_NAME["walk_kind"].words))),
    "resolution": (3.0, 0.3, 0.5, 1.0, 2.0, 5.0),
}
LENGTHS_TO_COMPARE = (20, 75), (2, 3), (3, 6), (6, 15), (12, 30), (75, 200)
TO_SWEEP = {
    "walk_length": "3, 5, 10, 20, 40, 80",
    "learning_rate": "0.005, 0.02, 0.05, 0.2, 0.5",
    "threshold": "0, 0.002, 0.01, 0.02, 0.05",
    "batch_size": "1, 10, 100, 1000",
    "walks_per_node": "0.5, 1, 2, 4, 8, 16",
    "resolution": "0.3, 0.5, 1, 2, 4",
    "mu": "0.1, 0.2, 0.3, 0.4, 0.5, 0.6",
    "n": "250, 500, 1000, 2000",
}

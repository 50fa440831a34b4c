"""The one table of the learner's parameters. Checks, widgets, links and flags follow it."""

from hippoviz.learn.pieces import PIECES
from hippoviz.parameters import Parameter

PARAMETERS = (
    Parameter(
        "mode", "Mode",
        "Paper mode is Algorithm 1 to the letter. Extended mode is ours: neurons are recruited, "
        "merged, split and retired, and neighbours vote.",
        str, "extended", words=("paper", "extended"), live=True,
    ),
    Parameter(
        "n_clusters", "Neurons k",
        "The number of second-layer neurons; each can become one cluster. With auto, extended "
        "mode finds it as it learns, and paper mode tries several and keeps the best modularity.",
        int, "auto", low=1, words=("auto",), live=True,  # though not within paper mode
    ),
    Parameter(
        "preset", "Preset",
        "Where settings that you leave alone come from: the graph, or the paper's authors "
        "(walks of 20 to 75, learning rate 0.05, threshold 0.02, 3k walks a batch).",
        str, "graph", words=("graph", "authors"), live=True,
    ),
    Parameter(
        "walk_kind", "Kind of walk",
        "Plain walks follow edge weights. Restrained ones stop once they find few new nodes. "
        "Directed ones follow the arrows and stop at a sink. Diffusion grows a set of nodes. "
        "Recorded ones are the paths in the graph's file.",
        str, "plain", words=("plain", "restrained", "directed", "diffusion", "recorded"), live=True,
    ),
    Parameter(
        "min_walk_length", "Shortest walk",
        "The fewest nodes that a walk steps on, repeats included.",
        int, None, low=1, high=1000, live=True,
    ),
    Parameter(
        "max_walk_length", "Longest walk",
        "The most nodes that a walk steps on. Long walks see more, but leave their community.",
        int, None, low=1, high=1000, live=True,
    ),
    Parameter(
        "learning_rate", "Learning rate η",
        "How far one win pulls a neuron's weights towards the walk. High rates learn and forget "
        "quickly. Left alone in extended mode, each neuron's falls as it sees more.",
        float, None, low=0.0001, high=1, live=True,
    ),
    Parameter(
        "threshold", "Pruning threshold t",
        "Weights below this are dropped. One win adds about η/√(walk length) to a weight, so a "
        "threshold above that prunes most new weights at once.",
        float, None, low=0, high=1, live=True,
    ),
    Parameter(
        "batch_size", "Walks in a batch",
        "The winners of all walks in a batch are found before any weight changes.",
        int, None, low=1, high=1_000_000, live=True,
    ),
    Parameter(
        "init", "First weights",
        "Each neuron starts as a copy of one walk: walks far apart (k-means++), or any.",
        str, "k-means++", words=("k-means++", "random"),
    ),
    Parameter(
        "init_size", "Walks to start from",
        "The first weights are chosen among this many walks: at least one for each neuron.",
        int, None, low=1, high=1_000_000,
    ),
    Parameter(
        "resolution", "Resolution",
        "In extended mode, above 1 gives more and smaller clusters, below 1 fewer and larger.",
        float, 1.0, low=0.1, high=10, live=True,
    ),
    Parameter(
        "without", "Extensions switched off",
        "Pieces of extended mode to leave out.",
        tuple, (), words=tuple(piece.name for piece in PIECES), live=True,
    ),
    Parameter(
        "walks_per_node", "Walk budget",
        "How many walks a node a fit may use. The explorer plays until you pause it.",
        float, None, low=0.01, high=100_000, live=True,
    ),
    Parameter(
        "random_state", "Seed", "The same seed gives the same walks.",
        int, None, low=0, high=2**32 - 1,
    ),
)  # fmt: skip
BY_NAME = {parameter.name: parameter for parameter in PARAMETERS}

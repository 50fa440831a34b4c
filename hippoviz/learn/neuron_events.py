"""What happened to the neurons in a batch. In paper mode, nothing ever does."""

from dataclasses import dataclass

from hippoviz.arrays import Ints


@dataclass(frozen=True, eq=False)
class NeuronEvents:
    """Neurons are named by the numbers that they had before any renumbering."""

    recruited: tuple[int, ...] = ()
    merged: tuple[tuple[int, int], ...] = ()  # the one that stays, and the one that goes
    split: tuple[tuple[int, int], ...] = ()  # the one that was cut, and where the piece went
    retired: tuple[int, ...] = ()
    renumbered: bool = False
    origins: Ints | None = None  # after a review: each neuron's earlier number, or -1 if it is new

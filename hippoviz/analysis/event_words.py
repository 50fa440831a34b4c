"""What happened to the neurons in a batch, in words."""

from collections.abc import Sequence

from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.words import count, listed

_MOST_NAMED = 3


def describe(events: NeuronEvents) -> str:
    """As in "neurons 4 and 9 merged". Empty if nothing happened."""
    parts = []
    if events.recruited:
        parts.append(f"{_neurons(events.recruited)} recruited for walks that none explained")
    if len(events.split) > 2:
        parts.append(f"{count(len(events.split), 'neuron')} split")
    else:
        parts += [f"neuron {cut} split, giving nodes to neuron {to}" for cut, to in events.split]
    if len(events.merged) > 2:
        stay = len({stays for stays, _ in events.merged})
        parts.append(f"{count(stay + len(events.merged), 'neuron')} merged into {stay:,}")
    else:
        parts += [f"neurons {min(pair)} and {max(pair)} merged" for pair in events.merged]
    if events.retired:
        parts.append(f"{_neurons(events.retired)} retired, having no nodes")
    if events.renumbered:
        parts.append("the rest were renumbered")
    return "; ".join(parts)


def _neurons(neurons: Sequence[int]) -> str:
    if len(neurons) > _MOST_NAMED:
        return f"{len(neurons):,} neurons were"
    return f"neurons {listed(neurons)} were" if neurons[1:] else f"neuron {neurons[0]} was"

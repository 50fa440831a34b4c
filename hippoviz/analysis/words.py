"""Numbers and events in words."""

from collections.abc import Sequence

from hippoviz.learn.neuron_events import NeuronEvents

_MOST_NAMED = 3


def count(number: int, noun: str) -> str:
    ending = "es" if noun.endswith(("ch", "s")) else "s"
    return f"{number:,} {noun}{'' if number == 1 else ending}"


def listed(items: Sequence[object]) -> str:
    *most, last = map(str, items)
    return f"{', '.join(most)} and {last}" if most else last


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

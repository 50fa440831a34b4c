"""The paper's figures 4 to 8 from our trials, each with the paper's claim and whether it held."""

from collections.abc import Callable
from dataclasses import astuple, replace
from itertools import product
from statistics import fmean

from hippoviz.lab.figures import LIMITS, ClaimVerdict, Curve, Figure, curves
from hippoviz.lab.paper.experiments import (
    EXTENDED,
    FULL,
    K_ALGORITHM,
    K_DENSITY,
    LINES,
    PAPER,
    RRWS,
    TIMED_WALKS,
    tuned,
)
from hippoviz.lab.paper.walks_needed import WalksNeeded, walks_needed
from hippoviz.lab.runner import Done

Lines = dict[str, Curve]
_ABOUT = 1.5  # "about 4" holds from 4/1.5 to 4·1.5
_AS_WELL = 0.01  # two values of NMI this close count as equal
_IN_CLAIMS = {PAPER: "Hippocluster", RRWS: "RRWS", K_ALGORITHM: "the K-algorithm"}

_FIGURES = {
    4: Figure(
        "figure-4", "Figure 4: quality by graph size", "Nodes", "NMI", limits=LIMITS["nmi"],
        method="NMI is agreement with the true communities, from 0 to 1. Each method is tuned on "
        "one graph and scored on others. Paper mode and the K-algorithm are given the true k. "
        "Bands are 95% intervals.",
    ),
    5: Figure(
        "figure-5", "Figure 5: stored values", "Nodes", "Most values stored", log_y=True,
        method="Hippocluster stores its non-zero weights, and RRWS its links between similar "
        "nodes. The K-algorithm stores one cluster for each node, from either start.",
    ),
    6: Figure(
        "figure-6", "Figure 6: time", "Nodes", "Seconds", log_y=True,
        method="As in the paper, paper mode gets 4 walks a node and RRWS 38. Each method runs "
        "compiled, on one thread. A busy machine makes the times unreliable.",
    ),
    7: Figure(
        "figure-7", "Figure 7: quality by walks a node", "Walks a node", "NMI",
        limits=LIMITS["nmi"], log_x=True,
        method="The settings of figure 4, with more or fewer walks. Where a curve is nearly flat, "
        "a little noise moves its 95% point a long way. We take “about 4” as "
        f"{4 / _ABOUT:.1f} to {4 * _ABOUT:g}, and “about 38” likewise.",
    ),
    8: Figure(
        "figure-8", "Figure 8: adapting to change", "Batch", "NMI", limits=LIMITS["nmi"],
        method="After batch 100, 10% of the nodes are removed. After batch 200, as many new ones "
        "are added.",
    ),
}  # fmt: skip


def paper_figures(done: Done, *, judged: bool) -> list[Figure]:
    """The figures that have results so far. Ask for them `judged` once all trials are done."""
    judges: dict[int, Callable[[Lines], list[ClaimVerdict]]]
    judges = {4: _quality, 5: _memory, 6: _time, 7: lambda _: _walks(done), 8: _adaptation}
    small = len({t.graph for t, _ in done if t.tags["figure"] == 4}) < FULL.runs * len(FULL.sizes)
    figures = []
    for number, drawn in _curves(done).items():
        try:
            verdicts = judges[number]({curve.name: curve for curve in drawn}) if judged else []
        except (LookupError, ValueError):  # a whole line's trials failed, which is reported anyway
            verdicts = []
        marked = tuple(replace(verdict, small_sample=small) for verdict in verdicts)
        figures.append(replace(_FIGURES[number], curves=drawn, verdicts=marked))
    return figures


def tuned_settings(done: Done) -> list[tuple[str, int, str]]:
    """For each line and graph size, the settings that won the grid search, in words."""
    rows = []
    for (line, n), options in sorted(tuned(done).items()):
        fixed = *LINES[line], "random_state"
        chosen = (f"{name} {value}" for name, value in options.items() if name not in fixed)
        rows.append((line, n, ", ".join(chosen) or "its defaults"))
    return rows


def _curves(done: Done) -> dict[int, tuple[Curve, ...]]:
    """By figure. Figure 4's trials also give figure 5, and the times that need no walk budget."""
    samples: dict[int, list[tuple[str, float, float]]] = {number: [] for number in _FIGURES}
    for trial, result in done:
        figure, line, n = trial.tags["figure"], trial.tags["line"], trial.tags["n"]
        if figure == 4:
            samples[4].append((line, n, result["nmi"]))
        if figure == 4 and line != K_DENSITY:  # both starts store the same
            samples[5].append((line, n, result["stored"]))
        if figure == 6 or (figure == 4 and line not in TIMED_WALKS):
            samples[6].append((line, n, result["seconds"]))
        if figure == 7:
            samples[7].append((_sized(line, n), trial.tags["x"], result["nmi"]))
        if figure == 8:
            samples[8] += [(_sized(line, n), *point) for point in enumerate(result["curve"], 1)]
    sizes = sorted({trial.tags["n"] for trial, _ in done})
    order = [*LINES, *(_sized(line, n) for line, n in product(LINES, sizes))]
    return {number: curves(found, order) for number, found in samples.items() if found}


def _sized(line: str, n: int) -> str:
    return f"{line}, {n:,} nodes"


def _mean(curve: Curve) -> float:
    return fmean(point.mean for point in curve.points)


def _quality(lines: Lines) -> list[ClaimVerdict]:
    verdicts = []
    for rival in (RRWS, K_ALGORITHM):
        ours, theirs = _mean(lines[PAPER]), _mean(lines[rival])
        pairs = list(zip(lines[PAPER].points, lines[rival].points, strict=True))
        below = sum(a.mean + a.margin < b.mean - b.margin for a, b in pairs)
        measured = (
            f"Paper mode's mean NMI is {ours:.3f}, and {_IN_CLAIMS[rival]}'s {theirs:.3f}. Paper "
            f"mode is clearly behind at {below} of the {len(pairs)} graph sizes."
        )
        claim = f"Hippocluster does as well as or better than {_IN_CLAIMS[rival]}."
        verdicts.append(ClaimVerdict(claim, measured, ours >= theirs - _AS_WELL))
    return verdicts


def _memory(lines: Lines) -> list[ClaimVerdict]:
    ours, rrws, k_algorithm = (lines[line].points[-1] for line in (PAPER, RRWS, K_ALGORITHM))
    least = ClaimVerdict(
        "The K-algorithm stores the least.",
        f"On {ours.x:,} nodes it stores {k_algorithm.mean:,.0f} values. Paper mode stores "
        f"{ours.mean:,.0f}, and RRWS {rrws.mean:,.0f}.",
        k_algorithm.mean < min(ours.mean, rrws.mean),
    )
    less = ClaimVerdict(
        "Hippocluster stores significantly less than RRWS.",
        f"Paper mode stores {ours.mean / rrws.mean:.0%} as much.",
        ours.mean + ours.margin < rrws.mean - rrws.margin,
    )
    return [least, less]


def _time(lines: Lines) -> list[ClaimVerdict]:
    ours, verdicts = lines[PAPER].points[-1], []
    for rival in (RRWS, K_ALGORITHM):
        ratio = ours.mean / lines[rival].points[-1].mean
        claim = f"Hippocluster is (possibly) faster than {_IN_CLAIMS[rival]}."
        measured = f"On {ours.x:,} nodes, paper mode takes {ratio:.2f} times as long."
        verdicts.append(ClaimVerdict(claim, measured, ratio < 1))
    return verdicts


def _need(done: Done, line: str) -> WalksNeeded:
    """The walks that this line needs, averaged over the graph sizes of figure 7."""
    sizes: dict[int, dict[object, dict[float, float]]] = {}
    for trial, result in done:
        if (trial.tags["figure"], trial.tags["line"]) == (7, line):
            run = sizes.setdefault(trial.tags["n"], {}).setdefault(trial.graph, {})
            run[trial.tags["x"]] = result["nmi"]
    if not sizes:
        raise LookupError(line)
    needs = [astuple(walks_needed(list(runs.values()))) for runs in sizes.values()]
    return WalksNeeded(*map(fmean, zip(*needs, strict=True)))


def _walks(done: Done) -> list[ClaimVerdict]:
    needs = {line: _need(done, line) for line in (PAPER, RRWS, EXTENDED)}
    verdicts = []
    for line, claimed in TIMED_WALKS.items():
        need, least, most = needs[line], claimed / _ABOUT, claimed * _ABOUT
        claim = f"reaches 95% of its best NMI after about {claimed} walks a node."
        measured = f"It needs {need.walks:.1f} (95% interval: {need.low:.1f} to {need.high:.1f})."
        held = least <= need.walks <= most
        clear = not any(need.low < edge < need.high for edge in (least, most))
        verdicts.append(ClaimVerdict(f"{_IN_CLAIMS[line]} {claim}", measured, held, clear))
    ours, rrws, extended = needs.values()
    fewer = ClaimVerdict(
        "Hippocluster needs fewer walks than RRWS.",
        f"Paper mode needs {ours.walks:.1f} walks a node, RRWS {rrws.walks:.1f}, and extended mode "
        f"{extended.walks:.1f}.",
        ours.walks < rrws.walks,
        clear=ours.high < rrws.low or rrws.high < ours.low,
    )
    return [*verdicts, fewer]


def _adaptation(lines: Lines) -> list[ClaimVerdict]:
    def mean_nmi(first: int, last: int) -> float:
        ours = (curve for name, curve in lines.items() if name.startswith(PAPER))
        return fmean(point.mean for curve in ours for point in curve.points[first - 1 : last])

    before = mean_nmi(91, 100)
    return [
        ClaimVerdict(
            f"Hippocluster adapts when nodes are {change}.",
            f"NMI is {before:.3f} before any change. It is {mean_nmi(at + 1, at + 1):.3f} just "
            f"after this one, and then settles at {mean_nmi(at + 91, at + 100):.3f}.",
            mean_nmi(at + 91, at + 100) >= before - _AS_WELL,
        )
        for change, at in (("removed", 100), ("replaced", 200))
    ]

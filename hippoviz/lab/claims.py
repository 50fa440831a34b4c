"""The paper's figures 4 to 8 from our trials, each with the paper's claim and whether it held."""

from collections.abc import Callable, Iterator
from dataclasses import astuple, replace
from statistics import fmean

from hippoviz.lab.efficiency import Need, walks_needed
from hippoviz.lab.figures import LIMITS, Curve, Figure, Verdict, curves
from hippoviz.lab.paper import (
    CONTESTANTS,
    EXTENDED,
    FULL,
    K_ALGORITHM,
    K_DENSITY,
    PAPER,
    RRWS,
    TIMED_WALKS,
    tuned,
)
from hippoviz.lab.runner import Done

Lines = dict[str, Curve]
_NODES = "Nodes"
_ABOUT = 1.5  # "about 4" holds from 4/1.5 to 4·1.5
_AS_WELL = 0.01  # two values of NMI this close count as equal
_IN_CLAIMS = {PAPER: "Hippocluster", RRWS: "RRWS", K_ALGORITHM: "the K-algorithm"}


def paper_figures(done: Done, *, judged: bool) -> list[Figure]:
    """Partial results can be drawn too, but are not `judged`."""

    def samples(figure: int, value: str) -> Iterator[tuple[str, float, float]]:
        return (
            (t.tags["line"], t.tags["n"], r[value]) for t, r in done if t.tags["figure"] == figure
        )

    def sized(figure: int) -> Iterator[tuple[str, float, float]]:
        for trial, result in done:
            if trial.tags["figure"] == figure:
                name = _sized(trial.tags["line"], trial.tags["n"])
                values = (
                    enumerate(result["curve"], 1)
                    if figure == 8
                    else [(trial.tags["x"], result["nmi"])]
                )
                yield from ((name, x, value) for x, value in values)

    def by_size(figure: int) -> tuple[Curve, ...]:
        sizes = sorted({trial.tags["n"] for trial, _ in done})
        return curves(sized(figure), [_sized(line, n) for line in order for n in sizes])

    order = list(CONTESTANTS)
    times = [*samples(6, "seconds"), *(s for s in samples(4, "seconds") if s[0] not in TIMED_WALKS)]
    figures: list[tuple[Figure, Callable[[Lines], list[Verdict]]]] = [
        (
            Figure(
                "figure-4",
                "Figure 4: quality by graph size",
                _NODES,
                "NMI",
                curves(samples(4, "nmi"), order),
                limits=LIMITS["nmi"],
                method=(
                    "NMI is agreement with the true communities, from 0 to 1. Each method is tuned "
                    "on one graph and scored on others. Paper mode and the K-algorithm are given "
                    "the true k. Bands are 95% intervals."
                ),
            ),
            _quality,
        ),
        (
            Figure(
                "figure-5",
                "Figure 5: stored values",
                _NODES,
                "Most values stored",
                curves((s for s in samples(4, "stored") if s[0] != K_DENSITY), order),
                log_y=True,
                method=(
                    "Hippocluster stores its non-zero weights, and RRWS its links between similar "
                    "nodes. The K-algorithm stores one cluster for each node, from either start."
                ),
            ),
            _memory,
        ),
        (
            Figure(
                "figure-6",
                "Figure 6: time",
                _NODES,
                "Seconds",
                curves(times, order),
                log_y=True,
                method=(
                    "As in the paper, paper mode gets 4 walks a node and RRWS 38. Each method runs "
                    "compiled, on one thread. A busy machine makes the times unreliable."
                ),
            ),
            _time,
        ),
        (
            Figure(
                "figure-7",
                "Figure 7: quality by walks a node",
                "Walks a node",
                "NMI",
                by_size(7),
                limits=LIMITS["nmi"],
                log_x=True,
                method=(
                    "The settings of figure 4, with more or fewer walks. Where a curve is nearly "
                    "flat, a little noise moves its 95% point a long way. We take “about 4” as "
                    f"{4 / _ABOUT:.1f} to {4 * _ABOUT:g}, and “about 38” likewise."
                ),
            ),
            lambda _: _walks(done),
        ),
        (
            Figure(
                "figure-8",
                "Figure 8: adapting to change",
                "Batch",
                "NMI",
                by_size(8),
                limits=LIMITS["nmi"],
                method=(
                    "After batch 100, 10% of the nodes are removed. After batch 200, as many new "
                    "ones are added."
                ),
            ),
            _adaptation,
        ),
    ]
    small = len({t.graph for t, _ in done if t.tags["figure"] == 4}) < FULL.runs * len(FULL.sizes)
    return [
        replace(figure, verdicts=_judged(figure, judge, small) if judged else ())
        for figure, judge in figures
        if figure.curves
    ]


def tuned_settings(done: Done) -> list[tuple[str, int, str]]:
    """Each line's winning settings at each size, in words."""
    rows = []
    for (line, n), options in sorted(tuned(done).items()):
        chosen = {
            name: v
            for name, v in options.items()
            if name not in (*CONTESTANTS[line], "random_state")
        }
        rows.append(
            (
                line,
                n,
                ", ".join(f"{name} {value}" for name, value in chosen.items()) or "its defaults",
            )
        )
    return rows


def _judged(
    figure: Figure, judge: Callable[[Lines], list[Verdict]], small: bool
) -> tuple[Verdict, ...]:
    try:
        verdicts = judge({curve.name: curve for curve in figure.curves})
    except (LookupError, ValueError):  # the trials of a whole line failed, and are reported as such
        return ()
    return tuple(replace(verdict, small_sample=small) for verdict in verdicts)


def _sized(line: str, n: int) -> str:
    return f"{line}, {n:,} nodes"


def _mean(curve: Curve) -> float:
    return fmean(point.mean for point in curve.points)


def _quality(lines: Lines) -> list[Verdict]:
    verdicts = []
    for rival in (RRWS, K_ALGORITHM):
        ours, theirs = _mean(lines[PAPER]), _mean(lines[rival])
        pairs = list(zip(lines[PAPER].points, lines[rival].points, strict=True))
        below = sum(a.mean + a.margin < b.mean - b.margin for a, b in pairs)
        measured = (
            f"Paper mode's mean NMI is {ours:.3f}, and {_IN_CLAIMS[rival]}'s {theirs:.3f}. Paper "
            f"mode is clearly behind at {below} of the {len(pairs)} graph sizes."
        )
        verdicts.append(
            Verdict(
                f"Hippocluster does as well as or better than {_IN_CLAIMS[rival]}.",
                measured,
                ours >= theirs - _AS_WELL,
            )
        )
    return verdicts


def _memory(lines: Lines) -> list[Verdict]:
    ours, rrws, k_algorithm = (lines[line].points[-1] for line in (PAPER, RRWS, K_ALGORITHM))
    measured = (
        f"On {ours.x:,} nodes it stores {k_algorithm.mean:,.0f} values. Paper mode stores "
        f"{ours.mean:,.0f}, and RRWS {rrws.mean:,.0f}."
    )
    return [
        Verdict(
            "The K-algorithm stores the least.",
            measured,
            k_algorithm.mean < min(ours.mean, rrws.mean),
        ),
        Verdict(
            "Hippocluster stores significantly less than RRWS.",
            f"Paper mode stores {ours.mean / rrws.mean:.0%} as much.",
            ours.mean + ours.margin < rrws.mean - rrws.margin,
        ),
    ]


def _time(lines: Lines) -> list[Verdict]:
    ours, verdicts = lines[PAPER].points[-1], []
    for rival in (RRWS, K_ALGORITHM):
        ratio = ours.mean / lines[rival].points[-1].mean
        measured = f"On {ours.x:,} nodes, paper mode takes {ratio:.2f} times as long."
        verdicts.append(
            Verdict(
                f"Hippocluster is (possibly) faster than {_IN_CLAIMS[rival]}.", measured, ratio < 1
            )
        )
    return verdicts


def _need(done: Done, line: str) -> Need:
    """The mean over the graph sizes."""
    sizes: dict[int, dict[object, dict[float, float]]] = {}
    for trial, result in done:
        if (trial.tags["figure"], trial.tags["line"]) == (7, line):
            run = sizes.setdefault(trial.tags["n"], {}).setdefault(trial.graph, {})
            run[trial.tags["x"]] = result["nmi"]
    if not sizes:
        raise LookupError(line)
    needs = [astuple(walks_needed(list(runs.values()))) for runs in sizes.values()]
    return Need(*map(fmean, zip(*needs, strict=True)))


def _walks(done: Done) -> list[Verdict]:
    needs = {line: _need(done, line) for line in (PAPER, RRWS, EXTENDED)}
    verdicts = []
    for line, claimed in TIMED_WALKS.items():
        need, least, most = needs[line], claimed / _ABOUT, claimed * _ABOUT
        verdicts.append(
            Verdict(
                f"{_IN_CLAIMS[line]} reaches 95% of its best NMI after about {claimed} walks a "
                "node.",
                f"It needs {need.walks:.1f} (95% interval: {need.low:.1f} to {need.high:.1f}).",
                least <= need.walks <= most,
                clear=not any(need.low < edge < need.high for edge in (least, most)),
            )
        )
    ours, rrws, extended = needs.values()
    fewer = Verdict(
        "Hippocluster needs fewer walks than RRWS.",
        f"Paper mode needs {ours.walks:.1f} walks a node, RRWS {rrws.walks:.1f}, and extended mode "
        f"{extended.walks:.1f}.",
        ours.walks < rrws.walks,
        clear=ours.high < rrws.low or rrws.high < ours.low,
    )
    return [*verdicts, fewer]


def _adaptation(lines: Lines) -> list[Verdict]:
    def around(first: int, last: int) -> float:
        ours = (curve for name, curve in lines.items() if name.startswith(PAPER))
        return fmean(point.mean for curve in ours for point in curve.points[first - 1 : last])

    before = around(91, 100)
    return [
        Verdict(
            f"Hippocluster adapts when nodes are {change}.",
            f"NMI is {before:.3f} before any change. It is {around(batch + 1, batch + 1):.3f} just "
            f"after this one, and then settles at {around(batch + 91, batch + 100):.3f}.",
            around(batch + 91, batch + 100) >= before - _AS_WELL,
        )
        for change, batch in (("removed", 100), ("replaced", 200))
    ]

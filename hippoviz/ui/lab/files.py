"""The files that a study writes, by file name: CSV tables and the HTML report."""

from collections.abc import Mapping, Sequence

from hippoviz.io.csv_output import escape_formula, to_csv
from hippoviz.lab.figures import Figure
from hippoviz.lab.paper.claims import paper_figures, tuned_settings
from hippoviz.lab.paper.experiments import LINES
from hippoviz.lab.runner import Done, Runner
from hippoviz.lab.stability import Stability
from hippoviz.lab.sweep import AXES, Sweep
from hippoviz.ui.lab.charts import curves_chart, heatmap_chart
from hippoviz.ui.lab.report import ReportTable, report


def paper_files(runner: Runner) -> dict[str, str]:
    figures = paper_figures(runner.done, judged=True)
    claims = []
    for figure in figures:
        for verdict in figure.verdicts:
            held = ("yes" if verdict.held else "no") if verdict.clear else "unclear"
            sample = "small" if verdict.small_sample else "full"
            claims.append((figure.name, verdict.claim, verdict.measured, held, sample))
    charts = [(figure, curves_chart(figure, list(LINES))) for figure in figures]
    winners = tuned_settings(runner.done)
    settings = "Settings that won the grid search", ("line", "nodes", "settings"), winners
    title = "The Hippocluster paper's experiments, run again"
    return {
        **{f"{figure.name}.csv": _figure_csv(figure) for figure in figures},
        "claims.csv": to_csv(("figure", "claim", "measured", "held", "sample"), claims),
        "report.html": report(title, charts, [settings, _failures(runner)]),
    }


def sweep_files(runner: Runner, sweep: Sweep, score: str) -> dict[str, str]:
    figure, (_, *second) = sweep.figure(runner.done, score), sweep.axes
    charts = [curves_chart(figure), *(heatmap_chart(figure, AXES[axis].label) for axis in second)]
    names, values = [*sweep.axes, "seed"], ("nmi", "modularity", "clusters", "batches", "seconds")
    rows = sorted(
        [*(t.tags[name] for name in names), *(r[name] for name in values)] for t, r in runner.done
    )
    return {
        "sweep.csv": to_csv([*names, *values], rows),
        "report.html": report(
            "A parameter sweep", [(figure, chart) for chart in charts], [_failures(runner)]
        ),
    }


def stability_csv(study: Stability, done: Done) -> str:
    graph, (labels, shares) = study.graph, study.disagreement(done)
    rows = (
        (escape_formula(str(graph.ids[n])), labels[n], round(shares[n], 4))
        for n in range(len(labels))
        if graph.present[n]
    )
    return to_csv(("node", "cluster", "share_of_seeds_elsewhere"), rows)


def failures(runner: Runner) -> Sequence[tuple[str, str]]:
    """A description of each trial that failed, and its error."""

    def words(tags: Mapping[str, object]) -> str:
        shown = {name: value for name, value in tags.items() if name != "place"}
        return ", ".join(str(v) if name == "line" else f"{name} {v}" for name, v in shown.items())

    return [(words(trial.tags), error) for trial, error in runner.failed]


def _failures(runner: Runner) -> ReportTable:
    return "Trials that failed", ("trial", "why"), failures(runner)


def _figure_csv(figure: Figure) -> str:
    rows = (
        (c.name, p.x, p.mean, *figure.interval(p), p.runs) for c in figure.curves for p in c.points
    )
    return to_csv(("line", figure.x_label, figure.y_label, "low", "high", "runs"), rows)

"""What a study leaves behind: CSV tables and the report, by file name."""

from collections.abc import Sequence

from hippoviz.io.csv_output import inert, to_csv
from hippoviz.lab.claims import paper_figures, tuned_settings
from hippoviz.lab.figures import Figure
from hippoviz.lab.paper import CONTESTANTS
from hippoviz.lab.runner import Done, Runner
from hippoviz.lab.stability import Stability
from hippoviz.lab.sweep import AXES, Sweep
from hippoviz.ui.lab.charts import curves_chart, heatmap_chart
from hippoviz.ui.lab.report import Table, report


def paper_files(runner: Runner) -> dict[str, str]:
    figures = paper_figures(runner.done, judged=True)
    claims = [
        (
            f.name,
            v.claim,
            v.measured,
            ("yes" if v.held else "no") if v.clear else "unclear",
            "small" if v.small_sample else "full",
        )
        for f in figures
        for v in f.verdicts
    ]
    charts = [(figure, curves_chart(figure, list(CONTESTANTS))) for figure in figures]
    settings: Table = (
        "Settings that won the grid search",
        ("line", "nodes", "settings"),
        tuned_settings(runner.done),
    )
    return {
        **{f"{figure.name}.csv": _figure_csv(figure) for figure in figures},
        "claims.csv": to_csv(("figure", "claim", "measured", "held", "sample"), claims),
        "report.html": report(
            "The Hippocluster paper's experiments, run again", charts, [settings, _failures(runner)]
        ),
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
    graph, (labels, shares) = study.graph, study.wandering(done)
    rows = (
        (inert(str(graph.ids[n])), labels[n], round(shares[n], 4))
        for n in range(len(labels))
        if graph.present[n]
    )
    return to_csv(("node", "cluster", "share_of_seeds_elsewhere"), rows)


def failures(runner: Runner) -> Sequence[tuple[str, str]]:
    def words(tags: dict[str, object]) -> str:
        return ", ".join(
            str(v) if name == "line" else f"{name} {v}"
            for name, v in tags.items()
            if name != "place"
        )

    return [(words(dict(trial.tags)), error) for trial, error in runner.failed]


def _failures(runner: Runner) -> Table:
    return "Trials that failed", ("trial", "why"), failures(runner)


def _figure_csv(figure: Figure) -> str:
    rows = (
        (c.name, p.x, p.mean, *figure.interval(p), p.runs) for c in figure.curves for p in c.points
    )
    return to_csv(("line", figure.x_label, figure.y_label, "low", "high", "runs"), rows)

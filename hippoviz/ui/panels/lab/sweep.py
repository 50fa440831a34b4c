"""Choosing a parameter sweep."""

from hippoviz.lab.sweep import AXES, Sweep, parse_axis
from hippoviz.lab.trials import Recipe
from hippoviz.learn.settings import TRUE_K
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.panels.lab.job import check_load, controls_row, job_panel, new_job
from hippoviz.ui.panels.lab.sweep_results import sweep_results
from hippoviz.ui.panels.widgets import note
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated, check_size

_SUGGESTED = {
    "walk_length": "3, 5, 10, 20, 40, 80",
    "learning_rate": "0.005, 0.02, 0.05, 0.2, 0.5",
    "threshold": "0, 0.002, 0.01, 0.02, 0.05",
    "batch_size": "1, 10, 100, 1000",
    "walks_per_node": "0.5, 1, 2, 4, 8, 16",
    "resolution": "0.3, 0.5, 1, 2, 4",
    "mu": "0.1, 0.2, 0.3, 0.4, 0.5, 0.6",
    "n": "250, 500, 1000, 2000",
}


def sweep_panel(explorer: Explorer) -> None:
    graph, source = explorer.timeline.start.graph, explorer.source
    note(
        f"On the explorer's graph before any edits ({graph.name}, {graph.n_nodes:,} nodes), in "
        f"{explorer.options['mode']} mode with its current settings. Vary k and score by "
        "modularity to choose k as the paper proposes."
    )
    lfr = isinstance(source, Generated) and source.name == "lfr"
    names = [name for name in AXES if lfr or name not in ("mu", "n")]
    row = controls_row()
    texts: dict[str, str] = {}
    for label, default, of_values in (("Vary", 0, "Values"), ("And also", None, "Its values")):
        name = row.selectbox(
            label,
            [name for name in names if name not in texts],
            default,
            lambda name: AXES[name].label,
            key=f"sweep.{label}",
            persist_state="session",
            placeholder="Nothing",
            width=170,
            help="A parameter to try several values of.",
        )
        if name:
            suggested = _SUGGESTED.get(name) or _values_of_k(explorer)
            texts[name] = row.text_input(
                of_values,
                suggested,
                key=f"values.{name}.{suggested}",
                persist_state="session",
                width=200,
                help="With commas between them.",
            )
    seeds = row.number_input(
        "Seeds",
        1,
        50,
        5,
        width=125,
        key="sweep.seeds",
        persist_state="session",
        help="How many runs to make with each setting.",
    )

    def start() -> Job:
        axes = {name: parse_axis(name, text) for name, text in texts.items()}
        options = dict(explorer.options)
        if "n" in axes and options["n_clusters"] != "auto":
            options["n_clusters"] = TRUE_K
        sweep = Sweep(
            Recipe.of(source.name, **source.values) if isinstance(source, Generated) else graph,
            options,
            axes,
            seeds,
        )
        nodes, walks = (
            max(float(str(v)) for v in axes.get(name, [usual]))
            for name, usual in (("n", graph.n_nodes), ("walks_per_node", 15))
        )
        check_size(int(nodes), 0)
        check_load(sweep.size * max(1, round(walks / 15)), int(nodes))
        return new_job(sweep, source)

    job_panel("sweep", "Sweep", start, sweep_results, row)


def _values_of_k(explorer: Explorer) -> str:
    k, most = len(explorer.frame.neurons) or 8, explorer.timeline.start.graph.n_nodes
    values = {k - 1, k + 1, *(round(k * factor) for factor in (0.3, 0.5, 0.7, 1, 1.4, 2, 3))}
    return ", ".join(str(value) for value in sorted(values) if 1 <= value <= most)

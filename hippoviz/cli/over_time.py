"""`hippoviz follow`."""

import argparse
import time
from collections import Counter

from hippoviz.cli.flags import read
from hippoviz.cli.graphs import check_output, describe
from hippoviz.cli.output import deliver, progress_line, say
from hippoviz.errors import InputError
from hippoviz.words import count, listed


def follow(arguments: argparse.Namespace) -> None:
    for output in filter(None, (arguments.output, arguments.events)):
        check_output(output, arguments)
    if (
        arguments.output
        and arguments.events
        and arguments.output.resolve() == arguments.events.resolve()
    ):
        raise InputError("The clusters and the events need a file each.")
    graph = read(arguments)

    # Imported late, so that the error for a bad file does not wait for numba.
    import numpy as np

    from hippoviz.analysis.metrics import Overlap
    from hippoviz.io.export.over_time import ClustersOverTime
    from hippoviz.learn import fitting
    from hippoviz.learn.follow.follower import all_moves
    from hippoviz.learn.follow.pace import paced, step_in_words, timed_edges
    from hippoviz.learn.follow.steps import TimeSteps

    steps = TimeSteps(timed_edges(paced(graph, arguments.every, arguments.memory)))
    every, memory = step_in_words(steps.pace.every, steps.edges), steps.pace.memory
    say("\n".join(describe(graph)))
    say(
        f"{count(len(steps), 'step')} of {every} (--every), and an edge fades to half in "
        f"{memory:g} of them (--memory)."
    )
    if not steps.edges.seconds_per_unit and (arguments.every or "").strip()[-1:].isalpha():
        say("The file does not give its unit of time, so that was taken to be seconds.")
    options = fitting.with_seed({n: getattr(arguments, n) for n in ("resolution", "random_state")})
    started = time.perf_counter()
    found = ClustersOverTime(graph, steps, all_moves(steps, options, progress_line()))
    seconds = time.perf_counter() - started
    deliver(found.clusters_csv(), arguments.output)
    if arguments.events:
        deliver(found.events_csv(), arguments.events)

    kinds = Counter(event.kind for event in found.events())
    told = listed(count(kinds[kind], kind) for kind in ("birth", "merge", "split", "death"))
    say(f"Hippocluster in extended mode, seed {options['random_state']}, {seconds:.1f} s.")
    say(f"The clusters had {told}.{'' if arguments.events else ' --events FILE lists them.'}")
    if (truth := graph.truth) is not None:
        known = ((truth[nodes], clusters) for nodes, clusters in found.active())
        scores = [Overlap.of(t[t >= 0], c[t >= 0]).ami() for t, c in known if (t >= 0).sum() > 1]
        if scores:
            say(f"Against the ground truth, the mean AMI of a step is {np.mean(scores):.3f}.")

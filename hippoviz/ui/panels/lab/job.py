"""Starting a study, and showing its progress and its results so far."""

from collections.abc import Callable
from typing import cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hippoviz.errors import InputError
from hippoviz.lab.race import Race
from hippoviz.lab.runner import Study
from hippoviz.lab.stability import Stability
from hippoviz.ui.lab.files import failures
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.lab.thumbnails import StyledClusters, clusters_of
from hippoviz.ui.panels.current_tab import current_tab
from hippoviz.ui.panels.widgets import attempt, error_box, error_slot, note

_REFRESH_SECONDS = 2
_MOST_TRIALS, _MOST_NODE_TRIALS = 500, 3_000_000
_FAILURES_SHOWN = 5
CHART = {"displayModeBar": False}
METHOD_NAMES = (
    "Paper mode is Hippocluster as published, and extended mode has our additions. RRWS "
    "(restrained random-walk similarity) and the K-algorithm are the paper's two rivals, rebuilt "
    "by us from their descriptions."
)


def check_load(trials: int, nodes: int) -> None:
    """One person's study must not keep a shared server busy for long."""
    if trials > _MOST_TRIALS or trials * nodes > _MOST_NODE_TRIALS:
        raise InputError(
            f"That is {trials:,} trials on up to {nodes:,} nodes. This page takes {_MOST_TRIALS} "
            f"trials, and {_MOST_NODE_TRIALS:,} trials × nodes; the command `hippoviz sweep` takes "
            "more."
        )


def new_job(study: Study, context: object = None) -> Job:
    """Start a study for this tab. It is cancelled soon after the tab closes."""
    return Job(study, current_tab().presence, context)


def explorer_clusters(job: Job) -> StyledClusters:
    """The clusters that the explorer had when it last had the job's graph open."""
    frame = current_tab().explorer({}).frame
    if frame.graph is cast(Race | Stability, job.runner.study).graph:
        job.context = clusters_of(frame)
    return cast(StyledClusters, job.context)


def controls_row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom")


def job_panel(
    name: str,
    label: str,
    make: Callable[[], Job],
    show: Callable[[Job], None],
    row: DeltaGenerator | None = None,
) -> None:
    """A button that starts the study, at the end of `row` if given, and the results so far."""
    jobs = current_tab().jobs
    job = jobs.get(name)
    with row or controls_row():
        if st.button(label, type="primary", disabled=bool(job and job.busy)):
            with attempt(name):
                jobs[name] = make()
                st.rerun()
        if job and job.busy:
            st.button("Cancel", on_click=job.cancel, help="Stop, and keep the results so far.")
    error_slot(name)
    if job:
        st.fragment(_results, run_every=_REFRESH_SECONDS if job.busy else None)(job, job.busy, show)


def _results(job: Job, was_busy: bool, show: Callable[[Job], None]) -> None:
    runner, study = job.runner, job.runner.study
    if was_busy and not job.busy:
        st.rerun()
    with st.container():
        if job.busy:
            st.progress(runner.progress, _status(job, study))
        elif runner.cancelled.is_set():
            note(f"Cancelled after {len(runner.done):,} of {study.size:,} trials.")
        failed = failures(runner)
        if failed:
            shown = " ".join(f"[{trial}] {why}" for trial, why in failed[:_FAILURES_SHOWN])
            error_box(f"Trials that failed: {len(failed):,}. The others are unaffected. {shown}")
    if runner.done:
        show(job)


def _status(job: Job, study: Study) -> str:
    if job.queued:
        return "Waiting: this server runs one study at a time."
    done = len(job.runner.done)
    return f"{done:,} of {study.size:,} trials done. You can leave this page meanwhile."

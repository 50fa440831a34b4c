"""A second run to compare with the main one. It has the same random numbers and the same edits."""

from hippoviz.learn.fitting import with_seed
from hippoviz.learn.settings import Options
from hippoviz.run.commands import RESTART, SET, Command
from hippoviz.run.state import Moment, needs_restart
from hippoviz.run.timeline import Timeline


class Fork:
    """A copy of the main timeline that was given one more command, at the moment `forked_at`."""

    def __init__(self, title: str, main: Timeline, forked_at: Moment, command: Command) -> None:
        self.title, self.forked_at, self.timeline = title, forked_at, main.copy()
        self.timeline.go_to(forked_at)
        self.timeline.apply(command)
        self.event = self.timeline.events[-1]
        self.follow(main)

    @classmethod
    def with_changes(cls, title: str, main: Timeline, changes: Options) -> "Fork":
        """Other settings from this batch on, or from batch 0 if they cannot change mid-run."""
        state = main.state
        # Equal batches keep the two runs on the same walks.
        changes = {"batch_size": state.learner.settings.batch_size, **changes}
        options = {**state.options, **changes}
        if main.moment.batch and not needs_restart(state.options, with_seed(options)):
            return cls(title, main, main.moment, Command.of(SET, **changes))
        return cls(title, main, Moment(0, 0), Command.of(RESTART, **options))

    @classmethod
    def from_scratch(cls, main: Timeline, event: int) -> "Fork":
        """A learner that begins afresh on the graph as one edit left it."""
        forked_at = Moment(main.events[event].batch, event + 1)
        return cls(
            f"From scratch at batch {forked_at.batch:,}", main, forked_at, Command.of(RESTART)
        )

    def follow(self, main: Timeline) -> None:
        """Go to the main run's batch. Later edits are copied, but not later changes of settings."""
        shared = [
            e for e in main.events[: self.forked_at.events] if e.batch <= self.forked_at.batch
        ]
        later = [event for event in main.events[len(shared) :] if event.command.is_edit]
        events = sorted([*shared, self.event, *later], key=lambda event: event.batch)
        self.timeline.adopt(events, main.moment.batch)

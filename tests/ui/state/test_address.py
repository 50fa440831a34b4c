import pytest

from hippoviz.ui.state.address import explorer_at, query_of


def test_a_query_gives_the_run_that_wrote_it():
    first = explorer_at({"graph": "caves", "size": "5", "mode": "extended"})
    first.configure(without=("vote", "hubs"), resolution=1.5, learning_rate=0.1)
    first.reseed()
    second = explorer_at(query_of(first))
    for explorer in (first, second):
        explorer.timeline.step(20)
    assert second.notice == ""
    assert second.frame.table.values.tolist() == first.frame.table.values.tolist()


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ({"graph": "<b>x</b>"}, "<b>x</b>"),
        ({"mu": "nan"}, "mu"),
        ({"n": "900000"}, "hippoviz cluster"),
        ({"n": "20"}, "community"),
        ({"k": "9999"}, "300 nodes"),
        ({"learning_rate": "fast"}, "learning_rate"),
        ({"threshold": "1"}, "prunes every weight"),
        ({"without": "vote,magic"}, "magic"),
    ],
)
def test_a_bad_value_is_reported_and_replaced_by_the_default(bad, cause):
    explorer = explorer_at({"seed": "7", **bad})
    assert cause in explorer.notice
    assert query_of(explorer) == query_of(explorer_at({"seed": "7"}))

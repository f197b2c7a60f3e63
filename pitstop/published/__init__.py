"""The methods of five papers, each in its paper's folder. `docs/methods.md` lists the departures."""

from pitstop.method import Method
from pitstop.published.krim_gvns import search
from pitstop.published.krim_thesis import (
    bin_slack,
    greedy,
    greedy_rejection,
    lexicographic,
    multistart,
    precedence,
    setups_batches,
    setups_dummies,
    tabu,
)
from pitstop.published.krimi_flow import flow_model, flow_search
from pitstop.published.nesello import exact
from pitstop.published.zhou import full_batch, position

METHODS: tuple[Method, ...] = (
    *greedy.METHODS,
    *bin_slack.METHODS,
    *search.METHODS,
    *full_batch.METHODS,
    *precedence.METHODS,
    *position.METHODS,
    *multistart.METHODS,
    *setups_batches.METHODS,
    *setups_dummies.METHODS,
    *exact.METHODS,
    *greedy_rejection.METHODS,
    *tabu.METHODS,
    *lexicographic.METHODS,
    *flow_search.METHODS,
    *flow_model.METHODS,
)

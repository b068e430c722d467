"""Which pieces go out, and for how long. Dask places them, moves them and runs them again."""

from __future__ import annotations

import pickle
import time
import uuid
from collections import deque
from contextlib import suppress
from functools import cached_property
from typing import Any

from distributed import Client, WorkerPlugin, as_completed, get_worker
from tqdm import tqdm

from .. import _native
from .._results import Results, _restore
from ._parquet import Dataset, Layout, Part

SHORTEST = 0.02


class Dealer:
    """Holds the work that is not out, and keeps some in reserve for workers that finish early."""

    def __init__(self, whole: _native.Piece, longest: float) -> None:
        self.whole = whole
        """Pieces that come back are merged into this."""
        self.longest = longest
        self.reserve: deque[_native.Piece] = deque()

    def deal(self, free: int, threads: int, elapsed: float) -> tuple[list[_native.Piece], float]:
        """Pieces for `free` of the `threads`, and the seconds that each may run."""
        pieces: list[_native.Piece] = []
        while len(pieces) < free:
            if not self.reserve:
                self.reserve.extend(self.whole.split(threads + 1))
            if not self.reserve:
                break
            pieces.append(self.reserve.popleft())
        # At the end of a job, workers may be idle for about this long.
        seconds = min(self.longest, max(SHORTEST, elapsed / 32))
        # While some are idle, pieces come back sooner to be split.
        return pieces, seconds / 4 if len(pieces) < free else seconds

    def share(self) -> float:
        return self.whole.share() + sum(piece.share() for piece in self.reserve)


class Plan(WorkerPlugin):
    """The ideal and the job. As a plugin, it reaches each worker once, also those that join."""

    def __init__(self, results: Results[Any], goal: str, *arguments: Any, seconds: float) -> None:
        if not isinstance(results, Results):
            kind = type(results).__name__
            raise TypeError(f"expected Results, such as ideal.components(), not {kind}")
        limit, sort, strategy, _ = results._arguments[-1]
        if limit is not None or sort or strategy != "auto":
            raise ValueError("a cluster takes no limit, no sort, and only the strategy 'auto'")
        if not seconds > 0:
            raise ValueError("seconds must be positive")
        self.name = f"monoslice-{uuid.uuid4().hex}"
        self.seconds = seconds
        # Vertices stay here, since they may be objects that a worker cannot make.
        numbers = tuple(range(len(results.variables)))
        recipe = (results._kind, results._ideal.given_sparse(), numbers, results._arguments)
        self.recipe = pickle.dumps((recipe, goal, arguments))
        self.layout: Layout | None = None

    @cached_property
    def job(self) -> _native.Job:
        recipe, goal, arguments = pickle.loads(self.recipe)
        job: _native.Job = getattr(_native.Job, goal)(_restore(*recipe)._enumeration, *arguments)
        return job

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "job"}


def run_piece(name: str, text: str, seconds: float) -> tuple[str, Part | None]:
    """The task of a worker. Two attempts may stop at different places, so only one may be used."""
    plan = get_worker().plugins[name]
    assert isinstance(plan, Plan)
    piece = plan.job.parse(text)
    if plan.layout is None:
        return plan.job.run(piece, seconds, None).text(), None
    rest, part = plan.layout.write(lambda write: plan.job.run(piece, seconds, write))
    return rest.text(), part


def drive(
    plan: Plan, client: Client, progress: bool, dataset: Dataset | None = None
) -> _native.Piece:
    """Do a job, and return the piece that holds its answer."""
    if not isinstance(client, Client):
        raise TypeError(f"expected a distributed.Client, not {type(client).__name__}")
    if client.asynchronous:
        raise ValueError("the client must not be asynchronous")
    whole = plan.job.whole()
    dealer = Dealer(whole, plan.seconds)
    plan.layout = dataset.layout if dataset else None
    shares: dict[Any, float] = {}
    returning = as_completed(loop=client.loop, with_results=True)
    form = "{elapsed} about {percentage:.1f}% |{bar}| {desc}"
    bar = tqdm(total=1, bar_format=form, disable=not progress, miniters=0, mininterval=0.5)
    start: float | None = None
    asked, threads = 0.0, 0
    try:
        client.register_plugin(plan, name=plan.name)
        while True:
            now = time.monotonic()
            if threads == 0 or now > asked + 1:
                threads, asked = sum(client.nthreads().values()), now
            # One piece waits for a cluster that has no workers yet.
            slots, elapsed = max(threads, 1), 0 if start is None else now - start
            pieces, seconds = dealer.deal(slots - len(shares), slots, elapsed)
            for piece in pieces:
                task = (run_piece, plan.name, piece.text(), seconds)
                future = client.submit(*task, pure=False, retries=2)
                shares[future] = piece.share()
                returning.add(future)
            found = f"{whole.found():,} found, " if whole.found() else ""
            bar.set_description_str(f"{found}{len(shares)} pieces out", refresh=False)
            bar.update(max(0, 1 - dealer.share() - sum(shares.values()) - bar.n))
            if not shares:
                return whole
            for future, result in returning.next_batch():
                # Dask gives a cancellation as a result, and raises other errors.
                if isinstance(result, BaseException):
                    raise result
                del shares[future]
                future.release()
                text, part = result
                whole.merge(plan.job.parse(text))
                if dataset and part:
                    dataset.accept(part)
            # The time in a queue for the first worker says nothing about the size of the job.
            start = start or time.monotonic()
    finally:
        bar.close()
        # If the cluster is gone, its own error says more than one from here.
        with suppress(Exception):
            client.cancel(list(shares))
            client.unregister_worker_plugin(plan.name)

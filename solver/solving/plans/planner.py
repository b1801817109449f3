"""The order in which the parts of the search for plans are used, and the time that each gets."""

import math
import time
from concurrent.futures import Executor, Future
from contextlib import suppress

import numpy as np

from solver.budget import Budget
from solver.errors import SolverError
from solver.model.layout import NOBODY
from solver.solving.plans.diving import Dive
from solver.solving.plans.market import Market
from solver.solving.plans.mixing import Mix, Mixer
from solver.solving.plans.relaxation import Relaxation
from solver.solving.plans.schedules import Scheduler
from solver.solving.plans.settings import Diving, Mixing, Planning, Pricing
from solver.solving.plans.settling import Settlement
from solver.solving.plans.timing import Timing
from solver.solving.search.board import Board


class Planner:
    def __init__(self, market: Market, board: Board, beside: Executor) -> None:
        """`beside` turns mixes into awards while the search for better ones goes on."""
        self._market, self._board, self._budget, self._beside = market, board, board.budget, beside
        self._random = np.random.default_rng(0)
        self._has_planned = False
        self._settling_seconds = 0.0
        """How long it last took to turn a mix into an award."""

    def run(self, most_tries: float = math.inf) -> bool:
        """Tries again and again until the time is over. False if none of that gave an award."""
        if not self._market.matrix.cost.any():
            return False
        relaxation = Relaxation(self._market)
        relaxation.improve(Pricing.AT_FIRST, self._share(Planning.FOR_THE_BOUND))
        self._board.offer(bound=relaxation.bound)
        tries = 0
        while self._budget.left() and tries < (most_tries if self._has_planned else Planning.TRIES):
            dive = Dive(relaxation, self._random, Diving.DARING if tries else 0)
            # If HiGHS cannot cope with the numbers of one mix, only that try is lost.
            with suppress(SolverError):
                self._try(dive, has_failed=tries > 0 and not self._has_planned)
            tries += 1
        return self._has_planned

    def _share(self, share: float) -> Budget:
        return Budget(self._budget.left(share), self._budget)

    def _try(self, dive: Dive, has_failed: bool) -> None:
        market, guide = self._market, dive.relaxation
        dive.by_the_relaxation(self._share(Planning.FOR_THE_DIVE))
        tiers = market.open_tiers(dive.gates.high)
        if not len(tiers.line) or not self._budget.left():
            return
        penalties = Mixing.PENALTY * guide.price_scales[market.binds_plans]
        mixer = Mixer(Scheduler(market, tiers), dive.gates.rows_of_the_mix(), penalties)
        prices, switches = guide.prices[market.binds_plans], mixer.scheduler.switches
        timing = Timing(mixer, prices, self._random, self._budget)
        likely = (switches == NOBODY) | (guide.average[switches] > Diving.LIKELY_ORDER)
        mix = timing.mixed_and_repaired(mixer.scheduler.offered & likely, prices)
        mix = mix and mixer.with_choices_made(mix, self._share(Planning.FOR_WHOLE_NUMBERS))
        # Without capacities an item can change its vendors freely, so that is left to settling.
        if mix and (market.has_capacities or has_failed):
            mix = dive.by_the_mix(mixer, timing, mix, self._share(Planning.FOR_THE_DIVE))
        if mix:
            self._improve(mixer, timing, mix)

    def _improve(self, mixer: Mixer, timing: Timing, mix: Mix) -> None:
        """The best mix so far is settled whenever the other thread is free, and at the end."""
        settling: Future[None] = self._beside.submit(self._settle, mixer, mix)
        best = settled = mix
        if self._board.best.x is None:
            # Timing would compete for the interpreter, and a first award matters more.
            settling.result()
        for best in timing.best_so_far(mix, self._share(Planning.FOR_TIMING)):
            spare = self._budget.left() - Planning.CAUTION * self._settling_seconds
            if spare < 0 and best is not settled:
                break
            if settling.done() and best is not settled:
                settling.result()
                settling, settled = self._beside.submit(self._settle, mixer, best), best
        if best is not settled:
            self._settle(mixer, best)
        settling.result()

    def _settle(self, mixer: Mixer, mix: Mix) -> None:
        if mix.value < self._board.best.value - Planning.HOPELESS:
            return
        started = time.monotonic()
        mix = mixer.undivided(mix, self._share(Planning.FOR_WHOLE_NUMBERS))
        found = Settlement(mixer, mix).award(self._budget)
        if found.x is not None:
            self._has_planned, self._settling_seconds = True, time.monotonic() - started
            self._board.offer(found)

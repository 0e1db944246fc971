"""Decode a linear-chain CRF for many sequences at once.

Sequences lie end to end in one (tokens, tags) array. Inside, they are packed by time step, longest
first, so that each step is one array operation and nothing is padded.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Integers = NDArray[np.intp]


class Packing:
    """Where each token of sequences with these (positive) lengths goes when packed."""

    def __init__(self, lengths: Integers) -> None:
        by_length = np.argsort(-lengths, kind="stable")
        self.firsts = np.cumsum(lengths) - lengths
        self.lasts = self.firsts + lengths - 1
        alive = np.cumsum(np.bincount(lengths)[:0:-1])[::-1]
        bounds = np.concatenate([[0], np.cumsum(alive)])
        self.steps = [slice(start, end) for start, end in pairwise(bounds.tolist())]
        time = np.repeat(np.arange(len(alive)), alive)
        #: For each packed position, the token's position end to end.
        self.source = self.firsts[by_length][np.arange(len(time)) - bounds[time]] + time
        self.place = np.empty_like(self.source)
        self.place[self.source] = np.arange(len(time))

    def mirror(self) -> Integers:
        """For each token, the one that is as far from the end as it is from the start."""
        ends = np.repeat(self.firsts + self.lasts, self.lasts - self.firsts + 1)
        return ends - np.arange(len(ends))


def _head(step: slice, other: slice) -> slice:
    """The part of a step whose sequences go on into the next, shorter step."""
    return slice(step.start, step.start + other.stop - other.start)


def _row_peaks(scores: Floats) -> Floats:
    """NumPy is several times slower at reducing short rows than at comparing long columns."""
    peaks: Floats = np.ascontiguousarray(scores.T).max(0)[:, None]
    return peaks


@dataclass(frozen=True)
class Crf:
    """Scores of starting with a tag, of moving [from, to], and of ending with a tag."""

    start: Floats
    moves: Floats
    end: Floats

    def viterbi(self, emissions: Floats, packing: Packing) -> Integers:
        """The best tag of each token."""
        # Tags first and sequences last: the maximum then runs over whole contiguous rows.
        best = np.ascontiguousarray(self._with_ends(emissions, packing).T)
        moves = self.moves.astype(best.dtype)
        for step, following in pairwise(packing.steps):
            best[:, following] += (best[:, None, _head(step, following)] + moves[..., None]).max(0)
        tags = np.zeros(len(emissions), dtype=np.intp)
        lasts = packing.place[packing.lasts]
        tags[lasts] = best[:, lasts].argmax(0)
        for following, step in pairwise(reversed(packing.steps)):
            head = _head(step, following)
            tags[head] = (best[:, head] + moves[:, tags[following]]).argmax(0)
        return tags[packing.place]

    def marginals(self, emissions: Floats, packing: Packing) -> Floats:
        """The probability of each tag at each token, by the scaled forward-backward algorithm."""
        scores = self._with_ends(emissions, packing)
        # Double precision keeps BLAS's rounding, which varies with the batch, out of the result.
        weights = np.exp(scores - _row_peaks(scores)).astype(np.float64)
        moves = np.exp(self.moves.astype(np.float64))
        ones = np.ones((len(moves), 1))
        forward, backward = weights.copy(), np.ones_like(weights)
        for step, following in pairwise(packing.steps):
            reached = forward[_head(step, following)] @ moves
            forward[following] *= reached / (reached @ ones)
        for following, step in pairwise(reversed(packing.steps)):
            reached = (backward[following] * weights[following]) @ moves.T
            backward[_head(step, following)] = reached / (reached @ ones)
        forward *= backward
        forward /= forward @ ones
        return forward.take(packing.place, axis=0)

    def best_paths(self, emissions: Floats, limit: int) -> Iterator[tuple[Integers, float]]:
        """Up to `limit` tag sequences for one sequence, best first, each with its probability.

        Each next path keeps the end of an earlier one, turns off to another tag, and goes back
        from there as Viterbi would, so it costs little until it is asked for.
        """
        scores = self._with_ends(emissions, Packing(np.array([len(emissions)]))).astype(np.float64)
        best, origins = scores.copy(), []
        for time in range(1, len(best)):
            reached = best[time - 1] + self.moves.T
            origins.append(reached.argmax(1).tolist())
            best[time] += reached.max(1)
        total = self._log_total(scores)
        waiting = sorted((-score, [tag]) for tag, score in enumerate(best[-1].tolist()))
        for left in range(limit, 0, -1):
            if not waiting:
                return
            cost, ending = heappop(waiting)
            turn, backwards = len(best) - len(ending), ending[::-1]
            for origin in reversed(origins[:turn]):
                backwards.append(origin[backwards[-1]])
            path = backwards[::-1]
            yield np.array(path), math.exp(-cost - total)
            for loss, time, tag in self._turns(best, path[: turn + 1], left):
                heappush(waiting, (cost + loss, [tag, *path[time + 1 :]]))

    def _turns(self, best: Floats, path: list[int], limit: int) -> list[tuple[float, int, int]]:
        """The cheapest (loss, time, tag) at which to leave a path before its last token."""
        times = np.arange(len(path) - 1)
        reached = best[times] + self.moves.T[path[1:]]
        losses = reached[times, path[:-1]][:, None] - reached
        losses[times, path[:-1]] = np.inf
        flat = losses.ravel()
        places = np.argpartition(flat, limit)[:limit] if len(flat) > limit else np.arange(len(flat))
        return [
            (loss, *divmod(place, len(self.moves)))
            for loss, place in zip(flat[places].tolist(), places.tolist(), strict=True)
            if loss < math.inf
        ]

    def _log_total(self, scores: Floats) -> float:
        """The logarithm of the summed weight of all paths."""
        tops = scores.max(1, keepdims=True)
        weights, moves = np.exp(scores - tops), np.exp(self.moves)
        forward, total = weights[0], float(tops.sum())
        for row in weights[1:]:
            total += math.log(size := forward.sum())
            forward = forward @ moves * (row / size)
        return total + math.log(forward.sum())

    def _with_ends(self, emissions: Floats, packing: Packing) -> Floats:
        """Packed emissions, with the start and end scores added to each first and last token."""
        packed = emissions.take(packing.source, axis=0)
        packed[packing.steps[0]] += self.start
        packed[packing.place[packing.lasts]] += self.end
        return packed

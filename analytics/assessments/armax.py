"""An ARMAX model, A(q) y = Σ B(q) u + offset + C(q) e, fitted by minimising its one-step prediction errors.

Data come as segments, which need not follow one another. Each has a row a sample: the output, then each input.
An input acts after one sample. Errors before a segment are taken as zero.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from analytics.assessments.stepwise import Steps
from analytics.spectrum import Values

_MOST_ITERATIONS = 30
_MOST_HALVINGS = 8
_MOST_PASSES = 5
_CONVERGED = 1e-5  # the share by which an iteration must lower the squared errors
_LARGEST_ROOT = 0.99  # of C: beyond 1 the predictor is unstable
_RIDGE = 1e-13  # just above rounding, so that an input which is constant, or the copy of another, does no harm


@dataclass(frozen=True, eq=False)
class Armax:
    orders: tuple[int, ...]
    """Of A, then of each input's B."""
    weights: Values
    """Of the past values of the output and of each input, latest first, and lastly the offset."""
    c: Values
    """From its leading 1."""

    @property
    def a(self) -> Values:
        return np.concatenate([[1], -self.weights[: self.orders[0]]])

    @property
    def b(self) -> list[Values]:
        return np.split(self.weights, np.cumsum(self.orders))[1:-1]

    def errors(self, segment: Values) -> Values:
        """One for each sample that has all of its past in the segment."""
        return _errors([_table(segment, self.orders)], self.weights, self.c)[0]


def fit_armax(segments: Sequence[Values], output_order: int, noise_order: int, most_input_order: int) -> Steps[Armax]:
    """Each input's order is chosen by minimum description length, under the C of the model that has them all."""
    most = (output_order, *[most_input_order] * (segments[0].shape[1] - 1))
    tables = [_table(segment, most) for segment in segments]
    yield
    _, c = yield from _minimise(tables, np.concatenate([[1], np.zeros(noise_order)]))
    orders = yield from _shortest_description(_whitened(tables, c), most)
    weights, c = yield from _minimise([_table(segment, orders) for segment in segments], c)
    return Armax(orders, weights, c)


def _table(segment: Values, orders: Sequence[int]) -> Values:
    """A column for each weight, and then the output that they predict."""
    first = max(orders)
    past = [segment[first - lag : -lag, column] for column, order in enumerate(orders) for lag in range(1, order + 1)]
    return np.column_stack([*past, np.ones(len(segment) - first), segment[first:, 0]])


def _whitened(tables: Sequence[Values], c: Values) -> Values:
    return np.vstack([scipy.signal.lfilter([1.0], c, table, axis=0) for table in tables])


def _errors(tables: Sequence[Values], weights: Values, c: Values) -> list[Values]:
    return [np.asarray(scipy.signal.lfilter([1.0], c, table[:, -1] - table[:, :-1] @ weights)) for table in tables]


def _solve(products: Values) -> Values:
    """Least squares, from the products of a table's columns with one another."""
    normal = products[:-1, :-1]
    return np.asarray(np.linalg.solve(normal + _RIDGE * normal.max() * np.eye(len(normal)), products[:-1, -1]), float)


def _minimise(tables: Sequence[Values], c: Values) -> Steps[tuple[Values, Values]]:
    """Gauss-Newton steps in C. For any one C the best weights follow by least squares."""
    whitened, weights, loss = _under(tables, c)
    for _ in range(_MOST_ITERATIONS if len(c) > 1 else 0):
        yield
        step = _step(tables, whitened, weights, c)
        for halving in range(_MOST_HALVINGS):
            yield
            tried = c + step / 2**halving
            if np.abs(np.roots(tried)).max() <= _LARGEST_ROOT and (found := _under(tables, tried))[2] < loss:
                break
        else:
            break
        before, c, (whitened, weights, loss) = loss, tried, found
        if loss > (1 - _CONVERGED) * before:
            break
    yield
    return weights, c


def _under(tables: Sequence[Values], c: Values) -> tuple[Values, Values, float]:
    """The whitened table, the best weights and their squared errors."""
    whitened = _whitened(tables, c)
    weights = _solve(whitened.T @ whitened)
    return whitened, weights, float(np.sum((whitened[:, -1] - whitened[:, :-1] @ weights) ** 2))


def _step(tables: Sequence[Values], whitened: Values, weights: Values, c: Values) -> Values:
    errors = _errors(tables, weights, c)
    past = [np.column_stack([np.pad(part, (lag, 0))[:-lag] for lag in range(1, len(c))]) for part in errors]
    gradients = np.column_stack([_whitened(past, c), whitened[:, :-1], np.concatenate(errors)])
    return np.concatenate([[0], _solve(gradients.T @ gradients)[: len(c) - 1]])


def _shortest_description(whitened: Values, most: tuple[int, ...]) -> Steps[tuple[int, ...]]:
    """One input at a time, until none changes. Trying every combination would take 4⁹ fits for nine inputs."""
    products, samples = whitened.T @ whitened, len(whitened)

    def length(orders: Sequence[int]) -> float:
        kept = _kept(orders, most)
        weights = np.zeros(len(kept))
        weights[kept] = np.append(-_solve(products[np.ix_(kept, kept)]), 1)
        loss = max(float(np.sum((whitened @ weights) ** 2)), np.finfo(float).tiny)
        return samples * math.log(loss) + sum(orders) * math.log(samples)

    orders = most
    for _ in range(_MOST_PASSES):
        before = orders
        for column in range(1, len(most)):
            yield
            choices = ((*orders[:column], order, *orders[column + 1 :]) for order in range(1, most[column] + 1))
            orders = min(choices, key=length)
        if orders == before:
            break
    return orders


def _kept(orders: Sequence[int], most: Sequence[int]) -> NDArray[np.bool_]:
    """Which columns of the largest model's table a smaller model has."""
    lags = [lag < order for order, highest in zip(orders, most, strict=True) for lag in range(highest)]
    return np.array([*lags, True, True])

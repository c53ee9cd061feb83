"""Linear algebra in floats: NumPy when the matrix is small, sparse SciPy when it is large."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

DENSE = 150  # rows and columns together, up to which dense is quicker
RANK_TOLERANCE = 1e-9  # singular values below this, in a matrix with entries near 1, are zero
NOISE = 1e-13  # what the data's last few bits could be wrong by


class Entries(NamedTuple):
    """A matrix as the positions and values of its non-zero entries, each position once."""

    rows: Array
    columns: Array
    values: Array
    shape: tuple[int, int]

    @property
    def transposed(self) -> Entries:
        return Entries(self.columns, self.rows, self.values, self.shape[::-1])

    def keeping(self, wanted: Array) -> Entries:
        """The columns that are marked True."""
        kept = wanted[self.columns]
        columns = (np.cumsum(wanted) - 1)[self.columns[kept]]
        shape = (self.shape[0], int(wanted.sum()))
        return Entries(self.rows[kept], columns, self.values[kept], shape)

    def dense(self) -> Array:
        matrix = np.zeros(self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def sparse(self) -> Any:
        from scipy.sparse import csc_array

        places = (self.rows.astype(np.int32), self.columns.astype(np.int32))
        return csc_array((self.values, places), shape=self.shape)


def bordered(corner: Entries, border: Entries) -> Entries:
    """The square matrix that has `border` below `corner` and its transpose beside it."""
    below = border.rows + border.shape[1]
    return Entries(
        np.concatenate([corner.rows, below, border.columns]),
        np.concatenate([corner.columns, border.columns, below]),
        np.concatenate([corner.values, border.values, border.values]),
        (sum(border.shape), sum(border.shape)),
    )


@lru_cache(maxsize=16)
def probes(rows: int, columns: int) -> Array:
    """Fixed vectors with no pattern that a structure could share."""
    return np.random.default_rng(0).standard_normal((rows, columns))


def solve_floats(matrix: Entries, right: Array) -> Array:
    """Solve a square system, and set to zero whatever is no larger than its own round-off.

    Round-off is judged for each unknown apart, by disturbing every equation in its last digits,
    so a small true force beside a large one survives.
    """
    if matrix.shape[0] <= DENSE:
        full = matrix.dense()
        solve = np.linalg.inv(full).dot
    else:
        from scipy.sparse.linalg import splu

        full = matrix.sparse()
        solve = splu(full).solve
    x = solve(right)
    x += solve(right - full.dot(x))
    correction = solve(right - full.dot(x))
    x += correction
    sizes = abs(x)
    terms = NOISE * (abs(full).dot(sizes) + abs(right))
    noise = np.maximum.reduce(abs(solve(probes(len(x), 3) * terms[:, None])), axis=1)
    x[sizes <= noise + 10 * abs(correction)] = 0.0  # not one digit has settled
    return x


def left_null_space(matrix: Entries, enough: int | None = None) -> Array:
    """Orthonormal rows y with y @ matrix = 0: all of them, or at least `enough` if there are."""
    height, width = matrix.shape
    if height == 0 or width == 0:
        return np.eye(min(height, enough or height), height)
    if height + width <= DENSE:
        dense = matrix.dense()
        if height <= width and np.linalg.svd(dense, compute_uv=False)[-1] > RANK_TOLERANCE:
            return dense[:0, :height]  # the usual case, which needs no vectors
        return _annihilated(np.eye(height), dense)
    from scipy.sparse.linalg import splu

    # Inverse iteration on [[εI, Bᵀ], [B, -εI]] finds what B Bᵀ would, without squaring the error.
    index = np.arange(height + width)
    shift = np.where(index < width, 1.0, -1.0) * RANK_TOLERANCE / 100
    solve = splu(bordered(Entries(index, index, shift, (0, 0)), matrix).sparse()).solve
    transposed = matrix.transposed.sparse()
    count = min(enough or max(height - width, 0) + 4, height)
    while True:
        trial = probes.__wrapped__(height, count)
        for _ in range(3):
            trial = np.linalg.qr(solve(np.vstack([np.zeros((width, count)), trial]))[width:])[0]
        found = _annihilated(trial.T, (transposed @ trial).T)
        if len(found) < count or count == height or enough:
            return found
        count = min(4 * count, height)


def without_direction(matrix: Array, direction: Array) -> Array:
    """Each column less its part along a direction."""
    return matrix - np.outer(direction, direction @ matrix) / (direction @ direction)


def _annihilated(basis: Array, image: Array) -> Array:
    """The combinations of the rows of `basis` whose rows of `image` sum to nothing."""
    left, sizes, _ = np.linalg.svd(image, full_matrices=image.shape[0] > image.shape[1])
    return left[:, np.count_nonzero(sizes > RANK_TOLERANCE) :].T @ basis

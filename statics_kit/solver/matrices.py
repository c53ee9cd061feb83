"""B, F, e0 and p as floats, scaled to suit any units, and their linear algebra."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .system import State, System, Undetermined

if TYPE_CHECKING:
    from scipy.sparse import csc_array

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
        """Return only the columns that are marked True."""
        kept = wanted[self.columns]
        columns = (np.cumsum(wanted) - 1)[self.columns[kept]]
        shape = (self.shape[0], int(wanted.sum()))
        return Entries(self.rows[kept], columns, self.values[kept], shape)

    def dense(self) -> Array:
        matrix = np.zeros(self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def sparse(self) -> csc_array:
        from scipy.sparse import csc_array

        places = (self.rows.astype(np.int32), self.columns.astype(np.int32))
        return csc_array((self.values, places), shape=self.shape)


def bordered(corner: Entries, border: Entries) -> Entries:
    """Return the square matrix that has `border` below `corner`, and its transpose beside it."""
    below = border.rows + border.shape[1]
    return Entries(
        np.concatenate([corner.rows, below, border.columns]),
        np.concatenate([corner.columns, border.columns, below]),
        np.concatenate([corner.values, border.values, border.values]),
        (sum(border.shape), sum(border.shape)),
    )


@lru_cache(maxsize=16)
def patternless_vectors(rows: int, columns: int) -> Array:
    """Return fixed vectors, one to a column, with no pattern that a structure could share."""
    return np.random.default_rng(0).standard_normal((rows, columns))


def _suits_sparse(size: int) -> bool:
    """Say whether to use SciPy's sparse methods: only for a large matrix, and if it is installed.

    NumPy's dense ones give the same answers, more slowly. A browser has only those.
    """
    if size <= DENSE:
        return False
    try:
        import scipy.sparse.linalg  # noqa: F401
    except ImportError:
        return False
    return True


def solve_floats(matrix: Entries, right: Array) -> Array:
    """Solve a square system, and set to zero whatever is no larger than its own round-off.

    Round-off is judged for each unknown apart, by disturbing every equation in its last digits,
    so a small true force beside a large one survives.
    """
    if _suits_sparse(matrix.shape[0]):
        from scipy.sparse.linalg import splu

        full = matrix.sparse()
        solve = splu(full).solve
    else:
        full = matrix.dense()
        solve = np.linalg.inv(full).dot
    x = solve(right)
    x += solve(right - full.dot(x))
    correction = solve(right - full.dot(x))
    x += correction
    sizes = abs(x)
    terms = NOISE * (abs(full).dot(sizes) + abs(right))
    noise = np.maximum.reduce(abs(solve(patternless_vectors(len(x), 3) * terms[:, None])), axis=1)
    x[sizes <= noise + 10 * abs(correction)] = 0.0  # not one digit has settled
    return x


def left_null_space(matrix: Entries, enough: int | None = None) -> Array:
    """Return orthonormal rows y with y @ matrix = 0: all of them, or at least `enough` if given."""
    height, width = matrix.shape
    if height == 0 or width == 0:
        return np.eye(min(height, enough or height), height)
    if not _suits_sparse(height + width):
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
        trial = patternless_vectors.__wrapped__(height, count)
        for _ in range(3):
            trial = np.linalg.qr(solve(np.vstack([np.zeros((width, count)), trial]))[width:])[0]
        found = _annihilated(trial.T, (transposed @ trial).T)
        if len(found) < count or count == height or enough:
            return found
        count = min(4 * count, height)


def without_direction(matrix: Array, direction: Array) -> Array:
    """Subtract from each column of a matrix its part along a direction."""
    return matrix - np.outer(direction, direction @ matrix) / (direction @ direction)


def _annihilated(basis: Array, image: Array) -> Array:
    """Return the combinations of the rows of `basis` whose rows of `image` sum to nothing."""
    left, sizes, _ = np.linalg.svd(image, full_matrices=image.shape[0] > image.shape[1])
    return left[:, np.count_nonzero(sizes > RANK_TOLERANCE) :].T @ basis


def _entries(triples: list[tuple[int, int, float]], shape: tuple[int, int]) -> Entries:
    table = np.fromiter(chain.from_iterable(triples), float, 3 * len(triples))
    return Entries(table[0::3].astype(int), table[1::3].astype(int), table[2::3], shape)


class Matrices:
    """A system in floats. Methods take the forces to leave `out`: slack ones, or redundants.

    Row i of B is scaled by `row[i]` and column j by `arm[j]`, and F and e0 by `typical`, so that
    every entry is near 1. F is a list of (row, column, value).
    """

    def __init__(self, system: System) -> None:
        self.system = system
        approx, forces = system.approx, system.forces
        # A moment is measured as a force at arm `size`, and a rotation as the displacement there.
        row = [1 / system.size if dof.rotational else 1.0 for dof in system.dofs]
        arm = [system.size if force.rotational else 1.0 for force in forces]
        triples, own, initial = [], [], []
        for j, (force, a) in enumerate(zip(forces, arm, strict=True)):
            for i, entry in force.column.items():
                triples.append((i, j, approx(entry) * row[i] * a))
            own.append(None if force.flexibility is None else approx(force.flexibility) * a * a)
            initial.append(approx(force.initial_deformation) * a)
        self.B = _entries(triples, (len(row), len(arm)))
        # Flexibilities are measured by their geometric mean. One that was left out is given that.
        logs = [math.log(abs(flexibility)) for flexibility in own if flexibility]
        self.typical = typical = math.exp(sum(logs) / len(logs)) if logs else 1.0
        self.rigid = [j for j, flexibility in enumerate(own) if flexibility == 0]
        self.F = [(j, j, 1.0 if f is None else f / typical) for j, f in enumerate(own) if f != 0]
        for (i, j), entry in system.coupling.items():
            value = approx(entry) * arm[i] * arm[j] / typical
            self.F += [(i, j, value), (j, i, value)]
        self.initial_deformation = [deformation / typical for deformation in initial]
        self.loads = [approx(system.loads.get(i, 0)) * scale for i, scale in enumerate(row)]
        self.row, self.arm = np.array(row), np.array(arm)

    def _acting(self, out: Collection[int]) -> Array:
        acting = np.ones(len(self.arm), bool)
        acting[list(out)] = False
        return acting

    def mechanisms(self, out: Collection[int] = (), enough: int | None = None) -> Array:
        """Return the motions that deform nothing, one to a row: the null space of Bᵀ."""
        B = self.B.keeping(self._acting(out)) if out else self.B
        modes = left_null_space(B, enough)
        return _without_noise(modes) * self.row if len(modes) else modes

    def openings(self, modes: Array, one_way: Sequence[int]) -> Array:
        """Return how much each motion (a row) adds to the clearance of each force (a column)."""
        B, stretches = self.B, np.zeros((len(self.arm), len(modes)))
        np.add.at(stretches, B.columns, B.values[:, None] * (modes / self.row).T[B.rows])
        return stretches[list(one_way)].T * [-self.system.forces[j].sense for j in one_way]

    def denoised(self, motion: Array) -> list[float]:
        """Return a motion with its round-off set to zero."""
        return (_without_noise(motion / self.row) * self.row).tolist()

    def smallest_singular_value(self, out: Collection[int]) -> float:
        """Return B's least singular value: how far a small system is from being a mechanism."""
        B = self.B.keeping(self._acting(out)).dense()
        return float(np.linalg.svd(B, compute_uv=False)[-1]) if B.shape[1] >= len(B) else 0.0

    def locked(self, out: Collection[int] = ()) -> Array | None:
        """Return forces in rigid parts alone that balance each other, or None if none can."""
        rigid = [j for j in self.rigid if j not in out]
        touched = list(chain(*(self.system.forces[j].column for j in rigid)))
        if len(set(touched)) == len(touched):  # no two of them act on one degree of freedom
            return None
        found = left_null_space(self.B.keeping(~self._acting(rigid)).transposed, enough=1)
        if not len(found):
            return None
        forces = np.zeros(len(self.arm))
        forces[rigid] = _without_noise(found)[0]
        return forces

    def redundant(self) -> list[int]:
        """Return the forces of a stable system that equilibrium alone does not fix."""
        count = len(self.arm)
        identity = [(j, j, 1.0) for j in range(count)]
        right = np.concatenate([patternless_vectors(count, 1)[:, 0], np.zeros(len(self.row))])
        self_stress = solve_floats(bordered(_entries(identity, (0, 0)), self.B), right)[:count]
        return np.flatnonzero(abs(self_stress) > 1e-9).tolist()

    @cached_property
    def _equations(self) -> Entries:
        return bordered(_entries(self.F, (0, 0)), self.B)

    def solve(self, out: Collection[int] = ()) -> State:
        """Solve F f − Bᵀu = −e0 and B f = p together.

        A force left out is zero, and its equation gains a new unknown in its place: how far the
        cut has opened. So the same solve gives every clearance.
        """
        count = len(self.arm)
        matrix = self._equations
        if out:
            cut = np.array(sorted(out))
            kept = np.append(self._acting(out), np.ones(len(self.row), bool))[matrix.columns]
            matrix = Entries(
                np.concatenate([matrix.rows[kept], cut]),
                np.concatenate([matrix.columns[kept], cut]),
                np.concatenate([matrix.values[kept], -np.ones(len(cut))]),
                matrix.shape,
            )
        try:
            x = solve_floats(matrix, np.array([-e for e in self.initial_deformation] + self.loads))
        except (np.linalg.LinAlgError, RuntimeError):
            raise Undetermined("precision", []) from None
        forces = (x[:count] * self.arm).tolist()
        openings = (x[:count] * self.typical / self.arm).tolist()
        slack = {}
        for j in sorted(out):
            slack[j] = (self.system.forces[j].sense or 1) * openings[j]
            forces[j] = 0.0
        return State(forces, (0.0 - x[count:] * self.row * self.typical).tolist(), slack)


def _without_noise(vectors: Array) -> Array:
    """Set to zero each entry that is tiny beside the largest in its row."""
    return np.where(abs(vectors) > 1e-8 * abs(vectors).max(axis=-1, keepdims=True), vectors, 0.0)

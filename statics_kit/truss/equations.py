"""The equilibrium of a truss's joints, and the ways in which a frame can move."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, product
from typing import TYPE_CHECKING

import numpy as np

from ..errors import listing
from ..solver.equilibrium import RESOLVING, UNIT_VECTORS, ForceOnBody, TableRow, Vector, in_space
from ..solver.matrices import Array

if TYPE_CHECKING:
    from .framework import Framework


def forces_at_joints(model: Framework) -> list[ForceOnBody]:
    """Return the pull of each bar on its two joints, then the reactions, then the loads."""
    points = {joint: in_space(point) for joint, point in model.points.items()}
    meeting: dict[str, list[ForceOnBody]] = {joint: [] for joint in points}
    for j, bar in enumerate(model.bars):
        (first, second), (x, y, z) = bar.ends, in_space(model.directions[j])
        meeting[first].append(ForceOnBody(first, points[first], (x, y, z), j, second))
        meeting[second].append(ForceOnBody(second, points[second], (-x, -y, -z), j, first))
    for j, (joint, _, direction, _) in enumerate(model.joint_restraints, len(model.bars)):
        meeting[joint].append(ForceOnBody(joint, points[joint], in_space(direction), j))
    forces = list(chain.from_iterable(meeting.values()))
    for joint, load in model.applied.items():
        for size, axis in zip(load, UNIT_VECTORS, strict=False):
            if size != 0:
                forces.append(ForceOnBody(joint, points[joint], axis, size=size))
    return forces


def joint_rows(joints: Iterable[str], dimensions: int) -> list[TableRow]:
    """Return an equation along each axis at each of some joints."""
    pairs = product(joints, RESOLVING[:dimensions])
    return [TableRow(joint, (joint,), direction) for joint, direction in pairs]


def rigid_motions(model: Framework) -> Array:
    """Orthonormal rows that span the ways a frame can move as one body."""
    approx = model.unit_system.approx
    points = np.array([list(map(approx, point)) for point in model.points.values()])
    points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    axes = np.eye(model.dimensions)
    motions = [np.tile(axis, len(points)) for axis in axes]
    for i in range(model.dimensions):
        for k in range(i):
            motions.append(
                (np.outer(points[:, i], axes[k]) - np.outer(points[:, k], axes[i])).ravel()
            )
    _, sizes, rows = np.linalg.svd(np.array(motions), full_matrices=False)
    return np.asarray(rows[sizes > 1e-9])


def inner_motion(model: Framework, modes: Array) -> list[float]:
    """A way for a free-standing frame to change shape, seen from its first bar."""
    rigid = rigid_motions(model)
    push = np.sqrt(np.arange(2, modes.shape[1] + 2)) % 1
    motion = (modes @ push) @ modes
    size, joints = model.dimensions, list(model.points)
    still = [size * joints.index(end) + axis for end in model.bars[0].ends for axis in range(size)]
    motion -= (rigid @ motion) @ rigid
    motion -= np.linalg.lstsq(rigid[:, still].T, motion[still], rcond=1e-9)[0] @ rigid
    return list(np.where(abs(motion) > 1e-8 * abs(motion).max(), motion, 0.0).tolist())


def by_joint(model: Framework, values: list[float]) -> dict[str, Vector]:
    """Group one value for each axis at each joint into a vector for each joint."""
    size = model.dimensions
    return {joint: tuple(values[size * i : size * (i + 1)]) for i, joint in enumerate(model.points)}


def moving_joints(model: Framework, motion: list[float]) -> str:
    """Say which joints move in a mechanism."""
    moving = [joint for joint, u in by_joint(model, motion).items() if any(u)]
    noun = "joints" if len(moving) > 1 else "joint"
    return f"{noun} {listing(moving)} can move without stretching any bar"

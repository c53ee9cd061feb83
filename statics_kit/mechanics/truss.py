"""A truss as a system: a freedom along each axis at each joint."""

from __future__ import annotations

import numpy as np

from ..models.truss import AXES, TrussModel
from .linear import Array
from .system import Force, Freedom, System


def truss_system(model: TrussModel) -> System:
    size = model.dimensions
    first = {joint: size * i for i, joint in enumerate(model.points)}
    forces = []
    for bar, direction in zip(model.members, model.directions, strict=True):
        start, end = first[bar.part.ends[0]], first[bar.part.ends[1]]
        column = {}
        for axis, cosine in enumerate(direction):
            if cosine != 0:
                column[start + axis], column[end + axis] = -cosine, cosine
        forces.append(
            Force(("force", bar.name), column, bar.flexibility, bar.initial_deformation, bar.sense)
        )
    for joint, axis_name, direction, moved in model.holds:
        column = {
            first[joint] + axis: -cosine for axis, cosine in enumerate(direction) if cosine != 0
        }
        forces.append(Force(("reaction", joint + axis_name), column, initial_deformation=-moved))
    return System(
        [Freedom((axis, joint)) for joint in model.points for axis in AXES[:size]],
        forces,
        {
            first[j] + axis: part
            for j, load in model.applied.items()
            for axis, part in enumerate(load)
        },
        exact=model.measures.exact,
        approx=model.measures.approx,
    )


def coordinates(model: TrussModel) -> Array:
    approx = model.measures.approx
    return np.array([[approx(x) for x in point] for point in model.points.values()])


def rigid_motions(model: TrussModel) -> Array:
    """Orthonormal rows that span the ways a frame can move as one body."""
    points = coordinates(model)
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


def inner_motion(model: TrussModel, modes: Array) -> list[float]:
    """A way for a free-standing frame to change shape, seen from its first bar."""
    rigid = rigid_motions(model)
    push = np.sqrt(np.arange(2, modes.shape[1] + 2)) % 1
    motion = (modes @ push) @ modes
    size, joints = model.dimensions, list(model.points)
    still = [size * joints.index(end) + axis for end in model.bars[0].ends for axis in range(size)]
    motion -= (rigid @ motion) @ rigid
    motion -= np.linalg.lstsq(rigid[:, still].T, motion[still], rcond=1e-9)[0] @ rigid
    return list(np.where(abs(motion) > 1e-8 * abs(motion).max(), motion, 0.0).tolist())

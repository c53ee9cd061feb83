"""A truss as a system: a freedom along each axis at each joint."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..errors import listing
from ..solver.equilibrium import AXES, Vector
from ..solver.matrices import Array
from ..solver.system import DegreeOfFreedom, Force, System

if TYPE_CHECKING:
    from .framework import Framework


def truss_system(model: Framework) -> System:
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
    for joint, axis_name, direction, moved in model.joint_restraints:
        column = {
            first[joint] + axis: -cosine for axis, cosine in enumerate(direction) if cosine != 0
        }
        forces.append(Force(("reaction", joint + axis_name), column, initial_deformation=-moved))
    return System(
        [DegreeOfFreedom((axis, joint)) for joint in model.points for axis in AXES[:size]],
        forces,
        {
            first[j] + axis: part
            for j, load in model.applied.items()
            for axis, part in enumerate(load)
        },
        is_symbolic=model.unit_system.is_symbolic,
        approx=model.unit_system.approx,
    )


def coordinates(model: Framework) -> Array:
    approx = model.unit_system.approx
    return np.array([[approx(x) for x in point] for point in model.points.values()])


def rigid_motions(model: Framework) -> Array:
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
    size = model.dimensions
    return {joint: tuple(values[size * i : size * (i + 1)]) for i, joint in enumerate(model.points)}


def moving_joints(model: Framework, motion: list[float]) -> str:
    moving = [joint for joint, u in by_joint(model, motion).items() if any(u)]
    noun = "joints" if len(moving) > 1 else "joint"
    return f"{noun} {listing(moving)} can move without stretching any bar"

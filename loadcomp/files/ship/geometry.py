"""Reading a ship's geometry: hull, compartment shapes, openings, deck edge and side profile.

The small tables are checked at once. A mesh is made, and checked, only when a calculation first needs it.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from graphlib import CycleError, TopologicalSorter
from pathlib import PureWindowsPath

import numpy as np

from loadcomp.errors import InputError
from loadcomp.files.reading.table import Table
from loadcomp.files.ship.folder import ShipFolder, points_m, refuse_where
from loadcomp.geometry.mesh import Mesh, closed_mesh
from loadcomp.geometry.offsets import mesh_from_offsets
from loadcomp.geometry.stl import parse_stl
from loadcomp.ship.conventions import Axes
from loadcomp.ship.geometry import Opening, ShipGeometry, SpacePlan
from loadcomp.ship.particulars import Particulars
from loadcomp.units import Floats

OPENING_KINDS = ("unprotected", "weathertight")
_OFFSETS = ("x_m", "z_m", "half_breadth_m")


def read_geometry(folder: ShipFolder, compartments: Table | None) -> ShipGeometry:
    """`compartments` is her compartments.csv."""
    own = folder.particulars
    assert own.geometry is not None
    ids = {each.casefold(): each for each in compartments.texts("id")} if compartments else {}
    shapes = _shapes(folder.table("shapes", ("shape", "y_m", "z_m"), ("x_m",)), own.lbp_m, ids)
    openings = folder.table("openings", ("name", "x_m", "y_m", "z_m"), ("kind", "compartment"))
    deck_edge = folder.table("deck_edge", ("x_m", "y_m", "z_m"))
    profile = folder.table("profile", ("part", "x_m", "z_m"))
    return ShipGeometry(
        own.lbp_m,
        _hull(folder, own.geometry.hull),
        _plans(compartments, folder, shapes, ids) if compartments else {},
        shapes,
        _openings(openings, own, ids) if openings else (),
        points_m(deck_edge, own) if deck_edge else None,
        _superstructure(profile, own) if profile else (),
    )


def _hull(folder: ShipFolder, name: str) -> Callable[[], Mesh]:
    source = str(folder.path / name)
    if not (_is_in_folder(folder, name) and name.endswith((".stl", ".STL", ".csv"))):
        raise InputError(
            f"{folder.path / 'ship.toml'}: the hull, {name}, is not an .stl or .csv file in the ship's folder. "
            "Add the file, or correct its name."
        )
    if name.endswith(".csv"):
        table = folder.table(name.removesuffix(".csv"), _OFFSETS)
        if table is None:
            raise InputError(f"{source}: no offsets were found. Fill it in, and keep it beside ship.toml.")
        x_m, z_m, half_breadth_m = map(table.numbers, _OFFSETS)
        refuse_where(table, half_breadth_m < 0, "half_breadth_m is negative. Give one side's offsets.")
        make = partial(_offsets_mesh, source, (x_m, z_m, half_breadth_m))
    else:
        make = partial(_stl_mesh, source, folder.binary(name), folder.axes)
    return partial(_fitting_hull, source, make, folder.particulars, folder.axes)


def _is_in_folder(folder: ShipFolder, name: str) -> bool:
    """A file elsewhere would be left behind when the folder is copied."""
    path = PureWindowsPath(name)
    return not path.anchor and ".." not in path.parts and (folder.path / name).is_file()


@contextmanager
def _naming(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _stl_mesh(source: str, data: bytes, axes: Axes) -> Mesh:
    with _naming(source):
        mesh = closed_mesh(parse_stl(data))  # before it is moved, so that a fault's place is the file's own
    x_m, y_m, z_m = mesh.vertices_m.T
    moved = Mesh(np.column_stack([axes.to_standard("x_m", x_m), axes.to_standard("y_m", y_m), z_m]), mesh.faces)
    return moved if moved.volume_m3 > 0 else Mesh(moved.vertices_m, moved.faces[:, ::-1])


def _offsets_mesh(source: str, offsets: tuple[Floats, Floats, Floats]) -> Mesh:
    with _naming(source):
        return mesh_from_offsets(*offsets)


def _fitting_hull(source: str, make: Callable[[], Mesh], particulars: Particulars, axes: Axes) -> Mesh:
    """The bounds are wide: they catch a wrong unit, a wrong origin, or one side only."""
    hull = make()
    length_m, breadth_m, depth_m = particulars.lbp_m, particulars.breadth_m, particulars.depth_m
    for name, low_m, high_m, (start_m, end_m), (short, beyond) in zip(
        ("x_m", "y_m", "z_m"),
        hull.low_m,
        hull.high_m,
        [(0.0, length_m), (-breadth_m / 2, breadth_m / 2), (0.0, depth_m)],
        [(0.05 * length_m, 0.25 * length_m), (0.05 * breadth_m, 0.5 * breadth_m), (0.1 * depth_m, 4 * depth_m)],
        strict=True,
    ):
        if not (-short <= start_m - low_m <= beyond and -short <= high_m - end_m <= beyond):
            found, stated = (
                np.sort(axes.to_booklet(name, np.array(ends))) for ends in ((low_m, high_m), (start_m, end_m))
            )
            raise InputError(
                f"{source}: the hull reaches from {name[0]} = {found[0]:,.2f} to {found[1]:,.2f} m, but by "
                f"ship.toml she lies between {stated[0]:g} and {stated[1]:g} m. Give the whole hull, in metres "
                "and in the ship's axes."
            )
    return hull


def _groups(table: Table, column: str) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for row, name in enumerate(table.texts(column)):
        if not name:
            raise table.error(row, f"{column} is blank. Give the name on every row.")
        groups.setdefault(name.casefold(), []).append(row)
    return groups


def _shapes(table: Table | None, lbp_m: float, ids: Mapping[str, str]) -> dict[str, Floats]:
    if table is None:
        return {}
    all_corners_m = np.column_stack([table.numbers("x_m", np.nan), table.numbers("y_m"), table.numbers("z_m")])
    shapes = {}
    for name, rows in _groups(table, "shape").items():
        corners_m, shown = all_corners_m[rows], table.texts("shape")[rows[0]]
        if np.isnan(corners_m[:, 0]).all():
            corners_m = np.array([(x, y, z) for x in (-lbp_m, 2 * lbp_m) for _, y, z in corners_m])
        elif np.isnan(corners_m[:, 0]).any():
            raise table.error(rows[0], f"{shown} has x_m on some rows only. Give it on all, or on none.")
        if np.linalg.matrix_rank(corners_m - corners_m[0], tol=1e-6) < 3:
            raise table.error(rows[0], f"the points of {shown} enclose no volume. Add its other corners.")
        if name in ids:
            raise table.error(rows[0], f"{shown} is also a compartment's id. Rename the shape.")
        shapes[name] = corners_m
    return shapes


def _boxes_m(table: Table, axes: Axes) -> Floats:
    """The low and the high corner of each compartment's box: (2, row, axis)."""
    least_y, most_y = "y_min_m", "y_max_m"
    if axes.conventions.y_positive == "port":
        least_y, most_y = most_y, least_y
    low_m = np.column_stack([table.numbers(name, -np.inf) for name in ("x_aft_m", least_y, "z_min_m")])
    high_m = np.column_stack([table.numbers(name, np.inf) for name in ("x_fwd_m", most_y, "z_max_m")])
    refuse_where(table, (low_m >= high_m).any(axis=1), "a _min_m is not below its _max_m. Correct them.")
    return np.array([low_m, high_m])


def _plans(
    table: Table, folder: ShipFolder, shapes: Mapping[str, Floats], ids: Mapping[str, str]
) -> dict[str, SpacePlan]:
    low_m, high_m = _boxes_m(table, folder.axes)
    plans, rows = {}, zip(*map(table.texts, ("id", "kind", "mesh", "subtract")), strict=True)
    for row, (id_, kind, mesh, subtract) in enumerate(rows):
        if mesh and not _is_in_folder(folder, mesh):
            raise table.error(row, f"its mesh, {mesh}, is not in the ship's folder. Add the file.")
        for name in subtract.split():
            if name.casefold() not in shapes and name.casefold() not in ids:
                raise table.error(row, f"subtract names {name}, which is no shape or compartment. Correct it.")
        names = subtract.casefold().split()
        plans[id_] = SpacePlan(
            f"{table.source_of(row)}, row {table.rows[row]}",
            kind.casefold() == "hold",
            low_m[row],
            high_m[row],
            partial(_stl_mesh, str(folder.path / mesh), folder.binary(mesh), folder.axes) if mesh else None,
            tuple(name for name in names if name in shapes),
            tuple(ids[name] for name in names if name in ids),
        )
    try:
        TopologicalSorter({id_: plan.less_compartments for id_, plan in plans.items()}).prepare()
    except CycleError as error:
        circle = " less ".join(reversed(error.args[1]))
        raise InputError(f"{table.source}: subtract goes round in a circle, {circle}. Take one out.") from None
    return plans


def _openings(table: Table, particulars: Particulars, ids: Mapping[str, str]) -> tuple[Opening, ...]:
    openings = []
    rows = zip(points_m(table, particulars).tolist(), *map(table.texts, ("name", "kind", "compartment")), strict=True)
    for row, (point_m, name, kind, leads_to) in enumerate(rows):
        if not name:
            raise table.error(row, "the opening has no name. Give it one.")
        if kind and kind.casefold() not in OPENING_KINDS:
            raise table.error(row, f"kind is {kind}. Give {' or '.join(OPENING_KINDS)}.")
        if leads_to and leads_to.casefold() not in ids:
            raise table.error(row, f"{name} leads to {leads_to}, which is no compartment. Correct the id.")
        weathertight = kind.casefold() == "weathertight"
        openings.append(Opening(name, tuple(point_m), weathertight, ids.get(leads_to.casefold(), "")))
    return tuple(openings)


def _superstructure(table: Table, particulars: Particulars) -> tuple[Floats, ...]:
    corners_m, polygons = points_m(table, particulars, ("x_m", "z_m")), []
    for rows in _groups(table, "part").values():
        if _crosses_itself(corners_m[rows]) or np.linalg.matrix_rank(corners_m[rows] - corners_m[rows[0]]) < 2:
            name = table.texts("part")[rows[0]]
            raise table.error(rows[0], f"{name} is not a polygon. Give three or more corners, in order round it.")
        polygons.append(corners_m[rows])
    return tuple(polygons)


def _crosses_itself(corners_m: Floats) -> bool:
    """Corners out of order make a bow tie, with less area than was meant."""
    edges, to_corners = np.roll(corners_m, -1, axis=0) - corners_m, corners_m - corners_m[:, None]
    side = edges[:, None, 0] * to_corners[..., 1] - edges[:, None, 1] * to_corners[..., 0]
    straddles = side * np.roll(side, -1, axis=1) < -1e-9
    return bool((straddles & straddles.T).any())

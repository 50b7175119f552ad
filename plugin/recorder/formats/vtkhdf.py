"""Frames as one VTKHDF file, which grows step by step."""

import contextlib
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..frame import Frame, Grid, grid_of
from .ordered_file import OrderedFile

_CHUNK_BYTES = 2**15
_STEP_ROWS = 128
_BY_TOPOLOGY = ("CellOffsets", "ConnectivityIdOffsets")  # these have a second axis


class _Column:
    """A dataset that grows along its first axis. With `spare` it grows less often, and is too long until `trim`."""

    def __init__(self, group: Any, name: str, like: Any, rows: int, *, packed: bool, spare: bool) -> None:
        self._shape, self._spare = like.shape[1:], spare
        self.size = self._room = 0
        self._dataset = group.create_dataset(
            name,
            (0, *self._shape),
            like.dtype,
            maxshape=(None, *self._shape),
            chunks=(rows, *self._shape),
            compression="gzip" if packed else None,
        ).id

    def _resize(self, rows: int) -> None:
        self._dataset.set_extent((rows, *self._shape))
        self._room, self._space = rows, self._dataset.get_space()

    def _write(self, start: int, values: Any) -> None:
        from h5py import h5s  # the low-level calls take a fifth of the time

        if (end := start + len(values)) > self._room:
            self._resize(2 * end if self._spare else end)
        self._space.select_hyperslab((start, *(0 for _ in self._shape)), values.shape)
        self._dataset.write(h5s.create_simple(values.shape), self._space, np.ascontiguousarray(values))

    def extend(self, values: Any) -> int:
        """Returns the row at which the values start."""
        start, self.size = self.size, self.size + len(values)
        if len(values):
            self._write(start, values)
        return start

    def trim(self) -> None:
        self._resize(self.size)


class _Offsets(_Column):
    """Where each step's values start. They mostly rise evenly, so the next ones are written ahead as a guess."""

    _last = _rise = _guessed_to = 0

    def add(self, offset: int) -> None:
        if self.size >= self._guessed_to or offset != self._last + self._rise:
            self._rise, self._guessed_to = offset - self._last, self.size + _STEP_ROWS
            self._write(
                self.size,
                (offset + self._rise * np.arange(_STEP_ROWS, dtype=np.int64)).reshape(-1, *self._shape),
            )
        self._last, self.size = offset, self.size + 1


class SingleFile:
    """A `.vtkhdf` file. A mesh or a field that stays as it was is stored once.

    One that is `live` is whole after each `add`, and replaces an earlier file at the first.
    """

    def __init__(self, path: Path, *, live: bool = False) -> None:
        self.path, self._live, self.last_time = path, live, -math.inf
        path.parent.mkdir(parents=True, exist_ok=True)
        self._file: Any = None
        self._columns: dict[str, _Column] = {}
        self._tables: dict[str, _Offsets] = {}
        self._last: dict[str, tuple[bytes, int]] = {}
        self._shapes: dict[str, tuple[int, ...]] = {}
        self._mesh: list[bytes] = []
        self._offsets: dict[str, int] = {}
        self._steps = self._most_rows = 0
        self._stages: tuple[str, ...] = ()

    def _open(self) -> None:
        try:
            import h5py  # slow to import, and only needed here
        except ImportError:
            raise ImportError(
                "the VTKHDF format needs a library: pip install h5py, or write a .pvd"
            ) from None

        self._disk = OrderedFile(self.path)
        self._file = h5py.File(self._disk, "w", rdcc_nbytes=0 if self._live else None)
        self._root = self._file.create_group("VTKHDF")
        self._root.attrs["Version"] = (2, 0)
        self._root.attrs["Type"] = np.bytes_("UnstructuredGrid")
        self._count = self._root.create_group("Steps").attrs
        self._count["NSteps"] = 0
        self._extend("Steps/Values", np.zeros(0))
        # A step counts once these two say so. vtk crashes if they disagree, so they must change together.
        self._file.flush()
        self._disk.end_head()

    def _extend(self, name: str, values: ArrayLike) -> int:
        values = np.asarray(values)
        if name not in self._columns:
            small = name.startswith(("Steps", "NumberOf"))
            rows = _STEP_ROWS if small else _CHUNK_BYTES // (8 * math.prod(values.shape[1:]))
            packed, spare = not (self._live or small), name.startswith(("PointData", "CellData"))
            self._columns[name] = _Column(self._root, name, values, rows, packed=packed, spare=spare)
        return self._columns[name].extend(values)

    def _add_offset(self, name: str, offset: int) -> None:
        if name not in self._tables:
            earlier = np.zeros((self._steps, 1) if name in _BY_TOPOLOGY else self._steps, np.int64)
            table = _Offsets(self._root, f"Steps/{name}", earlier, _STEP_ROWS, packed=False, spare=True)
            table.extend(earlier)
            self._tables[name] = table
        self._tables[name].add(offset)

    def _add_mesh(self, grid: Grid) -> None:
        mesh = [array.tobytes() for array in (grid.points, grid.connectivity, grid.types)]
        if mesh != self._mesh:
            self._mesh = mesh
            self._extend("Offsets", grid.offsets)
            self._extend("NumberOfCells", [len(grid.types)])
            self._extend("NumberOfConnectivityIds", [len(grid.connectivity)])
            self._offsets = {
                "NumberOfParts": 1,
                "PartOffsets": self._extend("NumberOfPoints", [len(grid.points)]),
                "PointOffsets": self._extend("Points", grid.points),
                "CellOffsets": self._extend("Types", grid.types),
                "ConnectivityIdOffsets": self._extend("Connectivity", grid.connectivity),
            }
        for name, offset in self._offsets.items():
            self._add_offset(name, offset)

    def _add_field(self, group: str, name: str, values: Any) -> None:
        key, raw = f"{group}/{name}", values.tobytes()
        if key not in self._last and self._steps:  # it was zero in the earlier steps
            self._extend(key, np.zeros((self._most_rows, *values.shape[1:]), values.dtype))
        if key not in self._last or raw != self._last[key][0]:
            self._last[key] = raw, self._extend(key, values)
        self._add_offset(f"{group}Offsets/{name}", self._last[key][1])

    def add(self, frame: Frame, stages: Sequence[str] = ()) -> None:
        if not frame.time > self.last_time:
            raise ValueError(f"ParaView needs rising times, and {frame.time} follows {self.last_time}")
        if self._file is None:
            self._open()
        self._shapes |= frame.shapes
        grid = grid_of(frame, self._shapes)
        self._add_mesh(grid)
        for group, fields in (("PointData", grid.point_data), ("CellData", grid.cell_data)):
            for name, values in fields.items():
                self._add_field(group, name, values)
        self._extend("Steps/Values", [float(frame.time)])
        if tuple(stages) != self._stages:
            self._stages = self._file.attrs["stages"] = tuple(stages)
        self._steps, self.last_time = self._steps + 1, float(frame.time)
        self._most_rows = max(self._most_rows, len(grid.points), len(grid.types))
        self._count.modify("NSteps", self._steps)
        if self._live:
            self._file.flush()
            self._disk.save()

    def close(self) -> None:
        if self._file:
            with contextlib.closing(self._disk):
                for column in (*self._columns.values(), *self._tables.values()):
                    column.trim()
                self._file.close()
                self._disk.save()
        self._last, self._mesh = {}, []

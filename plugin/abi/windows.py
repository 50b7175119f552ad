"""Windows's wheel, which exports no C++ symbol.

All that the plugin needs is a virtual method, a plain structure, or a global that its type gives away. No slot is
called before its table has the expected shape, and the self-test has confirmed the rest by behaviour.
"""

import ctypes
import functools
import os
import struct
from collections.abc import Callable, Mapping, Sequence
from ctypes import c_bool, c_char_p, c_int, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any, TypeVar

from . import layout, msvc
from .backend import Backend, Mismatch
from .layout import DESTRUCTORS, SECOND_BASE, Base, Tables
from .pe import Image, word_at

BINARY = "opensees.pyd"
TRIAL = True

# The number of virtual methods in OpenSees 3.8.0, in the classes whose slots are given by number.
LENGTHS = {
    "Domain": 110,
    "Node": 58,
    "Parameter": 17,
    "OPS_Stream": 47,
    "MapOfTaggedObjects": 10,
    "MaterialResponse": 6,
    "Recorder": 15,
}
METHODS = {
    "apply_loads": ("Domain", 70),
    "update_domain": ("Domain", 79),
    "domain_stamp": ("Domain", 87),
    "add_recorder": ("Domain", 91),
    "find_node": ("Domain", 38),
    "node_displacements": ("Node", 12),
    "set_node_displacements": ("Node", 21),
    "commit_node": ("Node", 33),
    "set_parameter_value": ("Parameter", 6),
    "add_to_parameter": ("Parameter", 9),
}
RUNTIME = {"new": "malloc", "delete": "free", "copy_bytes": "memcpy"}
VIRTUALS = {"write_text": 41, "write_tag": 14}
_ADD, _REMOVE, _FIND = 2, 3, 5  # of MapOfTaggedObjects

_RARE_TAG = 1_987_654_321
_SAMPLES: dict[str, tuple[Any, ...]] = {
    "UniaxialMaterial": ("uniaxialMaterial", "Elastic", 1.0),
    "NDMaterial": ("nDMaterial", "ElasticIsotropic", 1.0, 0.2),
    "SectionForceDeformation": ("section", "ElasticMembranePlateSection", 1.0, 0.2, 1.0, 0.0),
}
# Domain::update starts with `ops_Dt = dT; ops_TheActiveDomain = this`: movsd [rip + a], xmm0; mov [rip + b], rcx.
_STORE_TIME_STEP, _STORE_DOMAIN, _PROLOGUE_BYTES = b"\xf2\x0f\x11\x05", b"\x48\x89\x0d", 48
_STRESS_AND_STRAIN = 4  # the key of that response in UniaxialMaterial

Item = TypeVar("Item")


@functools.cache
def _system(library: str, name: str, *signature: Any) -> Any:
    return ctypes.CFUNCTYPE(*signature)((name, ctypes.CDLL(library)))


def _peek(address: int) -> int:
    """A word of this process, or 0 where it has no memory."""
    word = ctypes.c_int64()
    read = _system("kernel32", "ReadProcessMemory", c_int, c_void_p, c_void_p, c_void_p, c_size_t, c_void_p)
    return word.value if read(-1, address, ctypes.byref(word), 8, None) else 0


def _block_size(address: int) -> int:
    """The size of a block that our `new` could have given, or 0."""
    heap = _system("ucrtbase", "_get_heap_handle", c_void_p)()
    if not _system("kernel32", "HeapValidate", c_int, c_void_p, c_uint32, c_void_p)(heap, 0, address):
        return 0
    return int(_system("kernel32", "HeapSize", c_size_t, c_void_p, c_uint32, c_void_p)(heap, 0, address))


def _method(this: int, slot: int, result: Any, *arguments: Any) -> Callable[..., Any]:
    function = ctypes.PYFUNCTYPE(result, c_void_p, *arguments)(word_at(word_at(this) + 8 * slot))
    return functools.partial(function, this)


def _delete(this: int) -> None:
    _method(this, 0, c_void_p, c_int)(1)


def _only(what: str, found: Sequence[Item]) -> Item:
    if len(found) != 1:
        raise Mismatch(f"it has {len(found)} candidates for {what}")
    return found[0]


class Windows:
    def __init__(self, image: Image, stock: Any) -> None:
        self._image, self._stock = image, stock
        self._addresses: dict[str, int] = {}
        self._callbacks: list[Any] = []

    def check(self) -> None:
        self.check_tables()
        image, new = self._image, _system("ucrtbase", "malloc", c_void_p, c_size_t)
        for need, name in RUNTIME.items():  # the wheel has its own C runtime, but on the same heap
            self._addresses[need] = ctypes.cast(_system("ucrtbase", name, None), c_void_p).value or 0
        self._addresses |= {need: image.methods(name)[slot] for need, (name, slot) in METHODS.items()}
        stream = _only("the stream of errors", image.holding(image.table("PythonStream")))
        self._addresses["error_stream"] = _only("opserrPtr", image.holding(stream))
        self._addresses["time_step"] = self._find_time_step()
        domain = self._find_domain()
        functions: dict[str, Callable[..., Any]] = {"domain": lambda: domain}
        functions |= msvc.python_functions(image.table, new)
        for base in layout.MATERIALS:
            functions[f"add {base.name}"] = _method(self._find_registry(base), _ADD, c_bool, c_void_p)
        for need, function in functions.items():
            self._callbacks.append(ctypes.CFUNCTYPE(*layout.FUNCTIONS[need])(function))
            self._addresses[need] = ctypes.cast(self._callbacks[-1], c_void_p).value or 0

    def address(self, need: str) -> int:
        return self._addresses.get(need) or msvc.compiled_function(need.partition(" ")[0])

    def slot(self, need: str) -> int:
        return VIRTUALS[need]

    def inherited(self, base: Base, role: str) -> int:
        return next(
            address
            for offset, declared in ((0, base.first), (SECOND_BASE, base.second))
            for method, address in zip(
                msvc.table_order(declared), self._image.methods(base.name, offset)[1:], strict=False
            )
            if method.role == role
        )

    def table_words(self, base: Base, methods: Mapping[str, int]) -> tuple[list[int], Tables]:
        first, second = (
            msvc.table_words(
                [word_at(self._image.table(base.name, offset) - 8), *self._image.methods(base.name, offset)],
                declared,
                ends,
                methods,
            )
            for offset, declared, ends in zip((0, SECOND_BASE), base[1:], DESTRUCTORS, strict=True)
        )
        return first + second, Tables(msvc.HEADER, len(first) + msvc.HEADER)

    def check_tables(self) -> None:
        """Confirm each table's length, and that its abstract methods lie where `layout` puts them."""
        abstract = self._image.methods("TaggedObject")[-1]
        tables = [(name, 0, length) for name, length in LENGTHS.items()]
        tables += [(base.name, 0, 1 + len(base.first)) for base in layout.BASES if base.name not in LENGTHS]
        tables += [(base.name, SECOND_BASE, 1 + len(base.second)) for base in layout.BASES]
        for name, offset, length in tables:
            if (found := len(self._image.methods(name, offset))) != length:
                raise Mismatch(f"{name} has {found} virtual methods, not {length}")
        for base in layout.BASES:
            for offset, declared in ((0, base.first), (SECOND_BASE, base.second)):
                held = self._image.methods(base.name, offset)
                for slot, method in enumerate(msvc.table_order(declared), 1):
                    if held[slot] == abstract and not method.abstract:
                        raise Mismatch(f"{base.name} has an abstract method in slot {slot}")
                    if held[slot] != abstract and method.abstract:
                        raise Mismatch(f"slot {slot} of {base.name} is not {method.name}")

    def _find_time_step(self) -> int:
        update = self._addresses["update_domain"]
        code = ctypes.string_at(update, _PROLOGUE_BYTES)
        stores: list[int] = [
            update + i + 8 + struct.unpack_from("<i", code, i + 4)[0]
            for i in range(len(code))
            if code.startswith(_STORE_TIME_STEP, i) and code.startswith(_STORE_DOMAIN, i + 8)
        ]
        return _only("ops_Dt", [at for at in stores if self._image.data.holds(at)])

    def _find_domain(self) -> int:
        """A global points to the commands, whose first two fields are the interpreter and the domain."""
        image, values = self._image, self._image.globals()
        pointers = set(values[(values > 0xFFFF) & (values < 2**47) & (values % 8 == 0)].tolist())
        interpreter, domain = image.table("PythonModule"), image.table("Domain")
        found = {
            _peek(at + 8)
            for at in pointers
            if not image.whole.holds(at)
            and _peek(_peek(at + 8)) == domain
            and _peek(_peek(at)) == interpreter
        }
        return _only("the domain", list(found))

    def _find_registry(self, base: Base) -> int:
        """The static map to which a command adds. The stock object that shows it also shows the fields."""
        command, kind, *values = _SAMPLES[base.name]
        getattr(self._stock, command)(kind, _RARE_TAG, *values)
        maps = self._image.holding(self._image.table("MapOfTaggedObjects"))
        holders = [at for at in maps if _method(at, _FIND, c_void_p, c_int)(_RARE_TAG)]
        registry = _only(f"the registry of {command}", holders)
        sample = _method(registry, _REMOVE, c_void_p, c_int)(_RARE_TAG)
        try:
            if not _block_size(sample):
                raise Mismatch("its objects lie on a heap of their own")
            if c_int.from_address(sample + layout.TAG_OFFSET).value != _RARE_TAG:
                raise Mismatch(f"the tag of {base.name} has moved")
            if base.name == layout.UNIAXIAL.name:
                self._check_response(sample)
        finally:
            _delete(sample)
        return registry

    def _check_response(self, material: int) -> None:
        ask = ctypes.PYFUNCTYPE(c_void_p, c_void_p, c_void_p, c_int, c_void_p)
        stream = (ctypes.c_int64 * 32)(self._image.table("DummyStream"))
        words = (c_char_p * 1)(b"stressStrain")
        response = ask(self.inherited(layout.UNIAXIAL, "set_response"))(material, words, 1, stream)
        if not response or _block_size(response) != msvc.RESPONSE.size:
            raise Mismatch("MaterialResponse has another size")
        try:
            *fields, vector, owner, key = msvc.RESPONSE.unpack(ctypes.string_at(response, msvc.RESPONSE.size))
            expected = [*map(self._image.table, ("MaterialResponse", "Information")), msvc.VECTOR_TYPE]
            if (fields, owner, key) != (expected, material, _STRESS_AND_STRAIN):
                raise Mismatch("the fields of MaterialResponse have moved")
            if vector != word_at(response + 8 + layout.INFORMATION_VECTOR_OFFSET):
                raise Mismatch("the vector in Information has moved")
            size, numbers, borrowed = msvc.VECTOR.unpack(ctypes.string_at(vector, msvc.VECTOR.size))
            if (size, numbers, borrowed) != (2, word_at(vector + layout.VECTOR_DATA_OFFSET), 0):
                raise Mismatch("the fields of Vector have moved")
        finally:
            _delete(response)


def prepare(binary: Path) -> None:
    """The binary's Fortran runtime would take Ctrl-C from Python, and end the process with nothing saved."""
    os.environ.setdefault("FOR_DISABLE_CONSOLE_CTRL_HANDLER", "1")


def backend(binary: Path, stock: Any) -> Backend:
    return Windows(Image(ctypes.CDLL(str(binary))._handle), stock)

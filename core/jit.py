"""Compile plain Python functions with numba, cached on disk and never stale.

numba's own cache misses an edit to a helper in another file, or to a constant. So a function is
cloned together with all that it calls, and each clone is named after a digest of its code and of
every value that it reads. An edit gives a new name, and with it a new cache entry.
"""

import contextlib
import dis
import functools
import hashlib
import sys
import types
import uuid
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.ccallback import CFunc
from numba.core.dispatcher import Dispatcher
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from .linking import CallbackCompiler, HelperCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_LIBRARIES = frozenset({"llvmlite", "numba", "numpy", "scipy", *sys.stdlib_module_names}) - {"__main__"}
_SEAL = b"rheoshear sha256 "
_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]
_PACKAGE = __name__.partition(".")[0]


class _Frozen(NamedTuple):
    """A value as compiled code will see it, and the digest of its content."""

    value: Any
    digest: str


_helpers: dict[str, Any] = {}
_entries: dict[str, Any] = {}
_ours: dict[Any, Any] = {}
_our_helpers: dict[Any, _Frozen] = {}
_sources: dict[Any, Any] = {}
_shared: set[Any] = set()


def compiled_once(function: Function) -> Function:
    """Mark a large helper of several callers. numba translates it once, and caches that on its own."""
    _shared.add(function)
    return function


def compiled(function: Function) -> Function:
    """The function as native code, with every plain function that it calls."""
    if function in _ours:
        return cast(Function, _ours[function])
    clone, digest = _clone(_calling(function) if function in _shared else function, {}, {})
    if digest not in _entries:
        _entries[digest] = _cached(numba.njit(clone, **_options(clone)))
        _sources[_entries[digest]] = function
    if _is_constant(function):
        _ours[function] = _entries[digest]
    return cast(Function, _entries[digest])


def native(function: Callable[..., Any], signature: Any, bind: Mapping[str, Any] | None = None) -> int:
    """The address of the function as a C callback. `bind` replaces some of its global names."""
    clone, digest = _clone(function, bind or {}, {})
    key = f"{digest} {signature}"
    if key not in _entries:
        callback = CFunc(
            clone, (signature.args, signature.return_type), {}, _options(clone), CallbackCompiler
        )
        _cached(callback).compile()
        _entries[key] = callback
    return int(_entries[key].address)


def cache_folder() -> Path | None:
    """Where numba keeps this module's compiled code, or None if it can write nowhere."""
    try:
        return Path(numba.njit(cache=True)(_digest).stats.cache_path)
    except RuntimeError:
        return None


@contextlib.contextmanager
def on_compile(notify: Callable[[str], None]) -> Iterator[None]:
    """Call `notify` with the name of each function that has to be compiled inside the block."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: Any) -> None:
            function = started.data["dispatcher"].py_func
            if not _is_library(function.__module__):
                notify(function.__name__)

        def on_end(self, ended: Any) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _calling(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        return function(*arguments)

    return call


def _cached(function: Any) -> Any:
    with contextlib.suppress(RuntimeError):  # no source file, or no folder that can be written
        function.enable_caching()
        _tolerate_damage(function._cache)
    return function


def _is_ours(function: Callable[..., Any]) -> bool:
    return function.__module__.partition(".")[0] == _PACKAGE


def _is_constant(function: Callable[..., Any]) -> bool:
    """A user's globals may change, but ours do not."""
    return _is_ours(function) and not getattr(function, "__closure__", None)


def _options(function: Callable[..., Any]) -> dict[str, Any]:
    # A user's index out of range must fail the step, not the process.
    return {"error_model": "numpy", "boundscheck": not _is_ours(function)}


@functools.cache
def _load_all_of_numba() -> None:
    """A user's cached code may call anything that numba has."""
    cpu_target.target_context.refresh()


def _seal(content: bytes) -> bytes:
    return _SEAL + hashlib.sha256(content).digest()


def _tolerate_damage(cache: Any) -> None:
    """A damaged cache file or a full disk costs a compilation, not the run."""
    load, save, files = cache._load_overload, cache.save_overload, cache._cache_file
    dump, load_data = files._dump, files._load_data

    def dump_sealed(value: Any) -> bytes:
        content: bytes = dump(value)
        return content + _seal(content)  # pickle does not read past its end

    def load_if_whole(name: str) -> Any:
        # One wrong byte in machine code would load well, and then crash or give wrong numbers.
        content, found, digest = Path(files._data_path(name)).read_bytes().rpartition(_SEAL)
        if found and found + digest != _seal(content):
            raise ValueError(f"{name} is damaged")
        return load_data(name)

    def load_or_miss(signature: Any, context: Any) -> Any:
        # numba would first import all that it can compile, SciPy's BLAS too. Our code needs only its runtime.
        rtsys.initialize(context)
        try:
            return load(signature, context)
        except Exception:  # pickle raises all kinds of errors on damaged bytes
            with contextlib.suppress(OSError):
                cache.flush()
            return None

    def save_if_possible(signature: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            save(signature, data)

    files._dump, files._load_data = dump_sealed, load_if_whole
    cache.load_overload, cache.save_overload = load_or_miss, save_if_possible


def _is_library(module_name: str | None) -> bool:
    top = (module_name or "").partition(".")[0]
    if top in sys.stdlib_module_names and top != "__main__":  # a user's file may shadow a standard name
        origin = getattr(sys.modules.get(top), "__file__", None)
        return origin is None or origin.startswith(sys.base_prefix)
    return top in _LIBRARIES


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def _code_parts(code: types.CodeType) -> tuple[Any, ...]:
    constants = [
        _code_parts(c)
        if isinstance(c, types.CodeType)
        else sorted(map(repr, c))
        if type(c) is frozenset
        else c
        for c in code.co_consts
    ]
    return code.co_code, code.co_names, code.co_varnames, code.co_argcount, constants


def _generator_parts(generator: Any) -> tuple[Any, ...]:
    """The code that writes an intrinsic, with the functions of its file that it calls."""
    called = [generator.__globals__.get(name) for name in sorted(_names(generator.__code__)[0])]
    helpers = [f for f in called if getattr(f, "__globals__", None) is generator.__globals__]
    return _code_parts(generator.__code__), [_code_parts(helper.__code__) for helper in helpers]


@functools.lru_cache(maxsize=1024)
def _names(code: types.CodeType) -> tuple[frozenset[str], frozenset[str]]:
    """The global names that the code reads, and all its names, attributes among them."""
    read, argument = set(), 0
    for operation, byte in zip(code.co_code[::2], code.co_code[1::2], strict=True):  # dis is ten times slower
        argument |= byte
        if operation == _LOAD_GLOBAL:
            read.add(code.co_names[argument >> 1])
        argument = argument << 8 if operation == dis.EXTENDED_ARG else 0
    inner = [_names(constant) for constant in code.co_consts if isinstance(constant, types.CodeType)]
    return frozenset(read.union(*(i[0] for i in inner))), frozenset(code.co_names).union(
        *(i[1] for i in inner)
    )


def _clone(function: Any, bind: Mapping[str, Any], seen: dict[int, _Frozen | None]) -> _Frozen:
    """A copy of the function whose globals and closure hold compiled helpers."""
    function = getattr(function, "py_func", function)
    if not _is_ours(function):
        _load_all_of_numba()
    code = function.__code__
    global_names, names = _names(code)
    scope = {**function.__globals__, **bind}
    used = {name: _freeze(scope[name], names, seen) for name in sorted(global_names) if name in scope}
    cells = [_freeze(cell.cell_contents, names, seen) for cell in function.__closure__ or ()]
    digest = _digest(
        function.__module__,
        function.__qualname__,
        _code_parts(code),
        _freeze(function.__defaults__, names, seen).digest,
        [(name, frozen.digest) for name, frozen in used.items()],
        [cell.digest for cell in cells],
    )
    clone = types.FunctionType(
        code,
        {"__name__": __name__, **{name: frozen.value for name, frozen in used.items()}},
        function.__name__,
        function.__defaults__,
        tuple(types.CellType(cell.value) for cell in cells),
    )
    # numba imports a function's module when it loads the cache; __main__ is always there.
    clone.__module__ = function.__module__ if function.__module__ in sys.modules else "__main__"
    clone.__qualname__ = f"{function.__name__}_{digest}"
    return _Frozen(clone, digest)


def _freeze(value: Any, names: frozenset[str], seen: dict[int, _Frozen | None]) -> _Frozen:
    if isinstance(value, Dispatcher) and value in _sources:
        if not _is_ours(_sources[value]):  # as it was compiled: the user's globals may have changed since
            return _Frozen(value, value.py_func.__qualname__)
        value = _sources[value]
    if isinstance(value, types.FunctionType | Dispatcher) and not _is_library(value.__module__):
        return _helper(value, seen)
    if isinstance(value, types.ModuleType):
        return _module(value, names, seen)
    if isinstance(value, numba.types.ExternalFunction):
        return _Frozen(value, _digest(value.symbol, str(value.sig)))
    if isinstance(value, numba.core.extending._Intrinsic):
        return _Frozen(value, _digest(_generator_parts(value._defn)))
    if isinstance(value, type) and issubclass(value, tuple):
        layout = getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
        return _Frozen(value, _digest(value.__module__, value.__qualname__, layout))
    if isinstance(value, type) and not _is_library(value.__module__):  # an enumeration, say
        members = [(name, getattr(value, name)) for name in sorted(names) if hasattr(value, name)]
        return _Frozen(value, _digest(value.__qualname__, members))
    if isinstance(value, np.ndarray | np.generic):
        return _Frozen(value, _digest(value.dtype, value.shape, value.tobytes()))
    if isinstance(value, tuple):
        items = [_freeze(item, names, seen).digest for item in value]
        return _Frozen(value, _digest(getattr(value, "_fields", ()), items))
    if value is None or isinstance(value, bool | int | float | complex | str | np.dtype | numba.types.Type):
        return _Frozen(value, _digest(value))
    if callable(value) and _is_library(getattr(value, "__module__", None) or type(value).__module__):
        return _Frozen(value, _digest(getattr(value, "__module__", ""), getattr(value, "__name__", value)))
    return _Frozen(value, uuid.uuid4().hex)  # content unknown, so never trust a cached copy


def _helper(function: Any, seen: dict[int, _Frozen | None]) -> _Frozen:
    if function in _our_helpers:
        return _our_helpers[function]
    if id(function) in seen:
        return seen[id(function)] or _Frozen(function, uuid.uuid4().hex)  # None: it calls itself
    seen[id(function)] = None
    clone, digest = _clone(function, {}, seen)
    if digest not in _helpers:
        options = {**_options(clone), "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
        if function in _shared:
            clone.__qualname__ += "_linked"
            _helpers[digest] = _cached(numba.njit(clone, **options, pipeline_class=HelperCompiler))
        elif _is_ours(clone):
            # A call passes each array and named tuple through memory, which costs more than most helpers do.
            _helpers[digest] = numba.njit(clone, **options, pipeline_class=HelperCompiler, forceinline=True)
        else:
            _helpers[digest] = numba.njit(clone, **options)
    frozen = seen[id(function)] = _Frozen(_helpers[digest], digest)
    if _is_constant(function):
        _our_helpers[function] = frozen
    return frozen


def _module(module: types.ModuleType, names: frozenset[str], seen: dict[int, _Frozen | None]) -> _Frozen:
    if _is_library(module.__name__):
        return _Frozen(module, _digest(module.__name__, getattr(module, "__version__", "")))
    inner = names - {module.__name__.rpartition(".")[2]}  # modules may import each other
    used = {name: _freeze(vars(module)[name], inner, seen) for name in sorted(names) if name in vars(module)}
    digest = _digest([(name, frozen.digest) for name, frozen in used.items()])
    stand_in = types.ModuleType(f"{module.__name__}_{digest}")
    vars(stand_in).update({name: frozen.value for name, frozen in used.items()})
    return _Frozen(stand_in, digest)

"""`openseespy.opensees`, on the same domain, with rheoshear's types added."""

from typing import Any as _Any

from .abi.host import stock as _stock
from .commands import beam_column as _beam_column
from .commands import creep as _creep
from .commands import elements as _elements
from .commands import fast_flow as _fast_flow
from .commands import overrides as _overrides
from .commands import script_analysis as _script_analysis
from .guards import fatal as _fatal
from .guards import removal as _removal
from .guards import unserved as _unserved
from .guards import wiping as _wiping
from .recorder import recorder as _recorder

globals().update({name: value for name, value in vars(_stock).items() if not name.startswith("_")})

wipe = _wiping.wipe
uniaxialMaterial = _unserved.watching_wrappers(_overrides.defining("uniaxialMaterial"))
nDMaterial = _overrides.defining("nDMaterial")
section = _overrides.defining("section")
element = _elements.element
block2D, block3D, mesh = map(_elements.making_many, ("block2D", "block3D", "mesh"))
remove = _removal.remove
reset = _overrides.reset
analyze = _overrides.analyze
recorder = _overrides.recorder
setParameter = _overrides.naming_parameters(_stock.setParameter)
parameter = _overrides.naming_parameters(_stock.parameter)
addToParameter = _overrides.naming_parameters(_stock.addToParameter)
for _name in ("updateParameter", "fiber", "patch", "layer", "save", "restore", "record"):
    globals()[_name] = _overrides.raising(getattr(_stock, _name))
for _name, _check in (*_fatal.BEFORE.items(), *_removal.BEFORE.items(), *_unserved.BEFORE.items()):
    globals()[_name] = _overrides.preceded(globals()[_name], _check)
globals().update(_creep.watching(globals()))
globals().update(_fast_flow.watching(globals()))
globals().update(_beam_column.serving(globals()))
globals().update(_script_analysis.remembering(globals()))
globals().update(_recorder.watching(globals()))


def __getattr__(name: str) -> _Any:
    return getattr(_stock, name)

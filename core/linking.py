"""Two changes to how numba hands code to LLVM: one halves the time to compile, and one makes callbacks faster."""

import warnings
from typing import Any

from llvmlite import ir
from llvmlite.binding import Linkage, parse_assembly
from numba import version_info
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# These classes override private methods. A numba that the tests have not seen compiles in its own, slower way.
NEWEST_TESTED = (0, 68)


class _Helper(JITCodeLibrary):  # type: ignore[misc]
    """Stops at LLVM's intermediate code, for its callers to link.

    numba optimises every function together with all that it calls, and makes machine code of it. So a helper ten
    calls deep would go through both ten times, and only the last result would ever run.
    """

    _final_module: Any

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        whole = self._shared_module = self._final_module
        for function in whole.functions:
            if not function.is_declaration and function.linkage == Linkage.external:
                function.linkage = "linkonce_odr"  # as numba does: several callees may bring the same one
        # numba writes its environments to these once a function is compiled or loaded, so they must exist.
        variables = [str(each) for each in whole.global_variables if each.linkage == Linkage.common]
        empty = self._codegen._create_empty_module(self.name)
        self._final_module = parse_assembly("\n".join([str(empty), *variables]))
        super()._finalize_final_module()


class _Callback(JITCodeLibrary):  # type: ignore[misc]
    """Lets the function be inlined in its C wrapper. numba forbids that, and the call is a tenth of a small law."""

    def add_ir_module(self, module: Any) -> None:
        if module.name == "cfunc_wrapper":
            for block in (block for function in module.functions for block in function.blocks):
                for instruction in block.instructions:
                    if isinstance(instruction, ir.CallInstr):
                        instruction.attributes.discard("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.name.startswith("cfunc."):
                self._final_module.get_function(function.name.removeprefix("cfunc.")).linkage = "internal"
        super()._optimize_final_module()


class HelperCompiler(Compiler):  # type: ignore[misc]
    """numba's `pipeline_class` for a function that only compiled code calls."""

    library_class: type = _Helper

    def compile_extra(self, function: Any) -> Any:
        if version_info.short <= NEWEST_TESTED:
            self.state.library = self.library_class(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
        with warnings.catch_warnings():
            # numba says so of two records that start alike, though it compiles the helper for each.
            warnings.filterwarnings("ignore", "(?s).*has been considered a subtype of")
            return super().compile_extra(function)


class CallbackCompiler(HelperCompiler):
    """The same for a C callback."""

    library_class = _Callback

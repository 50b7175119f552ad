"""Before a backend's first use, run the self-test in a process of its own, where a crash costs only a refusal."""

import contextlib
import hashlib
import os
import subprocess
import sys
from pathlib import Path

from ...core.atomic import write_text
from ...core.jit import cache_folder
from .backend import Mismatch

_ON_TRIAL = "RHEOSHEAR_ON_TRIAL"
_SECONDS = 900
_PASSED = "passed"
_PROGRAM = f"""
import sys
sys.path[:] = sys.argv[1:]
failed = ""
try:
    from {__name__.rsplit(".", 2)[0]} import selftest
    for name, check in selftest.PLUGIN.items():
        print(f"\\nits test of {{name}} did not end", flush=True)
        failed = f"its test of {{name}} failed:"
        check()
    print("\\n{_PASSED}", flush=True)
except Exception as error:
    print("\\n" + " ".join(f"{{failed}} {{error.__cause__ or error}}".split()), flush=True)
"""


def _record_of(binary: Path) -> Path | None:
    """The file that says that this binary has passed with this code."""
    status, folder = binary.stat(), cache_folder()
    digest = hashlib.sha256(repr((binary, status.st_size, status.st_mtime_ns, sys.version)).encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(path.read_bytes())
    return folder / f"host-{digest.hexdigest()[:20]}.passed" if folder else None


def run(program: str = _PROGRAM) -> None:
    """Raise a `Mismatch` unless the program says that it passed, and then ends well."""
    try:
        done = subprocess.run(
            [sys.executable, "-c", program, *map(str, sys.path)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env={**os.environ, _ON_TRIAL: "1", "PYTHONIOENCODING": "utf-8"},
            timeout=_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        cause = error.strerror if isinstance(error, OSError) else f"no end after {_SECONDS} s"
        raise Mismatch(f"its self-test could not be run: {cause}") from None
    said = (
        done.stdout.decode(errors="replace").strip().rpartition("\n")[2]
        or "it ended the process as it loaded"
    )
    if done.returncode:
        raise Mismatch(f"{'it crashed at exit' if said == _PASSED else said}; exit status {done.returncode}")
    if said != _PASSED:
        raise Mismatch(said)


def require(binary: Path) -> None:
    """Run the self-test, unless this binary has passed it before or this process is the test."""
    record = _record_of(binary)
    if _ON_TRIAL in os.environ or (record and record.exists()):
        return
    print("rheoshear is testing OpenSees and compiling, this first time only", file=sys.stderr)
    run()
    if record:
        with contextlib.suppress(OSError):
            write_text(record, "")

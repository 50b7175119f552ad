import contextlib
import importlib.util
import subprocess
import sys
import textwrap

import pytest
from hypothesis import settings
from project import ROOT

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")

# pip leaves these out where they have no wheel: see docs/install.md.
LEFT_OUT = [name for name in ("h5py", "structuralcodes") if not importlib.util.find_spec(name)]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Skip a test in which the product asks for one of them."""
    try:
        return (yield)
    except Exception as error:
        for name in LEFT_OUT:
            if f"needs a library: pip install {name}" in str(error):
                pytest.skip(f"needs {name}, which has no wheel here")
        raise


@pytest.fixture
def shared():
    """The path of a file of public test data or a reference case, which the project does not ship."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            pytest.skip(f"needs {name}, which is not distributed with the project")
        return path

    return find


@pytest.fixture
def ops():
    """The plugin's `ops`, on an empty domain."""
    from rheoshear.plugin import ops

    ops.wipe()
    yield ops
    ops.wipe()


@pytest.fixture
def command(tmp_path):
    """Run the command line in a scratch folder, within this process. An exception fails the test."""
    from typer.testing import CliRunner

    from rheoshear.cli.main import app

    def run(*arguments):
        words = list(map(str, arguments))
        with contextlib.chdir(tmp_path):
            done = CliRunner().invoke(app, words, prog_name="rheoshear", catch_exceptions=False)
        return subprocess.CompletedProcess(words, done.exit_code, done.stdout, done.stderr)

    return run


@pytest.fixture
def command_in_own_process(tmp_path):
    """The same, some seconds slower, to test how the program starts and ends. It must never show a traceback."""

    def run(*arguments):
        line = [sys.executable, "-m", "rheoshear.cli", *map(str, arguments)]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=400)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture
def script(tmp_path):
    """Run code in a process of its own, which must prove that it finished: OpenSees can exit with 0."""

    def run(code):
        (tmp_path / "script.py").write_text(textwrap.dedent(code) + "\nprint('finished')\n", "utf-8")
        done = subprocess.run(
            [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=400
        )
        assert done.returncode == 0, done.stderr
        assert done.stdout.endswith("finished\n"), done.stderr
        return done.stdout.removesuffix("finished\n")

    return run

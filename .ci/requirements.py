"""Print the project's dependencies for pip: python requirements.py windows | lowest

pip reads markers as this machine's, whatever `--platform` says, and cannot ask for lower bounds.
"""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

WINDOWS = {"sys_platform": "win32", "platform_machine": "AMD64", "python_version": "3.12"}


def requirements(system):
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
    extras = project["project"]["optional-dependencies"]
    texts = project["project"]["dependencies"] + extras["vtk"] + ([] if system else extras["dask"])
    for requirement in map(Requirement, texts):
        if not requirement.marker or requirement.marker.evaluate(system):
            requirement.marker = None
            yield str(requirement)


if __name__ == "__main__":
    lowest = {"windows": False, "lowest": True}[sys.argv[1]]
    for text in requirements({} if lowest else WINDOWS):
        print(text.replace(">=", "==") if lowest else text)

"""Print constraints for pip that choose the oldest libraries that pyproject.toml allows.

``python -m tools.oldest > oldest.txt``. The libraries that these need in turn keep their tested versions.
"""

import re
import tomllib

from tools.lab import ROOT


def floors() -> dict[str, str]:
    """The lowest version of each library that the package itself needs."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return dict(line.partition(";")[0].split(">=") for line in project["dependencies"])


def constraints() -> str:
    tested = re.findall(r"^([\w.-]+)==(\S+)$", (ROOT / "constraints.txt").read_text(encoding="utf-8"), re.M)
    versions = {name.lower().replace("_", "-"): version for name, version in tested} | floors()
    return "".join(f"{name}=={version}\n" for name, version in versions.items())


if __name__ == "__main__":
    print(constraints(), end="")

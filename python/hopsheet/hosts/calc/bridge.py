"""Letting a Linux distribution's LibreOffice start while this environment is active.

It has no Python of its own, and takes the first python3 on PATH for the system's. It then looks
for its module `uno` in that environment, and without it loads no Python extension.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

from .office import program_folder

_SYSTEM_PYTHON = Path("/usr/bin/python3")
_WHERE = (
    "import importlib.util as u, json, sys;"
    "print(json.dumps(['python%d.%d' % sys.version_info[:2],"
    " [u.find_spec(name).origin for name in ('uno', 'unohelper')]]))"
)


def links() -> dict[Path, Path]:
    """Each link that this environment needs, and the system's file that it points to."""
    folder = program_folder()
    if not folder or (folder / "uno.py").exists() or sys.prefix == "/usr":
        return {}
    if not _SYSTEM_PYTHON.exists():
        return {}
    done = subprocess.run([_SYSTEM_PYTHON, "-I", "-c", _WHERE], capture_output=True)
    if done.returncode:
        return {}
    version, files = json.loads(done.stdout)
    packages = Path(sys.prefix, "lib", version, "site-packages")
    return {packages / Path(file).name: Path(file) for file in files}


def add() -> list[Path]:
    """The links made. An environment that cannot be written to is left as it is."""
    made = []
    for link, target in links().items():
        if not link.exists():
            try:
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(target)
            except OSError:
                break
            made.append(link)
    return made


def remove() -> list[Path]:
    ours = [
        link for link, target in links().items() if link.is_symlink() and link.readlink() == target
    ]
    for link in ours:
        for compiled in link.parent.glob(f"__pycache__/{link.stem}.*.pyc"):
            compiled.unlink()
        link.unlink()
    return ours


def misleading_python() -> str | None:
    """The python3 that would keep the extension from loading, were it started with this PATH."""
    if not links():
        return None
    check = Path(__file__).with_name("extension") / "check_python.py"
    done = subprocess.run([_SYSTEM_PYTHON, "-I", check], capture_output=True)
    return shutil.which("python3") if done.returncode else None

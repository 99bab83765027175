"""Finding LibreOffice, and running its extension manager."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def find_unopkg() -> Path | None:
    if found := shutil.which("unopkg"):
        return Path(found)
    if sys.platform == "win32":
        roots = filter(None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)")))
        # unopkg.exe has no console, so it prints nothing.
        places = [(Path(root), "LibreOffice*/program/unopkg.com") for root in roots]
    elif sys.platform == "darwin":
        folders = (Path("/Applications"), Path.home() / "Applications")
        places = [(it, "LibreOffice*.app/Contents/MacOS/unopkg") for it in folders]
    else:
        folders = (Path("/usr/lib"), Path("/usr/lib64"), Path("/opt"))
        places = [(it, "libreoffice*/program/unopkg") for it in folders]
    return next((it for root, pattern in places for it in sorted(root.glob(pattern))), None)


def for_all_users() -> bool:
    """unopkg refuses root an extension of its own."""
    return sys.platform != "win32" and os.geteuid() == 0


def unopkg(verb: str, *arguments: str, shared: bool = False) -> str:
    """What it printed. Raises OSError with its complaint."""
    scope = ["--shared"] if shared or for_all_users() else []
    command = [str(find_unopkg()), verb, *scope, *arguments]
    try:
        done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=300)
    except subprocess.TimeoutExpired:
        raise OSError("unopkg gave no answer: close LibreOffice, and try again") from None
    # On Windows it may print UTF-16, of which we need only the ASCII.
    said, complaint = (
        it.replace(b"\0", b"").decode(errors="replace") for it in (done.stdout, done.stderr)
    )
    if done.returncode:
        reason = " ".join((complaint or said).replace("ERROR:", "").split())
        raise OSError(f"unopkg {verb} said: {reason} Close LibreOffice, and try again")
    return said


def program_folder() -> Path | None:
    """That of a LibreOffice on the PATH of Linux, where Python support is a package of its own."""
    soffice = shutil.which("soffice") if sys.platform == "linux" else None
    folder = Path(soffice).resolve().parent if soffice else None
    return folder if folder and (folder / "soffice.bin").exists() else None

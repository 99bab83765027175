"""Writing a file whole or not at all."""

import glob
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

#: A draft untouched for so long was left by a killed process.
_ABANDONED_S = 3600


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write, beside `path`. It takes the place of `path` only if no error is raised."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise ValueError(f"{path}: its folder does not exist")
    if target.exists() and not target.is_file():
        raise ValueError(f"{path} is not an ordinary file")
    stem = f".{target.name[:100]}."
    _remove_abandoned(target.parent, stem)
    draft = target.with_name(f"{stem}{uuid.uuid4().hex[:8]}.tmp")
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename is not None and os.fspath(error.filename) != os.fspath(draft):
            raise
        hint = "; is it open in another program?" if isinstance(error, PermissionError) else ""
        raise OSError(f"{path} was not written: {error.strerror or error}{hint}") from error
    finally:
        draft.unlink(missing_ok=True)


def _remove_abandoned(folder: Path, stem: str) -> None:
    with suppress(OSError):
        for draft in folder.glob(f"{glob.escape(stem)}{'[0-9a-f]' * 8}.tmp"):
            if time.time() - draft.stat().st_mtime > _ABANDONED_S:
                draft.unlink()

"""Naming the table or the file that a refusal is about."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def about(what: str) -> Iterator[None]:
    """Begin the message of any ValueError with `what`, once."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{what}: {str(error).removeprefix(f'{what}: ')}") from None

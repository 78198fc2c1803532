"""A failure is a refront.Error, and also the built-in exception of its kind."""


class Error(Exception):
    """`status` is the exit status that the command would give."""

    status = 0


class Differs(Error):
    """`verify` has found a difference. The message says where."""

    status = 1


class BadInput(Error, ValueError):
    """An option, an array or a file is at fault."""

    status = 2


class OutOfMemory(Error, MemoryError):
    """The work does not fit `memory`. The message says how much will do."""

    status = 3


class IOFault(Error, OSError):
    """An output or the scratch could not be written or read."""

    status = 4


class RefrontWarning(UserWarning):
    """What the command would print as a warning."""


def error_for(status: int, message: str) -> Error:
    kinds = Differs, BadInput, OutOfMemory, IOFault
    return next((kind for kind in kinds if kind.status == status), Error)(message)

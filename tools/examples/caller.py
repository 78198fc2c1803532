"""Renumbers a file through the shared library, with ctypes alone.

    python3 caller.py librefront.so INPUT OUTPUT
"""

import sys
from ctypes import CDLL, CFUNCTYPE, byref, c_char_p, c_double, c_void_p
from os import fsencode


def main(library: str, source: str, target: str) -> None:
    refront = CDLL(library)
    refront.refront_create.restype = c_void_p
    refront.refront_message.restype = c_char_p
    job = c_void_p(refront.refront_create())

    def check(status: int) -> None:
        if status != 0:
            sys.exit(refront.refront_message(job).decode(errors="replace"))

    def figure(name: str) -> float:
        value = c_double()
        check(refront.refront_figure(job, name.encode(), byref(value)))
        return value.value

    def show(_user: int, stage: bytes, fraction: float) -> None:
        print(f"{fraction:4.0%} {stage.decode()}", file=sys.stderr)

    # The hook must stay referenced for as long as the job may call it.
    progress = CFUNCTYPE(None, c_void_p, c_char_p, c_double)(show)
    try:
        check(refront.refront_set_progress(job, progress, None))
        check(refront.refront_set(job, b"memory", b"4M"))
        check(refront.refront_renumber_file(job, fsencode(source),
                                            fsencode(target)))
        before, after = figure("before.front_max"), figure("after.front_max")
    finally:
        refront.refront_destroy(job)
    print(f"largest front {before:.0f} -> {after:.0f}")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])

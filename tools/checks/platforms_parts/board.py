"""Runs an ARM build in a guest that has little RAM, and a kernel of its own to count it."""

import bisect
import hashlib
import re
import shutil

from benchmark.guest import ARM64_BOARD, ARM_BOARD, Guest

from .port import Port, expect

MACHINES = {"armhf": ARM_BOARD, "arm64": ARM64_BOARD}
RAM_MIB = {"armhf": 96, "arm64": 192}
CAP_MIB = 8
# The cells of a side that make a million triangles, and those that still overflow the cap.
CELLS, BRIEF_CELLS = 708, 160
DISK_BYTES = 1 << 30

# BusyBox's shell finds its own commands. GNU time needs the C library that is copied beside it.
SCRIPT = """set -e
{prepare}
./ld-linux* --library-path . ./time -f %M -o peak \\
  ./refront renumber in.msh -o {folder}/out.msh --scratch {folder} --memory {cap}M --verbose 2>&1
cat peak
sha1sum {folder}/out.msh"""
# A file on the guest's disk stands for the card.
MOUNT_CARD = "truncate -s 600M card.img; mkdosfs card.img; mkdir card; mount -t vfat -o loop card.img card"
CARD_DRIVERS = ("loop", "vfat", "nls_cp437", "nls_ascii")


def arena_in(log: str) -> int:
    return int(re.findall(r"arena of (\d+) bytes", log)[0])


def native_cap_for(port: Port, arena_bytes: int) -> int:
    """Larger pages leave a smaller arena under the same cap, and the order may depend on the arena."""
    def arena_under(cap: int) -> int:
        words = ["generate", "quad", "--cells", "1", "-o", "-", "--output-format", "metis", "--verbose"]
        return arena_in(port.native.attempt(*words, "--memory", str(cap)).stderr.decode())

    return bisect.bisect_left(range(CAP_MIB << 20), arena_bytes, lo=4 << 20, key=arena_under)


def renumber_in_guest(port: Port, cells: int, on_card: bool) -> str:
    guest = Guest(port.work, RAM_MIB[port.preset], MACHINES[port.preset])
    files = port.work / "files"
    files.mkdir()
    for pattern in "usr/bin/time", "lib/*/libc.so.6", "lib/*/ld-linux*":
        shutil.copy(next(guest.system.glob(pattern)), files)
    shutil.copy(port.build / "refront", files)
    mesh, output = port.grid("files/in.msh", cells), port.work / "out.msh"
    script = SCRIPT.format(prepare=MOUNT_CARD * on_card, folder="card" if on_card else ".", cap=CAP_MIB)
    outcome = guest.run(files, DISK_BYTES, ["/busybox", "sh", "-c", script], CARD_DRIVERS * on_card)
    peak_kib, digest = outcome.output.split()[-3:-1]
    expect(int(peak_kib) <= CAP_MIB << 10, f"a peak of {peak_kib} KiB exceeds the cap of {CAP_MIB} MiB")
    cap = native_cap_for(port, arena_in(outcome.output))
    port.native.run("renumber", mesh, "-o", output, "--memory", str(cap))
    expect(digest == hashlib.sha1(output.read_bytes()).hexdigest(), "the guest wrote other bytes")
    return (f"{2 * cells ** 2:,} elements in {int(peak_kib):,} KiB at --memory {CAP_MIB}M, in a guest of "
            f"{guest.ram_mib} MiB, with the same bytes")


def board(port: Port) -> str:
    return renumber_in_guest(port, BRIEF_CELLS if port.is_brief else CELLS, False)


def memory_card(port: Port) -> str:
    """Scratch and the output are on FAT, which has no file without a name, no owners and no permissions."""
    return renumber_in_guest(port, BRIEF_CELLS, True)

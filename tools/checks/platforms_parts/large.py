"""Checks of sizes that 32 bits cannot hold."""

import hashlib
import json
import os
import random
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

from .port import Port, expect

BLOCK_BYTES = 1 << 20
# A little above 4 GiB.
BLOCKS = 4160
END_OF_COMMENT = b"\n$EndComments\n"


def halves(mesh: Path) -> tuple[bytes, bytes]:
    """A Gmsh file as it stands before and after the text of a comment, which comes before its nodes."""
    head, nodes, rest = mesh.read_bytes().partition(b"$Nodes\n")
    return head + b"$Comments\n", END_OF_COMMENT + nodes + rest


def small_pair(port: Port) -> tuple[Path, Path]:
    """A mesh, and what this machine's command makes of it."""
    before, after = port.grid("before.msh", 20), port.work / "after.msh"
    port.native.run("renumber", before, "-o", after, "--memory", "16M")
    return before, after


def large_input(port: Port) -> str:
    """The mesh lies beyond 4 GiB in its file. The lines of the comment before it are holes."""
    before, after = small_pair(port)
    head, tail = halves(before)
    path = port.work / "large.msh"
    with path.open("wb") as file:
        file.write(head + b"A long comment.\n" * 4096)
        for _ in range(BLOCKS):
            file.seek(BLOCK_BYTES, os.SEEK_CUR)
            file.write(b"\n")
        file.write(tail)
    if port.is_brief:
        keys = port.command.renumber(path, "--memory", "16M")
        expect(keys == port.native.renumber(before, "--memory", "16M"), "the keys are wrong")
        return f"{path.stat().st_size:,} bytes read"
    expected = halves(after)[1]
    size, end = 0, b""
    with subprocess.Popen([port.command.path, "renumber", path, "-o", "-", "--memory", "16M", "--quiet"],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as child:
        while child.stdout and (piece := child.stdout.read(BLOCK_BYTES)):
            size += len(piece)
            end = (end + piece[-len(expected):])[-len(expected):]
    expect(child.returncode == 0, f"status {child.returncode}")
    expect(size == path.stat().st_size - len(tail) + len(expected) and end == expected, "the output is wrong")
    return f"{path.stat().st_size:,} bytes"


def with_noise(mesh: Path) -> Iterator[bytes]:
    """The mesh with a comment that cannot be compressed, and whose blocks all differ."""
    head, tail = halves(mesh)
    noise = random.Random(1).randbytes(BLOCK_BYTES).replace(b"$", b"#")
    yield head + b"A long comment.\n" * 4096
    yield from (b"%d" % number + noise for number in range(BLOCKS))
    yield tail


def digest_of(pieces: Iterable[bytes]) -> bytes:
    digest = hashlib.sha1()
    for piece in pieces:
        digest.update(piece)
    return digest.digest()


def large_scratch(port: Port) -> str:
    """A piped input is kept in scratch, so all the work is done at offsets beyond it."""
    before, after = small_pair(port)
    words = "renumber - --format gmsh -o out.msh --memory 16M --scratch . --json".split()
    with subprocess.Popen([port.command.path, *words], cwd=port.work, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stdin
            child.stdin.writelines(with_noise(before))
        except BrokenPipeError:
            pass
        report, errors = child.communicate()
    expect(child.returncode == 0, errors.decode(errors="replace"))
    scratch_bytes = json.loads(report)["scratch_peak_bytes"]
    expect(scratch_bytes > 1 << 32, f"scratch took only {scratch_bytes:,} bytes")
    with (port.work / "out.msh").open("rb") as file:
        expect(digest_of(iter(lambda: file.read(BLOCK_BYTES), b"")) == digest_of(with_noise(after)),
               "the output is wrong")
    return f"{scratch_bytes:,} bytes of scratch"


def large_cap(port: Port) -> str:
    mesh = port.grid("grid.msh", 20)
    for cap in "3G", "4G", "1000G":
        port.command.run("renumber", mesh, "-o", "out.msh", "--node-key", "key", "--memory", cap,
                         folder=port.work)
        port.native.run("verify", mesh, "out.msh", "--node-key", "key", folder=port.work)
    return "caps of 3G, 4G and 1000G work"

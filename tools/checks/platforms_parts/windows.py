"""Checks from outside what is particular to the command on Windows."""

import gzip
import os
import pty
import re
import shutil
import signal
import subprocess
import termios
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from benchmark.process import run
from command import REFUSAL, ROOT

from .port import CACHE, Port, expect

PATIENCE_SECONDS = 120
# A part of each that comes with Windows 10.
SYSTEM_DLLS = ("kernel32", "advapi32", "msvcrt", "api-ms-win-")


def on_drive_z(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def expected_output(port: Port, mesh: Path) -> bytes:
    return port.native.attempt("renumber", mesh, "-o", "-").stdout


def names_in(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir())


def wait_until(condition: Callable[[], object], complaint: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        expect(time.monotonic() < deadline, complaint)
        time.sleep(0.005)


def paths(port: Port) -> str:
    folder = port.work / "Brücke 橋 🌉"
    folder.mkdir()
    mesh = port.grid(f"{folder.name}/сетка.msh", 6)
    original, expected = mesh.read_bytes(), expected_output(port, mesh)
    guises = [on_drive_z(mesh), "\\\\?\\" + on_drive_z(mesh), "СЕТКА.MSH", "Z:сетка.msh", "сетка.msh.",
              f"..\\{folder.name.upper()}\\Сетка.msh"]
    for name in guises:
        port.command.run("renumber", name, "-o", ".\\新.msh", "--scratch", on_drive_z(folder), folder=folder)
        expect((folder / "新.msh").read_bytes() == expected, f"{name} gives other bytes")
        (folder / "新.msh").unlink()
        done = port.command.attempt("renumber", mesh.name, "--node-key", name, folder=folder)
        expect(done.returncode == REFUSAL and "сетка.msh".encode() in done.stderr,
               f"a key named {name} is not refused as the input")
    done = port.command.attempt("renumber", mesh.name, "-o", "Ärger.msh", "--node-key", "äRGER.MSH",
                                folder=folder)
    expect(done.returncode == REFUSAL, "two outputs that differ in case are not refused")
    expect(names_in(folder) == [mesh.name] and mesh.read_bytes() == original, "a refusal changed the folder")

    port.command.run("renumber", mesh.name, "-o", "C:\\refront.msh", "--node-key", "NUL", folder=folder)
    expect(Path(shutil.move(CACHE / "wine/drive_c/refront.msh", port.work)).read_bytes() == expected,
           "the output on another drive is wrong")
    port.command.run("renumber", mesh.name, "-o", mesh.name.upper(), folder=folder)
    expect(names_in(folder) == [mesh.name] and mesh.read_bytes() == expected, "the mesh is not replaced")
    return f"{len(guises)} names of one file, another drive, NUL, and a renumbering in place"


def pipes(port: Port) -> str:
    """Text mode would change the line ends, and end the input at the first byte 26."""
    text = port.grid("grid.msh", 40)
    binary = port.grid("grid.meshb", 40).read_bytes()
    expect(b"\x1a" in binary and b"\n" in binary, "the binary mesh proves nothing")
    inputs = [text.read_bytes(), text.read_bytes().replace(b"\n", b"\r\n"), gzip.compress(binary), binary]
    for piped in inputs:
        ours, theirs = (refront.attempt("renumber", "-", "-o", "-", piped=piped)
                        for refront in (port.native, port.command))
        expect(theirs.returncode == 0 and theirs.stdout == ours.stdout, "a pipe changes bytes")
    return "text with LF and CRLF, gzip and a binary mesh pass unchanged"


def stop(port: Port, words: str, is_under_way: Callable[[list[str]], bool], by: signal.Signals) -> None:
    """Sends the signal when the names in the folder say so. Wine turns SIGINT into Ctrl-C."""
    def in_console() -> None:
        os.login_tty(os.open(os.ttyname(terminal), os.O_RDWR))
        os.dup2(idle_pipe, 0)
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    screen, terminal = pty.openpty()
    idle_pipe, its_end = os.pipe()
    with subprocess.Popen([port.command.path, *words.split(), "--quiet"], cwd=port.work,
                          preexec_fn=in_console) as child:
        try:
            wait_until(lambda: is_under_way(names_in(port.work)), f"{words} does not get under way")
            child.send_signal(by)
            wait_until(lambda: child.poll() is not None, f"{by.name} does not end {words}")
        finally:
            child.kill()
            for descriptor in screen, terminal, idle_pipe, its_end:
                os.close(descriptor)
    expect(child.returncode != 0, f"{words} ended before {by.name}")
    wait_until(lambda: names_in(port.work) == ["in.msh", "out.msh"], f"{by.name} leaves a file of {words}")
    expect((port.work / "out.msh").read_bytes() == b"old", f"{by.name} harms the old output of {words}")


def stopping(port: Port) -> str:
    def has(part: str) -> Callable[[list[str]], bool]:
        return lambda names: any(part in name for name in names)

    port.grid("in.msh", 500)
    (port.work / "out.msh").write_bytes(b"old")
    stop(port, "generate quad --cells 3000 -o out.msh", has(".part"), signal.SIGINT)
    for by in signal.SIGINT, signal.SIGKILL:
        for source in "in.msh", "-":
            stop(port, f"renumber {source} -o out.msh --memory 4M --scratch .", has("scratch"), by)
    return "Ctrl-C and a kill leave no scratch and the old output, at work and while waiting on a pipe"


def shown_in_console(port: Port, words: str) -> str:
    """Wine gives a program that starts on a terminal a console, whose changed cells it draws there."""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    shown = b""
    with subprocess.Popen([port.command.path, *words.split()], cwd=port.work,
                          env=os.environ | {"TERM": "xterm"}, preexec_fn=lambda: os.login_tty(terminal)):
        os.close(terminal)
        try:
            while piece := os.read(screen, 4096):
                shown += piece
        except OSError:  # That is how a terminal ends.
            os.close(screen)
    return re.sub(r"\x1b\[[?\d;]*[A-Za-z]", "", shown.decode(errors="replace"))


def console(port: Port) -> str:
    port.grid("in.msh", 400)
    text = shown_in_console(port, "renumber in.msh -o out.msh --memory 8M")
    bars = set(re.findall(r"\[[#.]{20}\]", text))
    expect(len(bars) > 1 and "\n" not in text[:text.rfind("\r[")], f"no bar moves in place in {text!r}")
    text = shown_in_console(port, "stats сетка.msh")
    expect("сетка.msh" in text, f"a name is garbled in {text!r}")
    return "the bar moves in place, and a name in Cyrillic is shown"


def archive(port: Port) -> str:
    run(["cpack", "--config", port.build / "CPackConfig.cmake", "-B", port.build])
    path = next(port.build.glob("refront-*.zip"))
    with zipfile.ZipFile(path) as packed:
        packed.extractall(port.work / "Мои программы")
    folder = next(port.work.glob("*/*/bin"))
    listings = {file.name: run(["x86_64-w64-mingw32-objdump", "-p", file]) for file in folder.iterdir()}
    needed = {name.lower() for text in listings.values() for name in re.findall(r"DLL Name: (\S+)", text)}
    missing = [name for name in needed if name not in listings and not name.startswith(SYSTEM_DLLS)]
    expect(not missing, f"the zip lacks {' '.join(missing)}")
    declared = re.findall(r"\b(refront_\w+)(?<!_fn)\(", (ROOT / "include/refront/refront.h").read_text())
    names = listings["librefront.dll"].partition("[Ordinal/Name Pointer] Table")[2].partition("\n\n")[0]
    odd = set(re.findall(r"\] (\S+)", names)) ^ set(declared)
    expect(not odd, f"the DLL and the header differ in {' '.join(sorted(odd)[:10])}")
    mesh, output = port.grid("grid.msh", 6), port.work / "out.msh"
    run(["wine", folder / "refront.exe", "renumber", on_drive_z(mesh), "-o", on_drive_z(output)])
    expect(output.read_bytes() == expected_output(port, mesh), "the unpacked command gives other bytes")
    return f"{path.relative_to(ROOT)} runs where it is unpacked"

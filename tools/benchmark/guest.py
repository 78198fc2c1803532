"""An emulated Linux machine that runs one command on a disk of its own, and counts that disk's work."""

import lzma
import re
import shlex
import stat
from dataclasses import dataclass
from pathlib import Path

from benchmark import prepare
from benchmark.process import Failure, note, run

DRIVERS = ("virtio_pci", "virtio_blk", "ext4")
# Of a line of /proc/diskstats, which counts in sectors of 512 bytes: the field, and its unit.
COUNTERS = {"reads": (3, 1), "read_bytes": (5, 512), "writes": (7, 1), "written_bytes": (9, 512)}

# The guest's only program. It answers on a line of its own, where the kernel's messages cannot mix in.
SCRIPT = """#!/busybox sh
tell() {{ /busybox sed "s/^/$1 /" >/dev/{answer_line}; }}
count() {{ /busybox grep ' vda ' /proc/diskstats | tell "$1"; }}
/busybox mount -t devtmpfs none /dev
/busybox mount -t proc none /proc
for driver in {drivers}; do /busybox insmod "/$driver" && /busybox rm "/$driver"; done
if /busybox mount -t ext4 -o noatime /dev/vda /job; then
  cd /job
  /busybox grep MemAvailable /proc/meminfo | tell memory
  count before
  output=$({command})
  echo $? | tell status
  /busybox sync
  count after
  echo "$output" | tell output
fi
/busybox reboot -f
"""


@dataclass(frozen=True)
class Machine:
    # Debian's names.
    architecture: str
    kernel_package: str
    emulator_package: str
    # The emulator's command. Its devices send the guest's `answer_line` to the character device "answers".
    emulator: str
    console: str
    answer_line: str
    drivers: tuple[str, ...] = ()


def arm_board(architecture: str, kernel_package: str, emulator: str) -> Machine:
    devices = "-smp 2 -device virtio-serial-pci -device virtconsole,chardev=answers"
    return Machine(architecture, kernel_package, "qemu-system-arm", f"{emulator} {devices}", "ttyAMA0",
                   "hvc0", ("virtio_console", "crc32c_generic"))


PC = Machine("amd64", "linux-image-cloud-amd64", "qemu-system-x86",
             "qemu-system-x86_64 -cpu max -serial chardev:answers", "ttyS0", "ttyS1")
ARM_BOARD = arm_board("armhf", "linux-image-armmp", "qemu-system-arm -M virt,highmem=off -cpu cortex-a7")
# As a Raspberry Pi 5, it has pages of 16 KiB.
ARM64_BOARD = arm_board("arm64", "linux-image-6.12-arm64-16k", "qemu-system-aarch64 -M virt -cpu cortex-a76")


@dataclass(frozen=True)
class Outcome:
    output: str
    # What the process and the page cache had between them.
    spare_bytes: int
    # By the keys of COUNTERS.
    disk: dict[str, int]


def find_system(machine: Machine, cache: Path) -> Path:
    """Debian's kernel, BusyBox and GNU time for the machine. They are unpacked in `cache`, not installed."""
    tree = cache / f"guest-{machine.architecture}"
    if not tree.exists():
        note(f"Fetching {machine.kernel_package} into {tree}")
        with prepare.workspace(cache) as work:
            # That package holds little but a link, which names the package of the current kernel.
            prepare.unpack(machine.architecture, work / "pointer", machine.kernel_package)
            kernel = next((work / "pointer").glob("usr/share/doc/*")).readlink().name
            prepare.unpack(machine.architecture, work / "system", kernel, "busybox-static", "time", "libc6")
            (work / "system").rename(tree)
    return tree


def add_driver(kernel: Path, name: str, drivers: dict[str, bytes]) -> None:
    """Adds a module after those that it needs. One that has no file is built into the kernel."""
    path = next(kernel.rglob(f"{name}.ko*"), None)
    if name in drivers or not path:
        return
    code = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    for needed in re.findall(rb"\0depends=([^\0]+)", code):
        for other in needed.decode().split(","):
            add_driver(kernel, other, drivers)
    drivers[name] = code


def initramfs(folders: list[str], programs: dict[str, bytes]) -> bytes:
    """An archive in the "newc" form of cpio, which the kernel unpacks as its root."""
    entries = [*((name, stat.S_IFDIR, b"") for name in folders),
               *((name, stat.S_IFREG, content) for name, content in programs.items()), ("TRAILER!!!", 0, b"")]
    archive = bytearray()
    for inode, (name, kind, content) in enumerate(entries, 1):
        fields = (inode, kind | 0o755, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(name) + 1, 0)
        for part in ("070701" + "".join(f"{field:08x}" for field in fields) + name + "\0").encode(), content:
            archive += part
            archive += bytes(-len(archive) % 4)
    return bytes(archive)


class Guest:
    def __init__(self, work: Path, ram_mib: int, machine: Machine = PC) -> None:
        prepare.install([machine.emulator_package, "e2fsprogs"])
        self.work = work
        self.ram_mib = ram_mib
        self.machine = machine
        self.system = find_system(machine, work.parent)

    def write_root(self, command: list[str], more_drivers: tuple[str, ...]) -> None:
        drivers: dict[str, bytes] = {}
        for name in (*DRIVERS, *self.machine.drivers, *more_drivers):
            add_driver(self.system, name, drivers)
        script = SCRIPT.format(drivers=" ".join(drivers), command=shlex.join(command),
                               answer_line=self.machine.answer_line)
        programs = {"init": script.encode(), "busybox": (self.system / "bin/busybox").read_bytes()}
        (self.work / "root").write_bytes(initramfs(["dev", "proc", "job"], programs | drivers))

    def run(self, files: Path, disk_bytes: int, command: list[str], drivers: tuple[str, ...] = ()) -> Outcome:
        """Runs `command` in a copy of the folder `files`. Nothing that it writes is kept."""
        self.write_root(command, drivers)
        disk, answers = self.work / "disk", self.work / "answers"
        # Left to the guest, the tables of inodes would be written during the run, and be counted.
        run(["/sbin/mkfs.ext4", "-q", "-b", "4096", "-E", "lazy_itable_init=0", "-d", files, disk,
             f"{disk_bytes // 1024}k"])
        emulator, *devices = self.machine.emulator.split()
        console = run([
            emulator, "-nodefaults", "-display", "none", "-no-reboot", "-m", str(self.ram_mib),
            "-serial", "stdio", "-chardev", f"file,id=answers,path={str(answers).replace(',', ',,')}",
            *devices, "-drive", f"if=virtio,format=raw,cache=unsafe,file={str(disk).replace(',', ',,')}",
            "-kernel", next(self.system.glob("boot/vmlinuz-*")), "-initrd", self.work / "root",
            "-append", f"quiet console={self.machine.console} nokaslr panic=-1"])
        disk.unlink()

        said: dict[str, str] = {}
        for line in answers.read_text(errors="replace").splitlines():
            subject, _, text = line.partition(" ")
            said[subject] = said.get(subject, "") + text + "\n"
        if said.get("status") != "0\n" or "output" not in said:
            raise Failure("\n  ".join([f"{shlex.join(command)} failed in a guest of {self.ram_mib} MiB",
                                       *console.splitlines()[-15:]]))
        before, after = said["before"].split(), said["after"].split()
        counts = {key: (int(after[at]) - int(before[at])) * unit for key, (at, unit) in COUNTERS.items()}
        return Outcome(said["output"], int(said["memory"].split()[1]) * 1024, counts)

"""Runs the project's tests on a port."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

from benchmark.process import Command, run
from command import ROOT

from .port import Port, expect

HARM_TESTS = "Harm.*:LinkedRuns.*:Interruption.*"
# These name files in /dev, which Wine would replace, or need a disk that surely does not compress.
UNIX_HARM_TESTS = "UnixDevices.*:InputLargerThanTheDisk.IsRefusedByTheCommand*"
# The tests that cannot run under an emulator, by what it lacks.
QEMU_LACKS = {"the two first real-time signals": ["Interruption.ASignalMayBeTheFirst*"]}
WINE_LACKS = {
    "signals, for which the check `stopping` stands in": ["Interruption.ASignal*"],
    "a limit on the size of a file": ["Interruption.ScratchThatCannotGrow*"],
    "a call that reads a symbolic link": ["Harm.ALinkThatLeadsNowhere*", "LinkedRuns.ACompanionIsNot*"],
}
PATIENCE = "30m"
# They start the command hundreds of times, or order large meshes in memory over and over.
SLOW_TESTS = ["Harm.NoOutputMayBeAFileThatIsRead", "Interruption.AKill*", "Interruption.ASignalRemoves*",
              "Spilling/*", "Packing/*", "FaultSweep.*"]


def run_tests(port: Port, program: Command, chosen: str, settings: Command = ()) -> tuple[int, int]:
    """Returns how many passed, and how many skipped themselves. Raises Failure if one fails."""
    lacks = WINE_LACKS if port.preset == "windows" else QEMU_LACKS
    lacking = [name for names in lacks.values() for name in names]
    left_out = lacking + (SLOW_TESTS if port.is_brief else [])
    workers = os.cpu_count() or 1
    # More shards than workers even out the few long tests.
    shards = 2 * workers + 1

    def run_shard(shard: int) -> list[str]:
        report = port.work / f"shard-{shard}.json"
        done = subprocess.run(
            ["timeout", PATIENCE, "env", f"GTEST_TOTAL_SHARDS={shards}", f"GTEST_SHARD_INDEX={shard}",
             *settings, *program, f"--gtest_filter={chosen}-{':'.join(left_out)}", "--gtest_brief=1",
             f"--gtest_output=json:{report.name}"],
            cwd=port.work, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", check=False)
        if done.returncode:
            print(done.stdout, done.stderr, flush=True)
        expect(done.returncode == 0, f"status {done.returncode} from {program[-1]}")
        return [test["result"] for suite in json.loads(report.read_text())["testsuites"]
                for test in suite["testsuite"]]

    with ThreadPoolExecutor(workers) as pool:
        results = [result for found in pool.map(run_shard, range(shards)) for result in found]
    expect("COMPLETED" in results, f"{program[-1]} ran no test")
    return results.count("COMPLETED"), results.count("SKIPPED")


def run_programs(port: Port, *names: str) -> str:
    port.make(*names)
    counts = [run_tests(port, port.program(name), "*") for name in names]
    return "{} pass, {} skipped".format(*map(sum, zip(*counts)))


def file_tests(port: Port) -> str:
    return run_programs(port, "refront_host_tests", "refront_system_fault_tests")


def thread_tests(port: Port) -> str:
    return run_programs(port, "refront_thread_tests")


def command_tests(port: Port) -> str:
    """The tests of harm to inputs need a shell, so this machine's program drives the port's command."""
    program = port.native.path.with_name("refront_cli_tests")
    chosen = HARM_TESTS if port.preset == "windows" else f"{HARM_TESTS}:{UNIX_HARM_TESTS}"
    counts = run_tests(port, [program], chosen, [f"REFRONT_COMMAND={port.command.path}"])
    return "{} pass, {} skipped".format(*counts)


def all_tests(port: Port) -> str:
    output = run([ROOT / "tools/test"], ["env", f"REFRONT_BUILD_DIR={port.build}"])
    return next(line for line in output.splitlines() if "tests passed" in line)

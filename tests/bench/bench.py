"""Measures axiscert beside its yardsticks. Usage: bench.py BINARY [NAME...]

Each time is the median wall time of whole processes. Rivals take turns, so that both meet the same
load. The exit status is 1 if a target is missed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import data

PROJECT = Path(__file__).resolve().parents[2]
CPU_INFO = Path("/proc/cpuinfo")
RIVAL_ROUNDS = 11
Command = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float
    cores: float  # that were busy, on average


class Bench:
    """Runs commands in a scratch folder, and keeps the score."""

    def __init__(self, binary: str, folder: Path) -> None:
        self.binary = binary
        self.folder = folder
        self.missed = 0

    def once(self, command: Command, status: int = 0) -> Cost:
        usage = self.folder / "usage"
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-q", "-f", "%M %U %S", "-o", usage, *command],
            cwd=self.folder,
            env={**os.environ, "HOME": str(self.folder)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode != status:
            sys.exit(f"{command} gave {done.returncode}: {done.stderr.decode()}")
        kibibytes, user, system = map(float, usage.read_text().split())
        return Cost(seconds, kibibytes * 1024 / 1e6, (user + system) / seconds)

    def measure(self, *commands: Command, rounds: int = 5, status: int = 0) -> list[Cost]:
        runs = [[self.once(command, status) for command in commands] for _ in range(rounds)]
        return [
            Cost(
                statistics.median(c.seconds for c in costs),
                max(c.megabytes for c in costs),
                statistics.median(c.cores for c in costs),
            )
            for costs in zip(*runs)
        ]

    def run(self, *arguments: str | Path) -> Command:
        return [self.binary, "run", "--quiet", *arguments]

    def campaign(self, name: str, sections: str) -> str:
        (self.folder / f"{name}.ini").write_text(data.MACHINE + sections)
        return f"{name}.ini"

    def report(self, what: str, result: str, target: str, met: bool) -> None:
        self.missed += not met
        print(f"{what:44} {result:44} {target:18} {'met' if met else 'MISSED'}", flush=True)

    def compare(self, what: str, ours: Cost, theirs: Cost, least: float) -> None:
        ratio = theirs.seconds / ours.seconds
        result = f"{ours.seconds:.3f} s against {theirs.seconds:.2f} s: {ratio:.1f} times"
        self.report(what, result, f"at least {least:g} times", ratio >= least)

    def bound(self, what: str, cost: Cost, seconds: float | None, megabytes: float | None) -> None:
        targets = [f"{v:g} {unit}" for v, unit in ((seconds, "s"), (megabytes, "MB")) if v]
        met = cost.seconds < (seconds or 1e9) and cost.megabytes < (megabytes or 1e9)
        result = f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB"
        self.report(what, result, "under " + ", ".join(targets), met)


def processor() -> str:
    facts = dict(
        (name.strip(), value.strip())
        for name, _, value in (line.partition(":") for line in CPU_INFO.read_text().splitlines())
    )
    name, family = facts.get("model name", "unknown processor"), facts.get("cpu family", "unknown")
    return f"{len(os.sched_getaffinity(0))} cores: {name}, family {family}"


def program(bench: Bench) -> None:
    campaign = data.example(bench.binary, "volumetric", bench.folder)
    ours = bench.run(campaign, "--format", "json")
    data.write_program(bench.folder / "contour.nc", 400_000)
    rs274 = ["rs274", "-g", "contour.nc", "/dev/null"]
    compensating, reading = bench.measure(ours, rs274, rounds=RIVAL_ROUNDS)
    bench.compare("400,000 blocks, against rs274 reading them", compensating, reading, 6)
    bench.bound("Their memory", compensating, None, 32)
    data.write_program(bench.folder / "contour.nc", 5_000_000)
    bench.bound("5,000,000 blocks", bench.once(ours), None, 64)
    data.write_loop(bench.folder / "contour.nc", 1_000_000)
    bench.bound("1,000,000 blocks from a loop", bench.measure(ours)[0], None, 64)


def report(bench: Bench) -> None:
    data.write_log(bench.folder / "log.csv", 79)
    test = "suite = thermal\ndata = log.csv\nlimit.settling_time = max 150 min\n"
    campaign = bench.campaign("six", "".join(f"[test t{i}]\n{test}" for i in range(6)))
    script = [sys.executable, str(PROJECT / "tests/bench/python_report.py"), "log.csv", "p.pdf"]
    ours, theirs = bench.measure(bench.run(campaign), script, rounds=RIVAL_ROUNDS)
    bench.compare("6 tests and 12 plots, against matplotlib", ours, theirs, 20)
    bench.bound("The demo", bench.measure(bench.run(PROJECT / "ini/demo.ini"))[0], 1, 100)


def surface(bench: Bench) -> None:
    data.write_surface(bench.folder / "s.csv", 2000)
    test = "[test t]\nsuite = cubic\nsurface = s.csv\nlimit.height_range = max 9 um\n"
    campaign = bench.campaign("surface", test)
    numpy = [sys.executable, "-c", "import numpy; numpy.loadtxt('s.csv', delimiter=',', skiprows=1)"]
    ours, theirs, with_pdf = bench.measure(
        bench.run(campaign, "--format", "json"), numpy, bench.run(campaign), rounds=RIVAL_ROUNDS
    )
    bench.compare("4,000,000 points, against numpy.loadtxt", ours, theirs, 3)
    bench.bound("Their memory", ours, None, 150)
    bench.bound("The same with its PDF", with_pdf, None, 400)


def shapes(bench: Bench) -> None:
    circle = "circular\nradius = 100 mm\nfeed = 1000 mm/min\nlimit.g_b = max 20 um\n"
    works = [
        ("A circular trace", data.write_trace, f"{circle}trace"),
        ("A ballbar file", data.write_ballbar, f"{circle}data"),
        ("A flatness grid", data.write_grid, "flatness\nlimit.flatness = max 20 um\npoints"),
    ]
    for what, write, keys in works:
        write(bench.folder / "s.csv", 1_000_000)
        campaign = bench.campaign("shape", f"[test t]\nsuite = {keys} = s.csv\n")
        cost = bench.measure(bench.run(campaign))[0]
        bench.bound(f"{what} of 1,000,000, with its PDF", cost, 2, 400)


def jobs(bench: Bench) -> None:
    text = data.example(bench.binary, "thermal", bench.folder).read_text()
    names = [f"m{i}.ini" for i in range(200)]
    for name in names:
        (bench.folder / name).write_text(text)
    two, one = bench.measure(bench.run(*names, "--jobs", "2"), bench.run(*names), rounds=3)
    ratio, busy = one.seconds / two.seconds, 100 * two.cores / 2
    result = f"{two.seconds:.1f} s against {one.seconds:.1f} s: {ratio:.2f} times, {busy:.1f} % busy"
    met = ratio >= 1.7 or busy > 90
    bench.report("200 campaigns, --jobs 2 against 1", result, "1.7 times, or 90 %", met)


def nightly(bench: Bench) -> None:
    cost = bench.measure(bench.run(PROJECT / "ini/nightly.ini"), rounds=3)[0]
    bench.bound("ini/nightly.ini", cost, 30, None)


def history(bench: Bench) -> None:
    run = bench.run(PROJECT / "ini/audit.ini", "--history", "h.db")
    for day in range(1000):
        date = time.strftime("%Y-%m-%d", time.gmtime(1.6e9 + day * 86400))
        bench.once([*run, "--format", "csv", "--set", f"campaign.date={date}"])
    bench.bound("A report with 1,000 earlier runs", bench.measure(run)[0], 2, None)


def growth(bench: Bench) -> None:
    sized: list[tuple[str, str, Callable[[Path, int], None], int]] = [
        ("thermal", "data", data.write_log, 20_000),
        ("dimensions", "data", data.write_features, 5_000),
        ("dimensions", "data", data.write_dfq, 50_000),
        ("dimensions", "data", data.write_qif, 20_000),
        ("positioning", "data", data.write_wide, 50_000),
        ("positioning", "data", data.write_transposed, 50_000),
        ("positioning", "data", data.write_out_and_back, 50_000),
        ("positioning", "data", data.write_ods, 20_000),
        ("volumetric", "table", data.write_error_table, 2_000),
        ("cubic", "surface", data.write_scan, 400_000),
        ("cubic", "centre = 22.5, 22.5 mm\nsurface", data.write_gwyddion, 400_000),
        ("cubic", "unit.x = mm\nunit.y = mm\nunit.z = um\nsurface", data.write_probe_log, 100_000),
    ]
    for suite, key, write, size in sized:
        commands = []
        for rows in (size, 10 * size):
            write(bench.folder / f"{rows}.csv", rows)
            name = bench.campaign(f"c{rows}", f"[test t]\nsuite = {suite}\n{key} = {rows}.csv\n")
            commands.append(bench.run(name, "--format", "json"))
        small, large = bench.measure(*commands, rounds=3, status=3)
        time_ratio, memory_ratio = large.seconds / small.seconds, large.megabytes / small.megabytes
        result = f"{time_ratio:.1f} times the time, {memory_ratio:.1f} times the memory"
        met = max(time_ratio, memory_ratio) < 12
        what = f"{suite}, {write.__name__.removeprefix('write_')}, ten times {size:,}"
        bench.report(what, result, "about tenfold", met)


def refusal(bench: Bench) -> None:
    with (bench.folder / "long.csv").open("w") as out:
        out.write("time_min,length_um\n")
        out.writelines("123.456,12.345\n" * 1_000_000 for _ in range(51))
    campaign = bench.campaign("long", "[test t]\nsuite = thermal\ndata = long.csv\n")
    cost = bench.measure(bench.run(campaign, "--format", "json"), rounds=3, status=2)[0]
    bench.bound("Refusing 51,000,000 rows", cost, 5, 1000)


def main() -> int:
    every = (program, report, surface, shapes, jobs, nightly, history, growth, refusal)
    known = {benchmark.__name__: benchmark for benchmark in every}
    names = sys.argv[2:] or list(known)
    if len(sys.argv) < 2 or not set(names) <= set(known):
        sys.exit(f"{__doc__}\nNames: {', '.join(known)}")
    print(processor())
    missed = 0
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(str(Path(sys.argv[1]).resolve()), Path(folder))
            known[name](bench)
            missed += bench.missed
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())

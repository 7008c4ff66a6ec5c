"""Processor time, which other work on the machine disturbs less than it does the clock."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mb: float


def fastest_s(work, repeats):
    times_s = []
    for _ in range(repeats):
        start_s = time.process_time()
        work()
        times_s.append(time.process_time() - start_s)
    return min(times_s)


# A child's peak memory starts from its parent's, so a small parent does the measuring.
_WAITER = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def process_cost(*arguments, repeats=1, statuses=(0,)):
    """Of a whole Python process, with its start and its imports."""
    costs = []
    for _ in range(repeats):
        command = [sys.executable, "-c", _WAITER, sys.executable, *map(str, arguments)]
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)
        status, seconds, peak = done.stdout.split()
        if int(status) not in statuses:
            raise SystemExit(f"{arguments} exited with {status}")
        costs.append(Cost(float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10)))
    return min(costs, key=lambda cost: cost.seconds)


def report(work, ours, theirs, unit, most=None):
    """A row of a Markdown table. The goal is that ours ÷ theirs is at most `most`."""
    ratio = ours / theirs
    goal = "" if most is None else f"≤ {most:g}: {'met' if ratio <= most else '**missed**'}"
    print(
        f"| {work} | {_figure(ours)} {unit} | {_figure(theirs)} {unit} | {_figure(ratio)} | {goal} |",
        flush=True,
    )


def _figure(value):
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def heading(against):
    print(f"\n| work | gasbim | {against} | ratio | goal |\n|---|---|---|---|---|")

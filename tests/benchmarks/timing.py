"""Benchmarks print ratios measured in one run. They are not tests, and CI does not run them."""

import statistics
import time
import tracemalloc


def race(*contenders, rounds=9):
    """The median seconds of each, run in turn so that a noisy machine slows them alike."""
    times = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, record in zip(contenders, times, strict=True):
            started = time.perf_counter()
            contender()
            record.append(time.perf_counter() - started)
    return [statistics.median(record) for record in times]


def peak_megabytes(work):
    """The most memory that Python and NumPy held at once, beyond what they held before."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def show(label, value, aim=""):
    print(f"{label:<68}{value:<30}{aim and 'aim: ' + aim}", flush=True)

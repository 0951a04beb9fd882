"""M/M/1 at load 0.9 on SimPy, with a process for each customer. Prints the time for a job.

    pip install -r tests/process/scripts/requirements.txt
    python benches/peers/src/customers/simpy_queue.py
"""

import platform
import random
import statistics
import sys
import time
from collections.abc import Generator, Iterator

import simpy

ARRIVAL_RATE: float = 0.9
JOBS: int = 100_000
ROUNDS: int = 5

Steps = Generator[simpy.Event, object, None]


def customers() -> Iterator[tuple[float, float]]:
    """Draws each customer's gap since the one before, and its service time."""
    stream: random.Random = random.Random(1)
    for _ in range(JOBS):
        yield stream.expovariate(ARRIVAL_RATE), stream.expovariate(1.0)


def expected() -> float:
    """The sum of the times in the system, by Lindley's recursion."""
    arrival: float = 0.0
    departure: float = 0.0
    turnaround: float = 0.0
    for gap, service in customers():
        arrival += gap
        departure = max(departure, arrival) + service
        turnaround += departure - arrival
    return turnaround


def turn() -> float:
    """Runs the queue, checks its result, and gives the nanoseconds for a job."""
    env: simpy.Environment = simpy.Environment()
    server: simpy.Resource = simpy.Resource(env)
    turnaround: float = 0.0

    def customer(service: float) -> Steps:
        nonlocal turnaround
        arrival: float = env.now
        with server.request() as request:
            yield request
            yield env.timeout(service)
        turnaround += env.now - arrival

    def arrivals() -> Steps:
        for gap, service in customers():
            yield env.timeout(gap)
            env.process(customer(service))

    env.process(arrivals())
    start: int = time.perf_counter_ns()
    env.run()
    elapsed: int = time.perf_counter_ns() - start
    if turnaround != expected():
        sys.exit(f"error: the times in the system add up to {turnaround}, not {expected()}")
    return elapsed / JOBS


if __name__ == "__main__":
    median: float = statistics.median(turn() for _ in range(ROUNDS))
    print(f"SimPy {simpy.__version__} on Python {platform.python_version()}: {median:.0f} ns a job")

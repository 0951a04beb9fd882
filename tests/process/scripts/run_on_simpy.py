"""Runs the scripts of a JSON file on SimPy, and prints their logs as JSON.

`script.rs` defines both, and `simpy.rs` says which scripts mean the same here.
"""

import itertools
import json
import sys
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import simpy
from simpy.resources.base import Get, Put
from simpy.resources.resource import Preempted, Request

Json = Any
Steps = Generator[simpy.Event, Any, Json]
# A process's requests that were granted, by resource.
Held = dict[int, Request]


def variant(value: Json) -> tuple[str, Json]:
    """The name and the fields of a Rust enum's value."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


class Run:
    """One script on its own environment."""

    def __init__(self, script: Json) -> None:
        self.script: Json = script
        self.env: simpy.Environment = simpy.Environment()
        self.resources: list[simpy.PreemptiveResource] = [
            simpy.PreemptiveResource(self.env, capacity) for capacity in script["capacities"]
        ]
        self.container: simpy.Container = simpy.Container(
            self.env, script["container_capacity"], script["container_level"]
        )
        self.store: simpy.PriorityStore = simpy.PriorityStore(self.env, script["store_capacity"])
        # A `PriorityStore` is a heap, which does not keep equals in order by itself.
        self.puts: Iterator[int] = itertools.count()
        self.signal: simpy.Event = self.env.event()
        self.processes: dict[int, simpy.Process] = {}
        self.log: list[Json] = []

    def run(self) -> list[Json]:
        for root in range(self.script["roots"]):
            self.spawn(root)
        self.env.run(self.script["end"])
        return self.log

    def spawn(self, process: int) -> None:
        self.processes[process] = self.env.process(self.program(process))

    def say(self, process: int, step: int, event: Json) -> None:
        self.log.append({"time": self.env.now, "process": process, "step": step, "event": event})

    def program(self, process: int) -> Steps:
        held: Held = {}
        steps: list[Json] = self.script["programs"][process]
        for number, step in enumerate(steps):
            event: Json = None
            match variant(step):
                case "Wait", wait:
                    event = yield from self.wait(held, **wait)
                case "Pause", length:
                    end: float = self.env.now + length
                    while "Done" not in (event := (yield from self.wait(held, [{"Hold": end - self.env.now}]))):
                        self.say(process, number, event)
                case "Release", {"resource": resource, "units": None}:
                    self.resources[resource].release(held.pop(resource))
                case "Spawn", child:
                    self.spawn(child)
                case "Interrupt", victim:
                    is_alive: bool = victim in self.processes and self.processes[victim].is_alive
                    if is_alive:
                        self.processes[victim].interrupt(process)
                    event = {"Reached": is_alive}
                case "Raise", _:
                    self.signal.succeed()
                    self.signal = self.env.event()
                case "Look", _:
                    event = {"Saw": self.look()}
                case _:
                    raise ValueError(f"SimPy has no step {step}")
            if event is not None:
                self.say(process, number, event)
        self.say(process, len(steps), "Ended")
        for request in held.values():
            request.resource.release(request)

    def look(self) -> Json:
        return {
            "in_use": [resource.count for resource in self.resources],
            "level": self.container.level,
            "items": [stored.item for stored in sorted(self.store.items)],
        }

    def begin(self, branch: Json) -> simpy.Event:
        match variant(branch):
            case "Hold", length:
                return self.env.timeout(length)
            case "Acquire", {"resource": resource, "units": 1, "priority": priority, "preempts": preempts}:
                return self.resources[resource].request(priority, preempts)
            case "Join", other:
                return self.processes[other]
            case "Signal", _:
                return self.signal
            case "GetAmount", {"amount": amount, "priority": 0}:
                return self.container.get(amount)
            case "PutAmount", {"amount": amount, "priority": 0}:
                return self.container.put(amount)
            case "GetItem", {"priority": 0}:
                return self.store.get()
            case "PutItem", {"item": item, "rank": rank, "priority": 0}:
                return self.store.put(simpy.PriorityItem((rank, next(self.puts)), item))
        raise ValueError(f"SimPy has no wait {branch}")

    def wait(
        self, held: Held, branches: list[Json], needs_all: bool = False, patience: int | None = None
    ) -> Steps:
        """Waits, and gives the event for the log."""
        ends: list[float] = [self.env.now + branch["Hold"] for branch in branches if "Hold" in branch]
        events: list[simpy.Event] = [self.begin(branch) for branch in branches]
        whole: simpy.Event = self.env.all_of(events) if needs_all else self.env.any_of(events)
        result: Json = "OutOfPatience"
        try:
            yield whole if patience is None else whole | self.env.timeout(patience)
            if whole.triggered:
                first: int = [event.processed for event in events].index(True)
                value: object = events[first].value
                result = {"Done": [first, value.item if isinstance(value, simpy.PriorityItem) else None]}
        except simpy.Interrupt as interrupt:
            result = self.interrupted(interrupt.cause, max([self.env.now, *ends]) - self.env.now)
        for event in events:
            if isinstance(event, Get | Put):
                event.cancel()
            if isinstance(event, Request) and event.triggered:
                if "Done" in result:
                    held[self.resources.index(event.resource)] = event
                else:
                    event.resource.release(event)
        return result

    def interrupted(self, cause: object, remaining: float) -> Json:
        if not isinstance(cause, Preempted):
            return {"Interrupted": {"by": cause, "remaining": remaining}}
        by: int = next(number for number, process in self.processes.items() if process is cause.by)
        return {"Preempted": {"by": by, "remaining": remaining}}


if __name__ == "__main__":
    scripts: list[Json] = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    print(json.dumps([Run(script).run() for script in scripts]))

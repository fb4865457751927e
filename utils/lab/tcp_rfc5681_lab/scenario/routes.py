# SPDX-License-Identifier: GPL-2.0-only
"""Finds each flow's way through the links."""

from typing import Sequence

from ..errors import UsageError
from .topologies import Table


class Routes:
    def __init__(self, links: Sequence[Table]) -> None:
        self._numbers = {link["name"]: number for number, link in enumerate(links)}
        self._ends = [(link["from"], link["to"]) for link in links]
        self._leaving: dict[str, list[int]] = {}
        for direction in range(2 * len(links)):
            self._leaving.setdefault(self._start(direction), []).append(direction)

    def of(self, flow: Table) -> tuple[int, ...]:
        """The directions that the flow's data takes."""
        where = f"flow {flow['name']!r}"
        for key in "from", "to":
            if key in flow and flow[key] not in self._leaving:
                raise UsageError(f"{where}: no link has the router {flow[key]!r}. "
                                 f"Accepted: {', '.join(self._leaving)}")
        if "path" in flow:
            return self._follow(flow, where)
        if "from" not in flow and "to" not in flow and len(self._ends) == 1:
            return (0,)
        if "from" not in flow or "to" not in flow or flow["from"] == flow["to"]:
            raise UsageError(f"{where} needs two different routers in from and to, or a path")
        return self._shortest(flow["from"], flow["to"], where)

    def _start(self, direction: int) -> str:
        return self._ends[direction // 2][direction % 2]

    def _follow(self, flow: Table, where: str) -> tuple[int, ...]:
        for name in flow["path"]:
            if name not in self._numbers:
                raise UsageError(f"{where}: there is no link {name!r}. "
                                 f"Accepted: {', '.join(self._numbers)}")
        numbers = [self._numbers[name] for name in flow["path"]]
        for first in self._ends[numbers[0]]:
            visited, path = [first], []
            for number in numbers:
                if visited[-1] not in self._ends[number]:
                    break
                path.append(2 * number + self._ends[number].index(visited[-1]))
                visited.append(self._start(path[-1] ^ 1))
            if (len(set(visited)) == len(numbers) + 1 and flow.get("from", first) == first
                    and flow.get("to", visited[-1]) == visited[-1]):
                return tuple(path)
        raise UsageError(f"{where}: its path must be a chain of links that leads from its first "
                         "router to its last, and passes no router twice")

    def _shortest(self, source: str, target: str, where: str) -> tuple[int, ...]:
        # Two ways to each router are enough to know that there is a choice.
        reached: dict[str, list[tuple[int, ...]]] = {source: [()]}
        frontier = dict(reached)
        while frontier and target not in reached:
            further: dict[str, list[tuple[int, ...]]] = {}
            for router, ways in frontier.items():
                for direction in self._leaving[router]:
                    if (end := self._start(direction ^ 1)) not in reached:
                        further.setdefault(end, []).extend((*way, direction) for way in ways[:2])
            reached |= further
            frontier = further
        if target not in reached:
            raise UsageError(f"{where}: no links lead from {source!r} to {target!r}")
        if len(reached[target]) > 1:
            raise UsageError(f"{where}: several ways from {source!r} to {target!r} have the fewest "
                             "links. Name the links of one in path")
        return reached[target][0]

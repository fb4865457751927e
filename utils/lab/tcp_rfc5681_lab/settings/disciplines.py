# SPDX-License-Identifier: GPL-2.0-only
"""The queue disciplines that can be named."""

import re
from dataclasses import dataclass

from . import units
from .names import TYPE_ID, Attributes, bare, join, split, unknown

_DISCIPLINES = {"droptail": "ns3::FifoQueueDisc", "step": "ns3::LabStepQueueDisc"} | {
    name.lower(): f"ns3::{name}QueueDisc"
    for name in ("Red", "CoDel", "FqCoDel", "Pie", "FqPie", "Cobalt", "FqCobalt")}


@dataclass(frozen=True)
class Discipline:
    name: str
    type_id: str
    attributes: Attributes = ()
    threshold: units.QueueLimit | float | None = None  # of a step: a length, or a wait

    @property
    def is_active(self) -> bool:
        """Whether it is known to signal before it is full."""
        return self.name in _DISCIPLINES and self.name != "droptail"


DROP_TAIL = Discipline("droptail", _DISCIPLINES["droptail"])
STEP = Discipline("step", _DISCIPLINES["step"])


class DisciplineKind:
    accepted = (", ".join(_DISCIPLINES) + ", or the TypeId of any queue disc; each may be followed "
                "by :Attribute=value, and step by its threshold, as in step:20p or step:1ms")

    def parse(self, text: str) -> Discipline:
        if step := re.fullmatch(r"(?i)\s*step\s*:(.*)", text):
            is_time = re.search(r"(?i)([\d\smuµμ]s|sec)\s*$", step[1])
            return Discipline(STEP.name, STEP.type_id, (), units.DELAY.parse(step[1]) if is_time
                              else units.QueueKind().parse(step[1]))
        name, overrides = split(text)
        if re.fullmatch(rf"{TYPE_ID}|\w+QueueDisc", name, re.ASCII):
            type_id = name if "::" in name else f"ns3::{name}"
            short = {known: short for short, known in _DISCIPLINES.items()}
            return Discipline(short.get(type_id, type_id), type_id, overrides)
        name = {"fifo": "droptail", "taildrop": "droptail"}.get(bare(name), bare(name))
        if name not in _DISCIPLINES:
            raise unknown(name, list(_DISCIPLINES))
        return Discipline(name, _DISCIPLINES[name], overrides)

    def show(self, value: Discipline) -> str:
        if isinstance(value.threshold, units.QueueLimit):
            return f"{value.name}:{units.QueueKind().show(value.threshold)}"
        if value.threshold:
            return f"{value.name}:{units.DELAY.show(value.threshold)}"
        return join(value.name, value.attributes)

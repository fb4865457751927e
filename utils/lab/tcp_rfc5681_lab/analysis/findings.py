# SPDX-License-Identifier: GPL-2.0-only
"""The auditor's JSON, in words."""

from typing import Any

Json = dict[str, Any]


def sentence(evidence: Json) -> str:
    text = (f"Frame {evidence['frame']}: {evidence['message']}; allowed {evidence['allowed']}, "
            f"seen {evidence['seen']} {evidence['unit']}".rstrip() + ".")
    permitted = evidence.get("permitted_by")
    return f"{text} {permitted} permits this." if permitted else text

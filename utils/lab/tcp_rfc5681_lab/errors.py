# SPDX-License-Identifier: GPL-2.0-only
"""Failures that the user is told of in one message."""

from typing import Any


class LabError(Exception):
    """The work began and could not be finished."""

    status = 1


class UsageError(LabError):
    """The request is wrong, and nothing has run."""

    status = 2


class FailedRuns(LabError):
    """Some simulations failed. `results` has the others, and the error of each that failed."""

    results: Any


class LabWarning(UserWarning):
    """A reason not to take the results at face value."""

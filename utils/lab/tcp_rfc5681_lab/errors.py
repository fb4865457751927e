# SPDX-License-Identifier: GPL-2.0-only
"""Failures that the user is told of in one message."""


class LabError(Exception):
    """The work began and could not be finished."""

    status = 1


class UsageError(LabError):
    """The request is wrong, and nothing has run."""

    status = 2

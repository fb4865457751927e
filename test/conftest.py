# SPDX-License-Identifier: GPL-2.0-only
"""Every program that a test starts checks the TCP's invariants."""

import os

os.environ["TCP_RFC5681_CHECK_INVARIANTS"] = "1"

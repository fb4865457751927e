# SPDX-License-Identifier: GPL-2.0-only
"""The parts of tcp-rfc5681-lab. The command and its files are the interface; this is not."""

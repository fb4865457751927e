# SPDX-License-Identifier: GPL-2.0-only
"""From the simulator's output to measures, intervals and warnings."""

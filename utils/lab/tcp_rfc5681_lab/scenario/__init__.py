# SPDX-License-Identifier: GPL-2.0-only
"""One network of links and flows, with everything worked out, and the simulator's input for it."""

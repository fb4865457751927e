# SPDX-License-Identifier: GPL-2.0-only
"""Which simulations each command needs."""

# SPDX-License-Identifier: GPL-2.0-only
"""Running simulations, here or on a cluster."""

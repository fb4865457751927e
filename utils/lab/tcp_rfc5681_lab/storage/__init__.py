# SPDX-License-Identifier: GPL-2.0-only
"""The results folder, in each of its formats."""

# SPDX-License-Identifier: GPL-2.0-only
"""The lab as Python functions. The command line is a thin layer over these."""

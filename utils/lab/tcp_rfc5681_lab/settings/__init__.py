# SPDX-License-Identifier: GPL-2.0-only
"""What a user asks for: options, their values, and the files that hold them."""

// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-helper.h"

// SPDX-License-Identifier: GPL-2.0-only
// Preloaded into User-Mode Linux, whose only source of chance is the host's getrandom().
#include <stdlib.h>
#include <sys/random.h>

ssize_t getrandom(void *buffer, size_t length, unsigned flags)
{
    static unsigned state;
    if (state == 0)
        state = 1 + atoi(getenv("LINUX_PATHS_SEED"));
    for (size_t i = 0; i < length; i++)
        ((unsigned char *)buffer)[i] = rand_r(&state) >> 8;
    (void)flags;
    return length;
}

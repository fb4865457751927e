// SPDX-License-Identifier: GPL-2.0-only

#include "server.h"

#include "watchdog.h"

#include "ns3/rng-stream.h"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::rfc5681::lab
{
namespace
{

using Files = std::array<int, 3>;

/// Ends the program when the lab has no more runs.
std::string
AwaitRequest(Files& files)
{
    std::array<char, 4096> folder{};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(Files))> attached{};
    iovec text{folder.data(), folder.size()};
    msghdr message{};
    message.msg_iov = &text;
    message.msg_iovlen = 1;
    message.msg_control = attached.data();
    message.msg_controllen = attached.size();
    const ssize_t size = recvmsg(STDIN_FILENO, &message, 0);
    const cmsghdr* header = size > 0 ? CMSG_FIRSTHDR(&message) : nullptr;
    if (header == nullptr || header->cmsg_len != CMSG_LEN(sizeof(Files)))
    {
        std::_Exit(size == 0 ? 0 : 2);
    }
    std::memcpy(files.data(), CMSG_DATA(header), sizeof(Files));
    return {folder.data(), static_cast<std::size_t>(size)};
}

} // namespace

std::string
Serve()
{
    // The first stream of a process works out a table for all.
    const RngStream first(1, 1, 1);
    EndWithParent();
    for (Files files{};;)
    {
        std::string folder = AwaitRequest(files);
        const pid_t run = fork();
        if (run < 0)
        {
            std::perror("cannot start a process");
            std::_Exit(2);
        }
        for (int number = 0; number < static_cast<int>(files.size()); ++number)
        {
            if (run == 0)
            {
                dup2(files[number], number);
            }
            close(files[number]);
        }
        if (run == 0)
        {
            return folder;
        }
        dprintf(STDIN_FILENO, "%d\n", run);
        int status = 0;
        waitpid(run, &status, 0);
        dprintf(STDIN_FILENO, "%d\n", status);
    }
}

} // namespace ns3::rfc5681::lab

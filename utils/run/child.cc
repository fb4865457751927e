// SPDX-License-Identifier: GPL-2.0-only

#include "child.h"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace launcher
{

int
RunChild(char** command)
{
    sigset_t watched;
    sigset_t before;
    sigemptyset(&watched);
    for (const int number : {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM})
    {
        sigaddset(&watched, number);
    }
    sigprocmask(SIG_BLOCK, &watched, &before);
    // A caller that ignores SIGCHLD would leave us no status to wait for.
    const auto onChild = std::signal(SIGCHLD, SIG_DFL);

    const pid_t child = fork();
    if (child < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot start a process");
    }
    if (child == 0)
    {
        prctl(PR_SET_PDEATHSIG, SIGKILL); // The one signal that we cannot pass on.
        static_cast<void>(std::signal(SIGCHLD, onChild));
        sigprocmask(SIG_SETMASK, &before, nullptr);
        execvp(command[0], command);
        const int error = errno;
        std::cerr << "tcp-rfc5681-run: cannot run " << command[0] << ": " << std::strerror(error)
                  << '\n';
        _exit(error == ENOENT ? NOT_FOUND : CANNOT_RUN);
    }

    int status = 0;
    while (waitpid(child, &status, WNOHANG) == 0)
    {
        siginfo_t info{};
        const int number = sigwaitinfo(&watched, &info);
        // A key such as Ctrl-C signals the whole process group, so the child has had that one.
        const bool fromKey = info.si_code == SI_KERNEL && (number == SIGINT || number == SIGQUIT);
        if (number > 0 && number != SIGCHLD && !fromKey)
        {
            kill(child, number);
        }
    }
    return status;
}

void
EndLike(int status)
{
    if (WIFEXITED(status))
    {
        std::exit(WEXITSTATUS(status));
    }
    const int number = WTERMSIG(status);
    const rlimit noCore{0, 0}; // Ours would overwrite the child's.
    setrlimit(RLIMIT_CORE, &noCore);
    static_cast<void>(std::signal(number, SIG_DFL));
    sigset_t fatal;
    sigemptyset(&fatal);
    sigaddset(&fatal, number);
    sigprocmask(SIG_UNBLOCK, &fatal, nullptr);
    static_cast<void>(std::raise(number));
    std::exit(128 + number);
}

} // namespace launcher

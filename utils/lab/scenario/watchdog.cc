// SPDX-License-Identifier: GPL-2.0-only

#include "watchdog.h"

#include "ns3/simulator.h"

#include <csignal>
#include <string>
#include <sys/time.h>
#include <unistd.h>

namespace ns3::rfc5681::lab
{
namespace
{

pid_t g_parent = 0;
int g_limit = 0;
std::string g_message;

// It counts ticks and not the clock, so that a suspended process is not taken for a hung one.
void
OnTick(int /*signal*/)
{
    static int64_t last = 0;
    static int still = 0;
    const int64_t now = g_limit > 0 ? Simulator::Now().GetTimeStep() : 0;
    still = g_limit > 0 && now == last ? still + 1 : 0;
    last = now;
    if ((still > 0 && still >= g_limit) || getppid() != g_parent)
    {
        [[maybe_unused]] const ssize_t written =
            write(STDERR_FILENO, g_message.data(), g_message.size());
        _exit(3);
    }
}

} // namespace

void
EndWithParent()
{
    g_parent = getppid();
    struct sigaction action = {};
    action.sa_handler = &OnTick;
    action.sa_flags = SA_RESTART;
    sigaction(SIGALRM, &action, nullptr);
    const itimerval eachSecond{{1, 0}, {1, 0}};
    setitimer(ITIMER_REAL, &eachSecond, nullptr);
}

void
StartWatchdog(int seconds)
{
    g_message = "\nit hung: simulated time stood still for " + std::to_string(seconds) + " s\n";
    g_limit = seconds;
    EndWithParent();
}

} // namespace ns3::rfc5681::lab

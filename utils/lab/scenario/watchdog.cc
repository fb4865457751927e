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

volatile std::sig_atomic_t g_running = 0;
pid_t g_parent = 0;
int g_limit = 0;
std::string g_message;

void
OnFirstEvent()
{
    g_running = 1;
}

// It counts ticks and not the clock, so that a suspended process is not taken for a hung one.
void
OnTick(int /*signal*/)
{
    static int64_t last = 0;
    static int still = 0;
    // Until the run begins, making a Time takes a lock. Afterwards this only reads an integer.
    const int64_t now = g_running != 0 ? Simulator::Now().GetTimeStep() : 0;
    still = now == last ? still + 1 : 0;
    last = now;
    if (still >= g_limit || getppid() != g_parent)
    {
        [[maybe_unused]] const ssize_t written =
            write(STDERR_FILENO, g_message.data(), g_message.size());
        _exit(3);
    }
}

} // namespace

void
StartWatchdog(int seconds)
{
    g_parent = getppid();
    g_limit = seconds;
    g_message = "\nit hung: simulated time stood still for " + std::to_string(seconds) + " s\n";
    Simulator::ScheduleNow(&OnFirstEvent);
    struct sigaction action = {};
    action.sa_handler = &OnTick;
    action.sa_flags = SA_RESTART;
    sigaction(SIGALRM, &action, nullptr);
    const itimerval eachSecond{{1, 0}, {1, 0}};
    setitimer(ITIMER_REAL, &eachSecond, nullptr);
}

} // namespace ns3::rfc5681::lab

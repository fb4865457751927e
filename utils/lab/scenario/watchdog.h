// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_WATCHDOG_H
#define TCP_RFC5681_LAB_WATCHDOG_H

namespace ns3::rfc5681::lab
{

/// Ends the program within a second if the process that started it has gone.
void EndWithParent();

/// Does that, and also if simulated time stands still for so many seconds of real time, as it does
/// in an algorithm's endless loop. The simulator must have run once, or reading the time takes a
/// lock.
void StartWatchdog(int seconds);

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_WATCHDOG_H

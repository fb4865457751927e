// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_SERVER_H
#define TCP_RFC5681_LAB_SERVER_H

#include <string>

namespace ns3::rfc5681::lab
{

/**
 * Loading ns-3 and preparing its random numbers takes as long as a short run. So this does both
 * once, and then forks for each run, which is still a process of its own.
 *
 * Standard input is a Unix socket. A request is the name of a folder, with the run's three standard
 * files attached. The answers are two lines: the fork's process id, and then its wait status.
 *
 * Returns only in a fork, with that folder.
 */
std::string Serve();

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_SERVER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_MESSAGES_H
#define TCP_RFC5681_MESSAGES_H

#include "../tcp-rfc5681-clauses.h"

#include <string>

namespace ns3::rfc5681
{

/// Prints a warning on standard error, once for each `topic` in a process. Logging may be
/// compiled out, and these must not be missed.
void WarnOnce(const std::string& topic, const std::string& text);

/// Stops the run.
[[noreturn]] void Refuse(const std::string& text);

/// Names a clause in a message: "clause ack-delay (RFC 5681 section 4.2, MUST)".
std::string Cite(TcpRfc5681Clause::Key key);

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_MESSAGES_H

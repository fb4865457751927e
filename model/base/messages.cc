// SPDX-License-Identifier: GPL-2.0-only

#include "messages.h"

#include "ns3/fatal-error.h"

#include <iostream>
#include <set>

namespace ns3::rfc5681
{

void
WarnOnce(const std::string& topic, const std::string& text)
{
    static std::set<std::string> said;
    if (said.insert(topic).second)
    {
        std::cerr << "tcp-rfc5681: warning: " << text << std::endl;
    }
}

void
Refuse(const std::string& text)
{
    NS_FATAL_ERROR("tcp-rfc5681: " << text);
}

std::string
Cite(TcpRfc5681Clause::Key key)
{
    const TcpRfc5681Clause& clause = TcpRfc5681Clause::Get(key);
    return "clause " + std::string(clause.id) + " (RFC 5681 section " +
           std::string(clause.section) +
           (clause.level == TcpRfc5681Clause::MUST ? ", MUST)" : ", SHOULD)");
}

} // namespace ns3::rfc5681

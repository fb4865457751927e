// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRACE_HELPER_H
#define TCP_RFC5681_TRACE_HELPER_H

#include "ns3/node-container.h"

#include <string>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * Records every TCP connection of some nodes in a CSV file, from its first packet. It covers stock
 * sockets too, and sockets that do not exist yet. The manual describes the columns.
 */
class TcpRfc5681TraceHelper
{
  public:
    /**
     * Call this before the run, once the nodes have their Internet stack. The file is complete
     * after Simulator::Destroy(). Calls with the same prefix share one file.
     * \param nodes the nodes whose connections to record
     * \param prefix the file is PREFIX.csv, or PREFIX-rankN.csv in a distributed simulation
     */
    void Install(const NodeContainer& nodes, const std::string& prefix) const;
};

} // namespace ns3

#endif // TCP_RFC5681_TRACE_HELPER_H

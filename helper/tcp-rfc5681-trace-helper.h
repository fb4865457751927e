// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_TRACE_HELPER_H
#define TCP_RFC5681_TRACE_HELPER_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"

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
     * Makes the files of later calls to Install() much smaller. In place of a row for each change,
     * a connection gets one at each multiple of the interval, if anything has changed since the
     * last. Its changes of state still get a row each.
     * \param interval the time between samples, or zero (the default) for every change
     */
    void SetInterval(const Time& interval);

    /**
     * Call this before the run, once the nodes have their Internet stack. The file is complete
     * after Simulator::Destroy(). Calls with the same prefix share one file.
     * \param nodes the nodes whose connections to record
     * \param prefix the file is PREFIX.csv, or PREFIX-rankN.csv in a distributed simulation
     */
    void Install(const NodeContainer& nodes, const std::string& prefix) const;

  private:
    Time m_interval; //!< The time between samples, or zero.
};

} // namespace ns3

#endif // TCP_RFC5681_TRACE_HELPER_H

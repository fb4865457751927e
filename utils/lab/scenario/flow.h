// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FLOW_H
#define TCP_RFC5681_LAB_FLOW_H

#include "capture.h"
#include "deliveries.h"
#include "host.h"
#include "network.h"
#include "records.h"

#include "ns3/node-container.h"

#include <list>
#include <optional>

namespace ns3::rfc5681::lab
{

/// A sending host, a receiving host, and the count of what passed between them.
class Flow
{
  public:
    Flow(const Record& run, const Record& flow, std::size_t index, Network& network);
    virtual ~Flow() = default;
    Flow(const Flow&) = delete;
    Flow& operator=(const Flow&) = delete;

    /// The nodes of the flow, on which the auditor can from now on be installed.
    NodeContainer ShowToIp();

    /// Writes the headers that each end sees to flow-N-sender.pcap and flow-N-receiver.pcap.
    void CaptureTo(const std::string& folder);

    virtual void PrintSettings();
    virtual void PrintSample() = 0;

    /// Prints the totals and closes the captures.
    virtual void Finish();

    /// Whether a transfer that began before Finish() has yet to end.
    virtual bool IsAwaited() const;

    /// Prints what became of those.
    virtual void PrintUnfinished() const;

  protected:
    static constexpr uint16_t PORT = 5000;

    struct Hosts
    {
        Hosts(TypeId transport, Network& network);

        Host sender;
        Host receiver;
    };

    /// Makes a sender and a receiver at the ends of the flow's path.
    Hosts& AddHosts(TypeId transport);

    /// The start that was asked for, plus the flow's share of the jitter.
    Time DrawStart() const;
    bool HasStopped() const;

    const Record m_record;
    const std::size_t m_index;
    const Time m_warmup;
    const Time m_stop;
    Way m_forward;
    Way m_back;
    Deliveries m_deliveries;

  private:
    void CaptureAt(Hosts& hosts);

    Network& m_network;
    std::list<Hosts> m_hosts;
    std::optional<Capture> m_atSender;
    std::optional<Capture> m_atReceiver;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FLOW_H

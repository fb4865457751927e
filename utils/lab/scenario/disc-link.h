// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_DISC_LINK_H
#define TCP_RFC5681_LAB_DISC_LINK_H

#include "link.h"

#include "ns3/net-device-queue-interface.h"

namespace ns3::rfc5681::lab
{

/// A link whose queue is one of ns-3's queue discs. To the disc, the wire is a device that stops
/// its queue while it sends.
class DiscLink : public Link, public Destination
{
  public:
    DiscLink(const Record& link, std::size_t number, Ticks warmup);

    void Expect(Frame& frame, Ticks arrival, Ticks now) override;
    void PrintSettings() override;

  private:
    void Receive(Frame& frame, Ticks now) override;
    uint32_t CatchUp(Ticks now) override;

    /**
     * Lets packets leave only at these milliseconds, so many bytes at each. The list repeats,
     * with its last entry as the period. As in Mahimahi, what is not used at once is lost, and a
     * packet leaves with its last byte.
     */
    void FollowTrace(std::vector<double> milliseconds);

    void OnDequeue(Ptr<QueueDiscItem> item);
    void Send(Frame& frame, Ticks arrival);
    void OnIdle();
    void OnOpportunity();
    void OnDrop(Ptr<const QueueDiscItem> item);
    void OnMark(Ptr<const QueueDiscItem> item, const char* reason);

    uint32_t m_fullPacket;
    bool m_hasQuantum{false};
    Ptr<NetDeviceQueue> m_gate;
    bool m_sending{false};

    std::vector<double> m_trace;
    int64_t m_opportunity;       //!< In bytes.
    uint64_t m_opportunities{0}; //!< Those that have passed, over all repeats.
    int64_t m_credit{0};         //!< Bytes that may leave now.
    Ptr<Frame> m_partlySent;
    Ticks m_partlySentArrival{0};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_DISC_LINK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_BOTTLENECK_H
#define TCP_RFC5681_LAB_BOTTLENECK_H

#include "defaults.h"
#include "histogram.h"
#include "records.h"

#include "ns3/net-device-queue-interface.h"
#include "ns3/net-device.h"
#include "ns3/queue-disc.h"

namespace ns3::rfc5681::lab
{

/**
 * The queue of one direction of a link, and its measures. The device takes a packet only when it is
 * idle, so that nothing waits outside the queue that was asked for.
 */
class Bottleneck
{
  public:
    /// `number` counts directions: twice the link's number, plus one for its return direction.
    Bottleneck(const Record& link, Ptr<NetDevice> device, std::size_t number);

    /// Starts to measure. The totals leave out the warm-up, and the samples do not.
    void Watch(Time warmup);

    /**
     * Lets packets leave only at these milliseconds, a full packet's bytes at each. The list
     * repeats, with its last entry as the period. What is not used at once is lost.
     */
    void FollowTrace(std::vector<double> milliseconds);

    /// While the link is down, what it sends does not count as carried.
    void SetUp(bool up);

    void PrintSettings();
    void PrintSample();
    void PrintTotals() const;

  private:
    struct Counts
    {
        uint64_t packets{0};
        uint64_t bytes{0};
        double delaySum{0};
        uint64_t drops{0};
    };

    void OnTransmitBegin(Ptr<const Packet> packet);
    void OnTransmitEnd(Ptr<const Packet> packet);
    void OnCarried(Ptr<const Packet> packet);
    void OnOpportunity();
    void SpendCredit();
    void OnDequeue(Time sojourn);
    void OnDrop(Ptr<const QueueDiscItem> item);
    void OnMark(Ptr<const QueueDiscItem> item, const char* reason);
    bool IsMeasuring() const;

    std::size_t m_number;
    TypeId m_type;
    Defaults m_defaults;
    uint32_t m_fullPacket;
    bool m_hasQuantum{false};
    Ptr<QueueDisc> m_disc;
    Ptr<NetDeviceQueue> m_gate;
    bool m_sending{false};
    bool m_up{true};

    std::vector<double> m_trace;
    uint64_t m_opportunities{0}; //!< Those that have passed, over all repeats.
    int64_t m_credit{0};         //!< Bytes that may leave now. A large packet leaves a debt.

    bool m_watched{false};
    Time m_warmup;
    Time m_sojourn; //!< Of the packet that left the queue last.
    Counts m_total;
    Counts m_sample;
    Time m_longestDelay;
    uint64_t m_marks{0};
    Histogram m_delays;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_BOTTLENECK_H

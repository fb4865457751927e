// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_BOTTLENECK_H
#define TCP_RFC5681_LAB_BOTTLENECK_H

#include "defaults.h"
#include "records.h"

#include "ns3/net-device-queue-interface.h"
#include "ns3/net-device.h"
#include "ns3/queue-disc.h"

namespace ns3::rfc5681::lab
{

/**
 * The queue of one direction of the shared link, and its measures. The device takes a packet only
 * when it is idle, so that nothing waits outside the queue that was asked for.
 */
class Bottleneck
{
  public:
    Bottleneck(const Record& queue, Ptr<NetDevice> device, int64_t stream, Time warmup);

    void PrintSettings();
    void PrintTotals() const;

  private:
    void OnTransmitBegin(Ptr<const Packet> packet);
    void OnTransmitEnd(Ptr<const Packet> packet);
    void OnDequeue(Time sojourn);
    void OnDrop(Ptr<const QueueDiscItem> item);
    void OnMark(Ptr<const QueueDiscItem> item, const char* reason);
    bool IsMeasuring() const;

    TypeId m_type;
    Defaults m_defaults;
    Time m_warmup;
    uint32_t m_quantum{0}; //!< Of FqCoDel; 0 for the others.
    Ptr<NetDeviceQueue> m_gate;
    Time m_sojourn; //!< Of the packet that left the queue last.
    double m_delaySum{0};
    Time m_longestDelay;
    uint64_t m_packets{0};
    uint64_t m_bytes{0};
    uint64_t m_drops{0};
    uint64_t m_marks{0};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_BOTTLENECK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_LINK_H
#define TCP_RFC5681_LAB_LINK_H

#include "defaults.h"
#include "histogram.h"
#include "wire.h"

#include "ns3/queue-disc.h"

#include <deque>

namespace ns3::rfc5681::lab
{

/// One direction of a link between two routers: a queue, a wire, and their measures. The wire takes
/// a frame only when it is idle, so nothing waits outside the queue that was asked for.
class Link
{
  public:
    /// `number` counts directions. The totals leave out the warm-up, and the samples do not.
    Link(const Record& link, std::size_t number, Ticks warmup);
    virtual ~Link() = default;
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    /// Takes a frame that will reach the queue at that time.
    virtual void Expect(Frame& frame, Ticks arrival, Ticks now) = 0;

    virtual void PrintSettings();
    void PrintSample();
    void PrintTotals();

  protected:
    /// Gives the wire a frame that may leave the queue when it is `ready`, and returns when it has.
    Ticks Transmit(Frame& frame, Ticks arrival, Ticks ready, Ticks now);

    /// Counts the frames that have left before that time.
    void Settle(Ticks now);

    /// Of what the wire was given and has not begun to send when it was last settled.
    uint32_t PacketsBehindWire() const;
    uint64_t BytesBehindWire() const;

    /// Brings the measures up to that time, and returns the packets in the queue.
    virtual uint32_t CatchUp(Ticks now) = 0;

    Ticks LeastDelay() const;
    void CountDrop(Ticks now);
    void CountMark(Ticks now);
    std::string Owner() const;

    Defaults m_defaults;
    Ptr<QueueDisc> m_disc;

  private:
    struct Departure
    {
        Ticks time;
        Ticks waited;
        uint32_t size;
        bool carried; //!< False in an outage.
    };

    struct Counts
    {
        uint64_t packets{0};
        uint64_t bytes{0};
        double delaySum{0};
        uint64_t drops{0};
    };

    void CountCarried(const Departure& departure);

    std::size_t m_number;
    Wire m_wire;
    std::deque<Departure> m_departures;
    uint32_t m_departing{0};
    uint64_t m_departingBytes{0};

    bool m_watched{false};
    Ticks m_warmup;
    Counts m_total;
    Counts m_sample;
    Ticks m_longestDelay{0};
    uint64_t m_marks{0};
    Histogram m_delays;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_LINK_H

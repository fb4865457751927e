// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_FRAME_H
#define TCP_RFC5681_LAB_FRAME_H

#include "ns3/data-rate.h"
#include "ns3/event-impl.h"
#include "ns3/ipv4-header.h"
#include "ns3/packet.h"
#include "ns3/sequence-number.h"

#include <array>

namespace ns3::rfc5681::lab
{

class Frame;
class Host;
class Pipe;
class Way;

/// A time in the simulator's steps. An ns3::Time costs a test each time that it is made or freed.
using Ticks = int64_t;

constexpr double SECONDS_PER_TICK = 1e-9;
constexpr uint32_t PPP_BYTES = 2;
constexpr uint32_t IP_BYTES = 20;
constexpr uint16_t IPV4 = 0x0800; //!< The EtherType, whose name differs between releases of ns-3.
constexpr uint8_t ICMP = 1;
constexpr uint8_t TCP = 6;

template <typename Type>
void
Prefetch(const Type* object)
{
    for (std::size_t offset = 0; object != nullptr && offset < sizeof(Type); offset += 64)
    {
        __builtin_prefetch(reinterpret_cast<const char*>(object) + offset);
    }
}

/// A place where a frame's arrival is an event.
class Destination
{
  public:
    virtual ~Destination() = default;
    virtual void Receive(Frame& frame, Ticks now) = 0;
};

/// What a meter reads of a TCP segment.
struct TcpFields
{
    SequenceNumber32 sequence;
    SequenceNumber32 ack;
    uint32_t payload{0};
    uint8_t flags{0};
};

/// A packet on its way, with what IP and PPP would have put around it. It is also the event of its
/// own next arrival, so it needs no memory for each hop.
class Frame : public EventImpl, public TcpFields
{
  public:
    /// Reads the transport header of `contents`.
    Frame(const Ptr<Packet>& contents, uint8_t transport);

    /// A frame in the same place, with a copy of the packet.
    Ptr<Frame> Clone() const;

    Ipv4Header IpHeader() const;

    /// Schedules its arrival.
    void Reach(Destination& destination, Ticks arrival, Ticks now);

    Ptr<Packet> packet; //!< From the transport header on.
    uint32_t size;      //!< On a link.
    Ipv4Address source;
    uint16_t identification{0};
    uint8_t protocol;
    uint8_t tos{0};

    Host* to{nullptr};
    Way* way{nullptr};
    uint32_t hops{0}; //!< The links between routers that it has reached.

    uint16_t sourcePort{0};
    uint16_t destinationPort{0};

  private:
    friend class Pipe;

    void Schedule(Ticks now);
    void Notify() override;

    Destination* m_destination{nullptr};
    Ticks m_arrival{0};
    Pipe* m_pipe{nullptr};  //!< Only its last hop is through one.
    Frame* m_next{nullptr}; //!< In that pipe.
};

/// Frames that mostly arrive in the order in which they are put in. Only the first is in ns-3's
/// scheduler, whose cost would otherwise grow with the packets in flight.
class Pipe
{
  public:
    void Put(Frame& frame, Destination& destination, Ticks arrival, Ticks now);

  private:
    friend class Frame;

    Frame* m_last{nullptr};
};

/// Sends one frame after another at a rate, and rounds their times as ns-3's devices do.
class Transmitter
{
  public:
    explicit Transmitter(uint64_t rate)
        : m_rate(rate)
    {
    }

    void SetRate(uint64_t rate)
    {
        m_rate = DataRate(rate);
        m_known = {};
    }

    /// When a frame that is ready at that time can start.
    Ticks Start(Ticks ready) const
    {
        return std::max(ready, m_free);
    }

    /// Returns when the frame's last bit leaves.
    Ticks Send(uint32_t size, Ticks start)
    {
        // ns-3's division has 128 bits, and nearly all frames have one of a few sizes.
        Known& known = m_known[size % m_known.size()];
        if (known.size != size)
        {
            known = {size, m_rate.CalculateBytesTxTime(size).GetTimeStep()};
        }
        return m_free = start + known.time;
    }

  private:
    struct Known
    {
        uint32_t size;
        Ticks time;
    };

    Ticks m_free{0};
    DataRate m_rate;
    std::array<Known, 7> m_known{};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_FRAME_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LINK_H
#define TCP_RFC5681_LINK_H

#include "ns3/data-rate.h"
#include "ns3/ipv4-header.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/tcp-header.h"

#include <functional>
#include <vector>

namespace ns3::rfc5681::test
{

/// A TCP segment on its way over a Link, as ns-3's own header classes read it.
struct Crossing
{
    std::size_t from; //!< 0 or 1.
    TcpHeader tcp;
    uint32_t length; //!< Of the payload.
    uint8_t tos;
    uint8_t ttl;
    Ptr<const Packet> packet;

    /// One copy arrives after each of these, on top of the link's delay. None is a drop.
    std::vector<Time> extraDelays{Time()};
    bool mark{false}; //!< Whether to set CE, if the packet allows it.
};

/// Two nodes with stock TCP, joined by a link that has no header and no queue limit.
class Link
{
  public:
    static constexpr uint16_t PORT = 5000;

    Link(const Time& delay, DataRate rate, bool ipv6 = false);
    ~Link();
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;

    Address Server() const; //!< Node 1's PORT.
    Address AnyAddress() const;

    /// \return a hash of the time and the bytes of every TCP header so far
    uint64_t Digest() const
    {
        return m_digest;
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    std::function<void(Crossing&)> onCrossing; //!< Watches segments, and decides their fate.

  private:
    class Channel;

    void Carry(std::size_t from, Ptr<Packet> packet, uint16_t protocol);

    Time m_delay;
    bool m_ipv6;
    uint64_t m_digest{14695981039346656037ULL};
};

/// Runs a function after a delay. ns-3.35 cannot schedule a lambda itself.
void After(const Time& delay, std::function<void()> action);

/// A callback from a lambda, for the same reason.
template <typename... Args>
struct Sink : SimpleRefCount<Sink<Args...>>
{
    template <typename Action>
    static Callback<void, Args...> Of(Action action)
    {
        const Ptr<Sink> sink = Create<Sink>();
        sink->action = action;
        return MakeCallback(&Sink::Call, sink);
    }

    void Call(Args... args)
    {
        action(args...);
    }

    std::function<void(Args...)> action;
};

/// \return how many sockets a node's TCP holds
std::size_t CountSockets(Ptr<Node> node);

} // namespace ns3::rfc5681::test

#endif // TCP_RFC5681_LINK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_IP_TAGS_H
#define TCP_RFC5681_IP_TAGS_H

#include "../base/segment.h"

#include "ns3/socket.h"

namespace ns3::rfc5681
{

/// Tells IP of a socket's options, and of the ECN codepoint, in the packet tags that it reads.
class IpTags : private Socket
{
  public:
    static void Add(const Socket& socket, Packet& packet, bool ipv4, Codepoint ecn)
    {
        const auto mark = [ecn](uint8_t tos) { return (tos & ~3U) | static_cast<uint8_t>(ecn); };
        const bool ect = ecn != Codepoint::NOT_ECT;
        // Being a Socket lets this class ask for these, which are protected.
        const auto has = [&socket](auto isManual) { return (socket.*isManual)(); };
        if (ipv4 && (ect || socket.GetIpTos() != 0))
        {
            Set(packet, &SocketIpTosTag::SetTos, mark(socket.GetIpTos()));
        }
        if (ipv4 && has(&IpTags::IsManualIpTtl))
        {
            Set(packet, &SocketIpTtlTag::SetTtl, socket.GetIpTtl());
        }
        if (!ipv4 && (ect || has(&IpTags::IsManualIpv6Tclass)))
        {
            Set(packet,
                &SocketIpv6TclassTag::SetTclass,
                mark(has(&IpTags::IsManualIpv6Tclass) ? socket.GetIpv6Tclass() : 0));
        }
        if (!ipv4 && has(&IpTags::IsManualIpv6HopLimit))
        {
            Set(packet, &SocketIpv6HopLimitTag::SetHopLimit, socket.GetIpv6HopLimit());
        }
        if (socket.GetPriority() != 0)
        {
            Set(packet, &SocketPriorityTag::SetPriority, socket.GetPriority());
        }
    }

  private:
    template <typename Tag>
    static void Set(Packet& packet, void (Tag::*setter)(uint8_t), uint8_t value)
    {
        Tag tag;
        (tag.*setter)(value);
        packet.ReplacePacketTag(tag);
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_IP_TAGS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_DECODER_H
#define TCP_RFC5681_AUDIT_DECODE_DECODER_H

#include "fragments.h"
#include "layer.h"
#include "wifi.h"

namespace ns3::rfc5681::audit
{

/// One frame of a capture.
struct Frame
{
    Stamp at;
    uint32_t linkType = 0;
    uint32_t interface = 0;
    uint64_t drops = 0; ///< As in Headers.
    View bytes;
    std::size_t wireLength = 0;
};

/// Takes the packets that a Decoder finds.
class PacketSink
{
  public:
    virtual ~PacketSink() = default;

    /// A TCP segment, or an ICMP error about one.
    virtual void OnTcp(const Headers& headers) = 0;

    /// Any other IP packet, which may hold up its host's TCP. Only the IP fields are set.
    virtual void OnOther(const Headers& headers) = 0;
};

/// Peels link headers and tunnels off captured frames, down to the innermost IP packet. A
/// fragmented packet comes out once, whole.
class Decoder
{
  public:
    /// How many tunnels may lie one inside another.
    static constexpr int MAX_DEPTH = 8;

    explicit Decoder(PacketSink& sink)
        : m_sink(sink)
    {
    }

    void Decode(const Frame& frame);

    Skips Skipped() const;

    /// The last link type that it could not read.
    uint32_t UnknownLink() const
    {
        return m_unknownLink;
    }

  private:
    void Follow(Layer layer, View bytes, std::size_t length, Headers& headers, int depth);
    void TakeWifi(View bytes, std::size_t length, bool radiotap, const Headers& headers);
    void TakeIp(View bytes, std::size_t length, Headers& headers, int depth);
    void TakePayload(const Payload& payload, Headers& headers, int depth);

    PacketSink& m_sink;
    Wifi m_wifi;
    Fragments m_fragments;
    Skips m_skips{};
    uint32_t m_unknownLink = 0;
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_DECODER_H

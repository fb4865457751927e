// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_AUDIT_DECODE_DECODER_H
#define TCP_RFC5681_AUDIT_DECODE_DECODER_H

#include "fragments.h"
#include "layer.h"
#include "wifi.h"

#include <functional>

namespace ns3::rfc5681::audit
{

/// One frame of a capture.
struct Frame
{
    uint32_t linkType;
    uint64_t seconds;
    uint32_t nanoseconds;
    View bytes;
    uint32_t wireLength;
    uint32_t interface = 0;
    uint64_t drops = 0; ///< Packets that the capturing program dropped just before it.
};

/// Peels link headers and tunnels off captured frames, down to the innermost IP packet. A
/// fragmented packet comes out once, whole.
class Decoder
{
  public:
    /// Takes each IP packet. `tcp`: it is a TCP segment, or an ICMP error about one. Any other has
    /// only its IP fields set, and may hold up its host's TCP.
    using Sink = std::function<void(const Headers& headers, bool tcp)>;

    /// How many tunnels may lie one inside another.
    static constexpr int MAX_DEPTH = 8;

    uint64_t frames = 0;
    uint64_t drops = 0;         ///< The sum over those frames.
    uint64_t unplacedDrops = 0; ///< The capture's own total, which does not say where they were.
    uint32_t unknownLink = 0;   ///< The last link type that it could not read.

    explicit Decoder(Sink sink)
        : m_sink(std::move(sink))
    {
    }

    void Decode(const Frame& frame);

    Skips Skipped() const;

  private:
    void Follow(Layer layer, View bytes, std::size_t length, Headers& headers, int depth);
    void TakeWifi(View bytes, std::size_t length, bool radiotap, const Headers& headers);
    void TakeIp(View bytes, std::size_t length, Headers& headers, int depth);
    void TakePayload(const Payload& payload, Headers& headers, int depth);

    Sink m_sink;
    Frame m_first{};
    Wifi m_wifi;
    Fragments m_fragments;
    Skips m_skips{};
};

} // namespace ns3::rfc5681::audit

#endif // TCP_RFC5681_AUDIT_DECODE_DECODER_H

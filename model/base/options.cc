// SPDX-License-Identifier: GPL-2.0-only

#include "options.h"

#include <algorithm>

namespace ns3::rfc5681
{

constexpr uint8_t MAX_SHIFT = 14; // RFC 7323 section 2.3

void
Options::OfferScaling(uint32_t receiveBuffer, uint16_t maxWindowField)
{
    scaling = true;
    while (receiveShift < MAX_SHIFT && receiveBuffer >> receiveShift > maxWindowField)
    {
        ++receiveShift;
    }
}

uint32_t
Options::PayloadFor(uint32_t mss) const
{
    const uint32_t overhead = timestamps ? Segment::TIMESTAMPS_SIZE : 0;
    return mss > overhead ? mss - overhead : 1;
}

void
Options::Negotiate(const Segment& syn, uint32_t defaultMss)
{
    stockPeer = !syn.mss;
    manners = stockPeer ? Manners() : manners;
    sack = sack && syn.sackPermitted;
    timestamps = timestamps && syn.timestamps;
    scaling = scaling && syn.windowScale;
    sendShift = scaling ? std::min(*syn.windowScale, MAX_SHIFT) : 0;
    receiveShift = scaling ? receiveShift : 0;
    // RFC 3168 section 6.1.1: a SYN sets both flags, and a SYN/ACK only ECE.
    ecn = ecn && syn.Has(TcpHeader::ECE) && syn.Has(TcpHeader::CWR) != syn.Has(TcpHeader::ACK);
    if (const uint32_t mss = syn.mss ? *syn.mss : defaultMss; mss > 0)
    {
        smss = std::min(smss, PayloadFor(mss));
    }
}

void
Options::WriteTo(Segment& syn) const
{
    // SegmentSize is the payload, and the peer takes the timestamps out of the MSS.
    syn.mss = static_cast<uint16_t>(rmss + (timestamps ? Segment::TIMESTAMPS_SIZE : 0));
    syn.sackPermitted = sack;
    if (scaling)
    {
        syn.windowScale = receiveShift;
    }
    if (ecn)
    {
        syn.flags |= syn.Has(TcpHeader::ACK) ? TcpHeader::ECE : TcpHeader::ECE | TcpHeader::CWR;
    }
}

} // namespace ns3::rfc5681

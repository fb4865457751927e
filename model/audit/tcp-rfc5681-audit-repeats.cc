// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-audit-repeats.h"

#include <algorithm>

namespace ns3::rfc5681::audit
{
namespace
{

uint64_t
Digest(const Headers& headers)
{
    const std::array<uint64_t, 4> words{
        uint64_t{headers.seq} << 32 | headers.ack,
        uint64_t{headers.length} << 40 | uint64_t{headers.flags} << 32 |
            uint64_t{headers.window} << 16 | headers.ipId,
        uint64_t{headers.tsVal} << 32 | headers.tsEcr,
        uint64_t{headers.blocks[0][0]} << 32 | headers.blocks[0][1]};
    uint64_t digest = 1;
    for (const uint64_t word : words)
    {
        digest = (digest ^ word) * 0x9e3779b97f4a7c15;
        digest ^= digest >> 32;
    }
    return digest;
}

} // namespace

bool
Repeats::IsCopy(const Headers& headers, Nanos now, bool answered, bool peerDoubled)
{
    const uint64_t digest = Digest(headers);
    const bool carries = headers.length > 0 || (headers.flags & (SYN | FIN)) != 0;
    m_skipped = false;
    const std::size_t depth = m_lowBytes[digest & 0xff] > 0 ? std::min(m_count, DEPTH) : 0;
    for (std::size_t age = 1; age <= depth; ++age)
    {
        Seen& seen = m_seen[(m_count - age) % DEPTH];
        if (m_digests[(m_count - age) % DEPTH] != digest)
        {
            continue;
        }
        // Without an IP ID, a retransmission or a duplicate ACK can equal its forerunner in full.
        const Nanos delay = now - seen.time;
        const bool tooSoon = carries ? delay < 50 * MILLISECOND &&
                                           (!answered || (headers.flags & SYN) != 0) && age == 1
                                     : delay < MILLISECOND / 10 && peerDoubled && !seen.copied;
        if (delay < 150 * MILLISECOND && (m_idsVary || tooSoon || (IsDoubled() && !seen.copied)))
        {
            m_second = !seen.copied;
            seen.copied = true;
            m_doubling = std::min(m_doubling + 3, 12);
            return true;
        }
        break;
    }
    m_doubling = std::max(m_doubling - 1, -1);
    m_doubling -= m_doubling > 0 && m_count >= 2 && !m_seen[(m_count - 2) % DEPTH].copied ? 1 : 0;
    m_idsVary = m_count > 0 && headers.ipId != m_lastId;
    const auto step = static_cast<uint16_t>(headers.ipId - m_lastId);
    m_skipped = m_steadyIds >= 4 && step > 1;
    m_followed = m_steadyIds >= 8 && step == 1;
    m_steadyIds = step == 1 ? std::min(m_steadyIds + 1, 8) : std::max(m_steadyIds - 2, 0);
    m_lastId = headers.ipId;
    const std::size_t slot = m_count % DEPTH;
    m_lowBytes[m_digests[slot] & 0xff] -= m_count++ < DEPTH ? 0 : 1;
    ++m_lowBytes[digest & 0xff];
    m_digests[slot] = digest;
    m_seen[slot] = {now, false};
    return false;
}

} // namespace ns3::rfc5681::audit

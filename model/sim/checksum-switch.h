// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_CHECKSUM_SWITCH_H
#define TCP_RFC5681_CHECKSUM_SWITCH_H

#include "ns3/node.h"

namespace ns3::rfc5681
{

/// ns-3's ChecksumEnabled, which costs a hundredth of a segment each time that it is read. This
/// reads it again during each handshake, and then for every 64th segment.
class ChecksumSwitch
{
  public:
    bool IsOn(bool opening)
    {
        if (m_reads++ % 64 == 0 || opening)
        {
            m_on = Node::ChecksumEnabled();
        }
        return m_on;
    }

  private:
    uint32_t m_reads{0};
    bool m_on{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_CHECKSUM_SWITCH_H

// SPDX-License-Identifier: GPL-2.0-only

// RFC 6675 counts an ACK as a duplicate if it SACKs something new. Beside DupThresh duplicates, it
// also takes DupThresh segments that are SACKed above a byte as proof that the byte is lost, so it
// finds several losses at once and does not depend on every ACK arriving.

#ifndef TCP_RFC5681_SACK_THRESHOLD_H
#define TCP_RFC5681_SACK_THRESHOLD_H

#include "duplicates.h"

namespace ns3::rfc5681
{

class SackThreshold : public DuplicateCounter
{
  public:
    using DuplicateCounter::DuplicateCounter;

    Losses OnAck(const AckEvent& ack) override;
    void OnGoBack() override;

  private:
    Seq m_markedEnd{0}; //!< Bytes below this have had their mark, and their resends get none.
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_SACK_THRESHOLD_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_ACK_READER_H
#define TCP_RFC5681_ACK_READER_H

#include "../base/options.h"
#include "../ecn/feedback.h"
#include "send-space.h"

namespace ns3::rfc5681
{

/// Applies the fields of an arriving segment to the send log and to the peer's window, and so makes
/// one AckEvent of them.
class AckReader
{
  public:
    AckReader(SendSpace& space, const Options& options, const EcnFeedback& ecn)
        : m_space(space),
          m_options(options),
          m_ecn(ecn)
    {
    }

    /// \param last the peer's segment that completed the handshake
    void Open(const Segment& last);

    /// \param bare whether the segment is an ACK and nothing else
    /// \return the event, valid until the next call
    const AckEvent& Read(const Segment& segment, bool bare);

  private:
    void ReadEcho(const Segment& segment);
    void ReadSacks(const Segment& segment);

    SendSpace& m_space;
    const Options& m_options;
    const EcnFeedback& m_ecn;
    AckEvent m_event;
    SequenceNumber32 m_windowSeq; //!< SND.WL1.
    uint32_t m_lastWindow{0};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_ACK_READER_H

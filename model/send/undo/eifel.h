// SPDX-License-Identifier: GPL-2.0-only

// The Eifel detection algorithm (RFC 3522). The first ACK of new data after a retransmission
// echoes the timestamp of the copy that drew it. If that is older than the retransmission, the
// first copy had arrived, and the retransmission was needless.

#ifndef TCP_RFC5681_EIFEL_H
#define TCP_RFC5681_EIFEL_H

#include "spurious-detector.h"

namespace ns3::rfc5681
{

class Eifel : public SpuriousDetector
{
  public:
    using SpuriousDetector::SpuriousDetector;

    void Start(const Episode& episode) override;
    void OnResent(Range bytes, bool isProbe, const Time& now) override;
    Verdict OnAck(const AckEvent& ack, const Episode* episode) override;

  private:
    /// Step 5. \return whether an echo from before the retransmission can be believed
    virtual bool Believes(const AckEvent& ack);

    std::optional<Time> m_resentAt; //!< RetransmitTS.
    bool m_watching{false};
    bool m_dsackSeen{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_EIFEL_H

// SPDX-License-Identifier: GPL-2.0-only

// RFC 3708. A D-SACK block reports that the peer got some bytes twice. Once it has reported every
// retransmission of an episode, none of them was needed. This is the slowest of the detectors, a
// round trip after the last retransmission, but it needs no timestamps and proves the most.

#ifndef TCP_RFC5681_D_SACK_H
#define TCP_RFC5681_D_SACK_H

#include "spurious-detector.h"

namespace ns3::rfc5681
{

class DsackCounter : public SpuriousDetector
{
  public:
    using SpuriousDetector::SpuriousDetector;

    void Start(const Episode& episode) override;
    void OnResent(Range bytes, bool isProbe, const Time& now) override;
    Verdict OnAck(const AckEvent& ack, const Episode* episode) override;

  protected:
    /// Steps A.1 and A.2, for a D-SACK of what this episode resent.
    virtual void Count(Range dsack, const AckEvent& ack);
    /// Step B, once every retransmission is reported.
    virtual bool IsProof(const AckEvent& ack) const;

    int64_t m_unreported{0};

  private:
    /// Step A.
    void Check(Range dsack, const AckEvent& ack);

    RangeSet m_resent;      //!< In this episode.
    RangeSet m_duplicated;  //!< Those of them that the peer has reported.
    Range m_probe;          //!< The last loss probe that was a retransmission.
    Seq m_resentEnd{0};     //!< End of the highest bytes ever resent.
    Seq m_earlierEnd{0};    //!< The same, before this episode.
    bool m_hopeless{false}; //!< Whether this episode cannot be undone.
    bool m_pathDuplicates{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_D_SACK_H

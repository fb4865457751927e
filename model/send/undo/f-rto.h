// SPDX-License-Identifier: GPL-2.0-only

// F-RTO (RFC 5682) needs no option. After a timeout it resends one segment, and answers the ACK of
// that with new data instead of more retransmissions. If the next ACK covers data that was sent
// only once and before the timeout, the old flight is still arriving, so the timeout was spurious.

#ifndef TCP_RFC5681_F_RTO_H
#define TCP_RFC5681_F_RTO_H

#include "spurious-detector.h"

namespace ns3::rfc5681
{

class ForwardRto : public SpuriousDetector
{
  public:
    using SpuriousDetector::SpuriousDetector;

    void Start(const Episode& episode) override;
    void OnTimeout(bool repeated) override;
    void OnResent(Range bytes, bool isProbe, const Time& now) override;
    Verdict OnAck(const AckEvent& ack, const Episode* episode) override;

  protected:
    enum class Step
    {
        OFF,
        FIRST_ACK,  //!< The RFC's step 2.
        SECOND_ACK, //!< Its step 3.
    };

    Verdict OnFirstAck(const AckEvent& ack);
    Verdict OnSecondAck(const AckEvent& ack);
    /// \return whether the ACK delivers data that was sent once, before the timeout
    bool DeliversOriginal(const AckEvent& ack) const;
    Verdict End(Verdict verdict);

    Step m_step{Step::OFF};
    Seq m_recover{0}; //!< One past the RFC's "recover" or RecoveryPoint.
    std::optional<Seq> m_resentEnd;
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_F_RTO_H

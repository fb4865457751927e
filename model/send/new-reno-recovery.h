// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_NEW_RENO_RECOVERY_H
#define TCP_RFC5681_NEW_RENO_RECOVERY_H

#include "reno-recovery.h"

namespace ns3::rfc5681
{

/// RFC 6582: fast recovery that lasts until all that was outstanding is acknowledged.
class NewRenoRecovery : public RenoRecovery
{
  public:
    using RenoRecovery::RenoRecovery;

    bool ShouldStart(uint32_t dupAcks) const override;
    uint32_t Start() override;
    Progress OnNewAck(uint32_t acked) override;
    void OnGoBack() override;

  private:
    Seq m_recover{0};   //!< One past the RFC's "recover".
    Seq m_goBackEnd{0}; //!< The same, as the last timeout set it.
    bool m_hadPartialAck{false};
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_NEW_RENO_RECOVERY_H

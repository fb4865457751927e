// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC8257_H
#define TCP_RFC8257_H

#include "ns3/tcp-rfc5681.h"
#include "ns3/traced-value.h"

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * DCTCP (RFC 8257): a Reno that cuts its window in proportion to the share of its bytes that the
 * network has marked. It turns ECN on. Give it to the receivers too, since they must echo each
 * mark. A node with this SocketType gets this module's socket.
 */
class TcpRfc8257 : public TcpRfc5681
{
  public:
    /// \return the type's attributes and trace sources
    static TypeId GetTypeId();

    Needs GetNeeds() const override;
    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnEvent(Window& window, const Event& event) override;

  private:
    double m_gain{1.0 / 16};        //!< Attribute Gain.
    bool m_wholeSegments{false};    //!< Attribute WholeSegments.
    TracedValue<double> m_alpha{1}; //!< Trace source Alpha.
    uint64_t m_windowEnd{0};        //!< DCTCP.WindowEnd.
    uint64_t m_bytesAcked{0};       //!< DCTCP.BytesAcked.
    uint64_t m_bytesMarked{0};      //!< DCTCP.BytesMarked.
    Phase m_phase{Phase::OPEN};     //!< At the last event.
};

} // namespace ns3

#endif // TCP_RFC8257_H

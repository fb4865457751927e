// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_OPS_EXTRAS_H
#define TCP_RFC5681_OPS_EXTRAS_H

#include "ns3/nstime.h"

#include <optional>
#include <string_view>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * What this module's socket can tell an algorithm beyond TcpCongestionOps. An algorithm that wants
 * it derives from this class too. It still runs on a stock socket, which calls none of this.
 */
class TcpRfc5681OpsExtras
{
  public:
    /// The ACK that the next calls of PktsAcked() and IncreaseWindow() are about.
    struct Ack
    {
        uint32_t bytes{0};       //!< Bytes that count towards growth. They need not fill a segment.
        Time rtt;                //!< The RTT that it measured, not smoothed; or zero.
        bool cwndLimited{false}; //!< Whether cwnd was what held the sender back.
    };

    /// Why the window grew, for the Decision trace source. The strings must never be freed.
    struct Reason
    {
        std::string_view cause;       //!< Such as "slow-start".
        std::string_view requirement; //!< The id of a TcpRfc5681Requirement.
    };

    virtual ~TcpRfc5681OpsExtras() = default;

    /**
     * The socket calls this when it opens, and for each ACK.
     * \param ack the ACK
     */
    void SetAck(const Ack& ack)
    {
        m_ack = ack;
    }

    /// A connection opens. A socket that connects again keeps its algorithm object.
    virtual void OnOpen()
    {
    }

    /// The socket has set cwnd anew: at the start, after a timeout, after idleness or for an MTU.
    virtual void OnWindowSet()
    {
    }

    /**
     * The last reduction was needless. The socket restores cwnd and ssthresh after this call.
     * \param cwnd the window before that, in bytes
     */
    virtual void OnUndo([[maybe_unused]] uint32_t cwnd)
    {
    }

    /// \return why the window last grew, or nothing for RFC 5681's slow start or avoidance
    virtual std::optional<Reason> ExplainGrowth() const
    {
        return std::nullopt;
    }

  protected:
    /// \return the present ACK, or nothing on a stock socket
    const std::optional<Ack>& CurrentAck() const
    {
        return m_ack;
    }

  private:
    std::optional<Ack> m_ack; //!< What SetAck() was last given.
};

} // namespace ns3

#endif // TCP_RFC5681_OPS_EXTRAS_H

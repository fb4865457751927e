// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC9438_H
#define TCP_RFC9438_H

#include "ns3/tcp-rfc5681-algorithm.h"

#include <memory>

namespace ns3
{

/**
 * \ingroup tcp-rfc5681
 * CUBIC as RFC 9438 specifies it, with HyStart++ (RFC 9406). It is the same on every release of
 * ns-3, and runs on this module's socket or as the SocketType of a stock one. A stock socket cannot
 * tell it of an undo, and gives HyStart++ only the smoothed RTT.
 */
class TcpRfc9438 : public TcpRfc5681Algorithm
{
  public:
    /// How the first slow start looks for the end of the path's capacity.
    enum HyStart
    {
        HYSTART_OFF,       //!< It ends only at a loss or a mark.
        HYSTART_PLUS_PLUS, //!< RFC 9406.
        HYSTART_ORIGINAL,  //!< Ha and Rhee's, as Linux has it.
    };

    /// How the window follows the cubic function.
    enum Arithmetic
    {
        ARITHMETIC_RFC9438, //!< By the RFC's equations, in fractions of a segment.
        ARITHMETIC_LINUX,   //!< By counting ACKs between steps of a whole segment.
    };

    /// \return the type's attributes
    static TypeId GetTypeId();

    TcpRfc9438();
    ~TcpRfc9438() override;

    void OnAck(Window& window, const Ack& ack) override;
    void OnCongestion(Window& window, const Congestion& congestion) override;
    void OnEvent(Window& window, const Event& event) override;

  private:
    struct State;

    /// \return whether this ACK's round trip shows that slow start should end
    bool EndsSlowStart(const Window& window, const Ack& ack);
    /// Grows the window in slow start. \return the credit that is left for avoidance
    uint32_t SlowStart(Window& window, const Ack& ack);
    /// Grows the window in congestion avoidance.
    void CongestionAvoidance(Window& window, uint32_t acked, const Ack& ack);

    double m_beta{0.7};                          //!< Attribute Beta.
    double m_c{0.4};                             //!< Attribute C.
    bool m_fastConvergence{true};                //!< Attribute FastConvergence.
    bool m_renoFriendly{true};                   //!< Attribute RenoFriendly.
    HyStart m_hyStart{HYSTART_PLUS_PLUS};        //!< Attribute HyStart.
    Arithmetic m_arithmetic{ARITHMETIC_RFC9438}; //!< Attribute Arithmetic.
    std::unique_ptr<State> m_state;              //!< All that belongs to one connection.
};

} // namespace ns3

#endif // TCP_RFC9438_H

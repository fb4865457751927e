// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_END_H
#define TCP_RFC5681_LAB_END_H

#include "history.h"

#include "ns3/tcp-socket-base.h"

#include <optional>

namespace ns3::rfc5681::lab
{

/// One end of a script's connection, and the flow of data that it sends. It must outlive its
/// socket.
class End
{
  public:
    using DataListener = std::function<void(const TcpSocketBase& sender)>;

    /// \param syn the SYN or SYN/ACK that the socket is sending
    End(Ptr<TcpSocketBase> socket, const TcpFields& syn, const Record& run, DataListener onData);
    End(const End&) = delete;
    End& operator=(const End&) = delete;

    /// Joins it to the end whose SYN it answers.
    void Answer(End& opener);

    bool IsClosed() const
    {
        return m_closed;
    }

    /// Whether it sent data, or tried in vain to connect.
    bool IsFlow() const;

    /// The time of the connection's first SYN.
    Ticks Begin() const
    {
        return m_begin;
    }

    /// When its last byte arrived, or if it had more to deliver, when it had to stop.
    Ticks Finish(Ticks now) const;

    void Print(std::size_t flow, Ticks now, const Grid& grid);

  private:
    void OnSend(Ptr<const Packet> payload,
                const TcpHeader& header,
                Ptr<const TcpSocketBase> socket);
    void OnReceive(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>);
    void OnArrival(const TcpFields& segment);
    void OnState(TcpSocket::TcpStates_t before, TcpSocket::TcpStates_t state);

    template <typename Value>
    void BeforeChange(Value before, Value value);

    /// Brings the history up to now, which it returns.
    Ticks Advance();

    bool IsComplete() const;

    DataListener m_onData;
    std::string m_local;
    std::string m_remote;
    SenderTotals m_totals;
    Ptr<Meter> m_meter;
    History m_history;
    End* m_peer{nullptr};
    bool m_opener;
    Ticks m_begin;
    Arrivals m_departures;
    Arrivals m_arrivals;
    uint64_t m_sent{0}; //!< Each byte counts once, here and below.
    uint64_t m_arrived{0};
    uint64_t m_measured{0}; //!< Those that arrived after the warm-up.
    uint32_t m_largest{0};  //!< The payload of a segment.
    Ticks m_lastArrival{0};
    std::optional<Ticks> m_reset;
    bool m_connected{false};
    bool m_sentFin{false};
    bool m_windowShut{false};
    bool m_closed{false};
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_END_H

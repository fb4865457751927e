// SPDX-License-Identifier: GPL-2.0-only

#include "end.h"

#include "../../../helper/tcp-rfc5681-connection-log.h"
#include "../scenario/insides.h"
#include "forced-tcp.h"

#include "ns3/simulator.h"
#include "ns3/tcp-tx-buffer.h"

#include <sstream>

namespace ns3::rfc5681::lab
{
namespace
{

TcpFields
FieldsOf(const Packet& payload, const TcpHeader& header)
{
    return {header.GetSequenceNumber(),
            header.GetAckNumber(),
            payload.GetSize(),
            header.GetFlags()};
}

std::string
NameOf(const Socket& socket, int (Socket::*get)(Address&) const)
{
    Address address;
    (socket.*get)(address);
    std::ostringstream name;
    WriteAddress(name, address);
    return name.str();
}

} // namespace

End::End(Ptr<TcpSocketBase> socket, const TcpFields& syn, const Record& run, DataListener onData)
    : m_onData(std::move(onData)),
      m_local(NameOf(*socket, &Socket::GetSockName)),
      m_remote(NameOf(*socket, &Socket::GetPeerName)),
      m_history(run, Insides::AlgorithmOf(socket)),
      m_opener((syn.flags & TcpHeader::ACK) == 0),
      m_begin(Simulator::Now().GetTimeStep())
{
    m_totals.from = run.Duration("warmup").GetTimeStep();
    m_totals.until = Time::Max().GetTimeStep();
    const auto listen = [&](const char* name, auto method) {
        socket->TraceConnectWithoutContext(name, MakeCallback(method, this));
    };
    listen("Tx", &End::OnSend);
    listen("Rx", &End::OnReceive);
    listen("State", &End::OnState);
    // A timer changes these with no packet before. They are heard here first, and then by the
    // meter.
    listen("CongestionWindow", &End::BeforeChange<uint32_t>);
    listen("SlowStartThreshold", &End::BeforeChange<uint32_t>);
    listen("CongState", &End::BeforeChange<TcpSocketState::TcpCongState_t>);
    // The meter reads these from the state, where this module's socket keeps its pipe.
    TcpSocketState& state = *Insides::StateOf(socket);
    state.m_bytesInFlight.ConnectWithoutContext(MakeCallback(&End::BeforeChange<uint32_t>, this));
    state.m_pacingRate.ConnectWithoutContext(MakeCallback(&End::BeforeChange<DataRate>, this));
    m_meter = Ptr<Meter>(&Meter::Attach(socket, SocketKind(socket), m_totals));
    m_meter->TakeWindow();
    m_meter->OnSend(syn, m_begin);
    m_departures.Add(syn);
    m_arrivals.Add(syn);
}

void
End::Answer(End& opener)
{
    m_peer = &opener;
    opener.m_peer = this;
    m_begin = opener.m_begin;
}

Ticks
End::Advance()
{
    const Ticks now = Simulator::Now().GetTimeStep();
    m_history.Advance(now, m_arrived, m_totals);
    return now;
}

template <typename Value>
void
End::BeforeChange(Value /* before */, Value /* value */)
{
    Advance();
}

void
End::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase> socket)
{
    if (m_closed)
    {
        return;
    }
    const TcpFields segment = FieldsOf(*payload, header);
    if (segment.payload > 0)
    {
        if (m_peer == nullptr)
        {
            RefuseRequest("the lab cannot see " + m_remote + ", to which " + m_local +
                          " sends. Both ends must be sockets of this process, with no NAT between");
        }
        m_onData(*socket);
    }
    m_meter->SetSendBuffer(socket->GetTxBuffer()->MaxBufferSize());
    m_meter->OnSend(segment, Advance());
    m_sent += m_departures.Add(segment);
    m_largest = std::max(m_largest, segment.payload);
    m_sentFin = m_sentFin || (segment.flags & TcpHeader::FIN) != 0;
}

void
End::OnReceive(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if (m_closed)
    {
        return;
    }
    const TcpFields segment = FieldsOf(*payload, header);
    const Ticks now = Advance();
    m_meter->OnReceive(segment, now);
    m_windowShut = header.GetWindowSize() == 0;
    if ((segment.flags & TcpHeader::RST) != 0)
    {
        m_reset = now;
    }
    if (m_peer != nullptr && segment.payload > 0)
    {
        m_peer->OnArrival(segment);
    }
}

void
End::OnArrival(const TcpFields& segment)
{
    const Ticks now = Advance();
    if (const uint32_t bytes = m_arrivals.Add(segment); bytes > 0)
    {
        m_arrived += bytes;
        m_measured += now >= m_totals.from ? bytes : 0;
        m_lastArrival = now;
    }
}

void
End::OnState(TcpSocket::TcpStates_t /* before */, TcpSocket::TcpStates_t state)
{
    m_connected = m_connected || (!m_closed && state == TcpSocket::ESTABLISHED);
    if (state == TcpSocket::CLOSED && !std::exchange(m_closed, true))
    {
        m_totals.until = Simulator::Now().GetTimeStep();
    }
}

bool
End::IsFlow() const
{
    return m_sent > 0 || (m_opener && !m_connected);
}

bool
End::IsComplete() const
{
    return m_sentFin && m_sent > 0 && m_arrived == m_sent;
}

Ticks
End::Finish(Ticks now) const
{
    const bool idle = m_sent > 0 && m_meter->Flight() == 0 && !m_windowShut;
    return IsComplete() || idle ? m_lastArrival : m_closed ? m_reset.value_or(now) : now;
}

void
End::Print(std::size_t flow, Ticks now, const Grid& grid)
{
    const Ticks finish = Finish(now);
    // The requests of a download are a flow too, but not one by which to judge a TCP.
    const bool lesser = m_peer != nullptr && m_peer->m_sent > m_sent;
    lab::Print("flow",
               flow,
               m_local,
               m_remote,
               Time(m_begin).GetSeconds(),
               Time(finish).GetSeconds(),
               lesser);
    m_history.Advance(Time::Max().GetTimeStep(), m_arrived, m_totals);
    m_history.Print(flow, m_begin, finish, grid);
    PrintTotals(flow, m_totals);
    lab::Print("total", flow, "delivered", m_measured);
    lab::Print("total", flow, "largest", m_largest);
    lab::Print("total", flow, "aborted", m_closed && (m_arrived < m_sent || !m_connected));
    if (IsComplete())
    {
        lab::Print("completion", flow, Time(finish - m_begin).GetSeconds());
    }
}

} // namespace ns3::rfc5681::lab

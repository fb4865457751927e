// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-connection-log.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>

namespace ns3::rfc5681
{
namespace
{

constexpr int SCHEMA = 1;

/// An accepted stock socket gets its first values before anything can listen, and has no getters.
struct Protected : TcpSocketBase
{
    static constexpr auto TCB = &Protected::m_tcb;
    static constexpr auto STATE = &Protected::m_state;
    static constexpr auto ALGORITHM = &Protected::m_congestionControl;
};

void
WriteAddress(std::ostream& os, const Address& address)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        const InetSocketAddress v4 = InetSocketAddress::ConvertFrom(address);
        os << ',' << v4.GetIpv4() << ':' << v4.GetPort();
    }
    else
    {
        const Inet6SocketAddress v6 = Inet6SocketAddress::ConvertFrom(address);
        os << ",[" << v6.GetIpv6() << "]:" << v6.GetPort();
    }
}

} // namespace

TypeId
ConnectionLog::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681ConnectionLog").SetParent<Object>().SetGroupName("TcpRfc5681");
    return tid;
}

void
ConnectionLog::WriteHeader(std::ostream& os)
{
    os << std::fixed << std::setprecision(9)
       << "schema,time_s,node,local,remote,socket,algorithm,event,cause,clause,state,cwnd,ssthresh,"
          "flight,rtt_s\n";
}

void
ConnectionLog::Follow(Ptr<TcpSocketBase> socket, const std::shared_ptr<std::ostream>& out)
{
    Ptr<ConnectionLog> log = socket->GetObject<ConnectionLog>();
    if (!log)
    {
        log = CreateObject<ConnectionLog>();
        socket->AggregateObject(log);
        log->Connect(*socket);
    }
    Address local;
    Address remote;
    socket->GetSockName(local);
    socket->GetPeerName(remote);
    std::ostringstream name;
    name << socket->GetNode()->GetId();
    WriteAddress(name, local);
    WriteAddress(name, remote);
    name << ',' << socket->GetInstanceTypeId().GetName() << ','
         << ((*socket).*Protected::ALGORITHM)->GetInstanceTypeId().GetName();

    const bool newFile = std::count(log->m_files.begin(), log->m_files.end(), out) == 0;
    if (newFile)
    {
        log->m_files.push_back(out);
    }
    if (newFile || log->m_connection != name.str())
    {
        log->m_connection = name.str();
        log->Write("open");
    }
}

void
ConnectionLog::Connect(TcpSocketBase& socket)
{
    m_state = socket.*Protected::STATE;
    m_cwnd = (socket.*Protected::TCB)->m_cWnd;
    m_ssthresh = (socket.*Protected::TCB)->m_ssThresh;
    socket.TraceConnectWithoutContext("State", MakeCallback(&ConnectionLog::OnState, this));
    socket.TraceConnectWithoutContext("CongestionWindow",
                                      MakeCallback(&ConnectionLog::OnCwnd, this));
    socket.TraceConnectWithoutContext("SlowStartThreshold",
                                      MakeCallback(&ConnectionLog::OnSsThresh, this));
    socket.TraceConnectWithoutContext("BytesInFlight",
                                      MakeCallback(&ConnectionLog::OnFlight, this));
    socket.TraceConnectWithoutContext("RTT", MakeCallback(&ConnectionLog::OnRtt, this));
    // A stock socket has no such source, and this then does nothing.
    socket.TraceConnectWithoutContext("Decision", MakeCallback(&ConnectionLog::OnDecision, this));
}

void
ConnectionLog::OnState(TcpSocket::TcpStates_t /* old */, TcpSocket::TcpStates_t state)
{
    m_state = state;
    Write("state");
}

void
ConnectionLog::OnCwnd(uint32_t /* old */, uint32_t cwnd)
{
    m_cwnd = cwnd;
    Write("cwnd");
}

void
ConnectionLog::OnSsThresh(uint32_t /* old */, uint32_t ssthresh)
{
    m_ssthresh = ssthresh;
    Write("ssthresh");
}

void
ConnectionLog::OnFlight(uint32_t /* old */, uint32_t flight)
{
    m_flight = flight;
    Write("flight");
}

void
ConnectionLog::OnRtt(Time /* old */, Time rtt)
{
    m_rtt = rtt;
    Write("rtt");
}

void
ConnectionLog::OnDecision(const TcpRfc5681Decision& decision)
{
    Write(std::array{"window", "ack-now", "ack-later"}.at(decision.kind),
          decision.cause,
          decision.clause);
}

void
ConnectionLog::Write(std::string_view event, std::string_view cause, std::string_view clause)
{
    for (const std::shared_ptr<std::ostream>& file : m_files)
    {
        *file << SCHEMA << ',' << Simulator::Now().GetSeconds() << ',' << m_connection << ','
              << event << ',' << cause << ',' << clause << ',' << TcpSocket::TcpStateName[m_state]
              << ',' << m_cwnd << ',' << m_ssthresh << ',' << m_flight << ',' << m_rtt.GetSeconds()
              << '\n';
    }
}

} // namespace ns3::rfc5681

// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-connection-log.h"

#include "tcp-rfc5681-watch.h"

#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <sstream>
#include <utility>

namespace ns3::rfc5681
{
namespace
{

constexpr int SCHEMA = 1;

} // namespace

void
WriteAddress(std::ostream& os, const Address& address)
{
    if (InetSocketAddress::IsMatchingType(address))
    {
        const InetSocketAddress v4 = InetSocketAddress::ConvertFrom(address);
        os << v4.GetIpv4() << ':' << v4.GetPort();
    }
    else
    {
        const Inet6SocketAddress v6 = Inet6SocketAddress::ConvertFrom(address);
        os << '[' << v6.GetIpv6() << "]:" << v6.GetPort();
    }
}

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
          "flight,rtt_s,delivered\n";
}

void
ConnectionLog::Follow(Ptr<TcpSocketBase> socket, const std::shared_ptr<TraceFile>& out)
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
    WriteAddress(name << ',', local);
    WriteAddress(name << ',', remote);
    name << ',' << socket->GetInstanceTypeId().GetName() << ','
         << ((*socket).*Protected::ALGORITHM)->GetInstanceTypeId().GetName();

    const bool newFile = std::none_of(log->m_sinks.begin(),
                                      log->m_sinks.end(),
                                      [&](const Sink& sink) { return sink.file == out; });
    if (newFile)
    {
        log->m_sinks.push_back({out});
    }
    // A socket that opens again starts a new count.
    log->m_delivered = 0;
    log->m_unacknowledged.reset();
    if (newFile || log->m_connection != name.str())
    {
        log->m_connection = name.str();
        log->Record("open");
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
    socket.TraceConnectWithoutContext("Tx", MakeCallback(&ConnectionLog::OnSend, this));
    socket.TraceConnectWithoutContext("Rx", MakeCallback(&ConnectionLog::OnReceive, this));
    // A stock socket has no such source, and this then does nothing.
    socket.TraceConnectWithoutContext("Decision", MakeCallback(&ConnectionLog::OnDecision, this));
}

void
ConnectionLog::OnState(TcpSocket::TcpStates_t /* old */, TcpSocket::TcpStates_t state)
{
    m_state = state;
    Record("state");
}

void
ConnectionLog::OnCwnd(uint32_t /* old */, uint32_t cwnd)
{
    m_cwnd = cwnd;
    Record("cwnd");
}

void
ConnectionLog::OnSsThresh(uint32_t /* old */, uint32_t ssthresh)
{
    m_ssthresh = ssthresh;
    Record("ssthresh");
}

void
ConnectionLog::OnFlight(uint32_t /* old */, uint32_t flight)
{
    m_flight = flight;
    Record("flight");
}

void
ConnectionLog::OnRtt(Time /* old */, Time rtt)
{
    m_rtt = rtt;
    Record("rtt");
}

void
ConnectionLog::OnDecision(const TcpRfc5681Decision& decision)
{
    Record(std::array{"window", "ack-now", "ack-later"}.at(decision.kind),
           decision.cause,
           decision.clause);
}

void
ConnectionLog::OnSend(Ptr<const Packet> payload, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    if (payload->GetSize() > 0)
    {
        const SequenceNumber32 first = header.GetSequenceNumber();
        const SequenceNumber32 end = first + static_cast<int32_t>(payload->GetSize());
        m_endOfData = m_unacknowledged ? std::max(m_endOfData, end) : end;
        m_unacknowledged = m_unacknowledged.value_or(first);
    }
}

void
ConnectionLog::OnReceive(Ptr<const Packet>, const TcpHeader& header, Ptr<const TcpSocketBase>)
{
    // An ACK may also cover a FIN, which does not count as data. The socket rejects any ACK beyond.
    const SequenceNumber32 ack = header.GetAckNumber();
    if (m_unacknowledged && (header.GetFlags() & TcpHeader::ACK) != 0 && ack > *m_unacknowledged &&
        ack <= m_endOfData + 1)
    {
        const SequenceNumber32 end = std::min(ack, m_endOfData);
        m_delivered += end - *m_unacknowledged;
        m_unacknowledged = end;
        for (std::size_t sink = 0; sink < m_sinks.size(); ++sink)
        {
            ScheduleSample(sink);
        }
    }
}

void
ConnectionLog::Record(std::string_view event, std::string_view cause, std::string_view clause)
{
    for (std::size_t sink = 0; sink < m_sinks.size(); ++sink)
    {
        TraceFile& file = *m_sinks[sink].file;
        if (file.interval.IsZero() || event == "open" || event == "state")
        {
            file.lastChange = Simulator::Now();
            Write(file, event, cause, clause);
        }
        else
        {
            ScheduleSample(sink);
        }
    }
}

// A sample is scheduled only after a change: a periodic timer would keep a simulation from ending.
void
ConnectionLog::ScheduleSample(std::size_t sink)
{
    TraceFile& file = *m_sinks[sink].file;
    const int64_t interval = file.interval.GetTimeStep();
    file.lastChange = Simulator::Now();
    if (interval > 0 && !std::exchange(m_sinks[sink].sampleDue, true))
    {
        file.due.emplace_back(this);
        Simulator::Schedule(TimeStep(interval - Simulator::Now().GetTimeStep() % interval),
                            &ConnectionLog::WriteSample,
                            Ptr<ConnectionLog>(this),
                            sink);
    }
}

void
ConnectionLog::WriteSample(std::size_t sink)
{
    m_sinks[sink].sampleDue = false;
    TraceFile& file = *m_sinks[sink].file;
    file.due.pop_front();
    file.lastChange = Simulator::Now();
    Write(file, "sample", {}, {});
}

void
ConnectionLog::WriteLastSamples(TraceFile& file)
{
    for (const Ptr<ConnectionLog>& log : std::exchange(file.due, {}))
    {
        log->Write(file, "sample", {}, {});
    }
}

void
ConnectionLog::Write(TraceFile& file,
                     std::string_view event,
                     std::string_view cause,
                     std::string_view clause) const
{
    file.stream << SCHEMA << ',' << file.lastChange.GetSeconds() << ',' << m_connection << ','
                << event << ',' << cause << ',' << clause << ',' << TcpSocket::TcpStateName[m_state]
                << ',' << m_cwnd << ',' << m_ssthresh << ',' << m_flight << ','
                << m_rtt.GetSeconds() << ',' << m_delivered << '\n';
}

} // namespace ns3::rfc5681

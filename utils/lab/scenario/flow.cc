// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "impaired-channel.h"
#include "streams.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr uint16_t PORT = 5000;
constexpr uint32_t REQUEST_BYTES = 100;

uint64_t
Drain(Ptr<Socket> socket)
{
    uint64_t bytes = 0;
    for (Ptr<Packet> packet = socket->Recv(); packet && packet->GetSize() > 0;
         packet = socket->Recv())
    {
        bytes += packet->GetSize();
    }
    return bytes;
}

} // namespace

Flow::Flow(const Record& run, const Record& flow, std::size_t index, Dumbbell& dumbbell)
    : m_record(flow),
      m_index(index),
      m_workload(flow.Text("workload")),
      m_sizes(flow.Numbers("sizes")),
      m_warmup(run.Duration("warmup")),
      m_halfway(Seconds((run.Number("warmup") + run.Number("duration")) / 2)),
      m_tcp(flow),
      m_sender(m_tcp.CreateHost()),
      m_receiver(m_tcp.CreateHost()),
      m_arrivals(CreateStream(index, ARRIVALS))
{
    const auto lastHop = CreateObject<ImpairedChannel>(flow, index);
    m_address = InetSocketAddress(dumbbell.Attach(flow, m_sender, m_receiver, lastHop), PORT);

    m_listener = m_tcp.CreateSocket(m_receiver);
    m_segmentSize = GetCount(m_listener, "SegmentSize");
    m_listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
    m_listener->Listen();
    m_listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                  MakeCallback(&Flow::OnAccept, this));

    const Time start = Seconds(CreateStream(index, START_TIME)->GetValue() * run.Number("jitter"));
    Simulator::ScheduleWithContext(m_sender->GetId(), start, &Flow::Open, this);
}

NodeContainer
Flow::Hosts() const
{
    return {m_sender, m_receiver};
}

void
Flow::PrintSettings()
{
    m_tcp.PrintSettings();
}

void
Flow::PrintTotals()
{
    if (m_timeline)
    {
        m_timeline->Finish();
    }
    Print("total", m_index, "delivered", m_delivered);
    Print("total", m_index, "delivered_by_halfway", m_deliveredByHalfway);
    Print("total", m_index, "segments", m_totals.segments);
    Print("total", m_index, "retransmissions", m_totals.retransmissions);
    Print("total", m_index, "timeouts", m_totals.timeouts);
    Print("total", m_index, "reductions", m_totals.reductions);
    Print("total", m_index, "buffer_limited", m_totals.bufferLimited.GetSeconds());
    Print("total", m_index, "begun", m_begun);
    Print("total", m_index, "aborted", m_aborted);
}

void
Flow::Open()
{
    const Ptr<Socket> sender = m_tcp.CreateSocket(m_sender);
    Connection& connection = m_connections.emplace_back();
    connection.sender = sender;
    m_meters.emplace_back(sender, m_totals, m_warmup);
    if (!m_timeline && !m_record.Text("trace").empty())
    {
        m_timeline.emplace(sender, m_index, m_record.Text("trace") == "all");
    }
    sender->SetConnectCallback(MakeCallback(&Flow::OnConnect, this),
                               MakeCallback(&Flow::OnAbort, this));
    sender->SetCloseCallbacks(MakeNullCallback<void, Ptr<Socket>>(),
                              MakeCallback(&Flow::OnAbort, this));
    sender->SetRecvCallback(MakeCallback(&Flow::OnRequest, this));
    Address local;
    NS_ABORT_MSG_IF(sender->Bind() != 0, "the sender has run out of ports");
    sender->GetSockName(local);
    m_byPort[InetSocketAddress::ConvertFrom(local).GetPort()] = &connection;
    m_bySocket[sender] = &connection;

    if (m_workload == "bulk")
    {
        connection.unwritten = connection.awaited = UINT64_MAX;
    }
    else if (m_workload != "request")
    {
        BeginTransfer(&connection);
    }
    if (m_workload == "short")
    {
        const double gap = -m_record.Number("gap") * std::log(1 - m_arrivals->GetValue());
        Simulator::Schedule(Seconds(gap), &Flow::Open, this);
    }
    sender->Connect(m_address);
}

void
Flow::BeginTransfer(Connection* connection)
{
    connection->awaited = static_cast<uint64_t>(m_sizes[connection->transfers++ % m_sizes.size()]);
    connection->began = Simulator::Now();
    m_begun += connection->began >= m_warmup ? 1 : 0;
    if (m_workload == "request")
    {
        connection->receiver->Send(Create<Packet>(REQUEST_BYTES));
        return;
    }
    connection->unwritten = connection->awaited;
    if (connection->transfers > 1)
    {
        Write(*connection);
    }
}

void
Flow::EndTransfer(Connection& connection)
{
    if (connection.began >= m_warmup)
    {
        Print("completion", m_index, (Simulator::Now() - connection.began).GetSeconds());
    }
    if (m_workload == "request" || connection.transfers < m_sizes.size())
    {
        Simulator::Schedule(m_record.Duration("gap"), &Flow::BeginTransfer, this, &connection);
    }
}

void
Flow::Write(Connection& connection)
{
    // Whole segments only, or a full buffer would make TCP send small ones.
    const uint64_t room = connection.sender->GetTxAvailable();
    const uint64_t bytes =
        connection.unwritten <= room ? connection.unwritten : room - room % m_segmentSize;
    if (bytes == 0)
    {
        return;
    }
    connection.unwritten -= bytes;
    if (connection.sender->Send(Create<Packet>(bytes)) < 0)
    {
        connection.unwritten += bytes;
    }
    else if (connection.unwritten == 0 && m_workload == "short")
    {
        connection.sender->Close();
    }
}

// Small segments from the receiver repeat its ACK number without being duplicate ACKs.
void
Flow::Chatter(Connection* connection, uint64_t left)
{
    connection->receiver->Send(Create<Packet>(REQUEST_BYTES));
    if (left > 1)
    {
        Simulator::Schedule(MilliSeconds(1), &Flow::Chatter, this, connection, left - 1);
    }
}

void
Flow::OnConnect(Ptr<Socket> sender)
{
    sender->SetSendCallback(MakeCallback(&Flow::OnRoom, this));
    Write(*m_bySocket.at(sender));
}

void
Flow::OnAccept(Ptr<Socket> receiver, const Address& from)
{
    Connection* connection = m_byPort.at(InetSocketAddress::ConvertFrom(from).GetPort());
    connection->receiver = receiver;
    m_bySocket[receiver] = connection;
    receiver->SetRecvCallback(MakeCallback(&Flow::OnData, this));
    receiver->SetCloseCallbacks(MakeCallback(&Flow::OnPeerClose, this),
                                MakeNullCallback<void, Ptr<Socket>>());
    if (m_workload == "request")
    {
        Simulator::ScheduleNow(&Flow::BeginTransfer, this, connection);
    }
    if (const uint64_t segments = m_record.Count("chatter"); segments > 0)
    {
        const Time delay = m_record.Duration("chatter_after");
        Simulator::Schedule(delay, &Flow::Chatter, this, connection, segments);
    }
}

void
Flow::OnRoom(Ptr<Socket> sender, uint32_t /*room*/)
{
    Write(*m_bySocket.at(sender));
}

void
Flow::OnRequest(Ptr<Socket> sender)
{
    if (Drain(sender) > 0 && m_workload == "request")
    {
        Connection& connection = *m_bySocket.at(sender);
        connection.unwritten = connection.awaited;
        Write(connection);
    }
}

void
Flow::OnData(Ptr<Socket> receiver)
{
    const uint64_t bytes = Drain(receiver);
    if (Simulator::Now() >= m_warmup)
    {
        m_delivered += bytes;
        m_deliveredByHalfway += Simulator::Now() < m_halfway ? bytes : 0;
    }
    Connection& connection = *m_bySocket.at(receiver);
    connection.awaited -= bytes;
    if (bytes > 0 && connection.awaited == 0)
    {
        EndTransfer(connection);
    }
}

void
Flow::OnPeerClose(Ptr<Socket> receiver)
{
    OnData(receiver);
    receiver->Close();
}

void
Flow::OnAbort(Ptr<Socket> sender)
{
    // A connection that fails while closing has done its work.
    m_aborted += m_workload != "short" || m_bySocket.at(sender)->awaited > 0 ? 1 : 0;
}

} // namespace ns3::rfc5681::lab

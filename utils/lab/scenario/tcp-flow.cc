// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-flow.h"

#include "insides.h"
#include "streams.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-rfc5681-algorithm.h"

#include <algorithm>
#include <cmath>

namespace ns3::rfc5681::lab
{
namespace
{

constexpr uint32_t REQUEST_BYTES = 100;

/// ns-3 searches lists of a node's sockets whenever one opens or closes, and a stock socket's
/// packets search them too. So a flow with more connections than this spreads them over more nodes.
constexpr std::size_t MOST_SOCKETS = 32;

uint64_t
Drain(const Ptr<Socket>& socket)
{
    uint64_t bytes = 0;
    while (socket->GetRxAvailable() > 0)
    {
        bytes += socket->Recv(UINT32_MAX, 0)->GetSize();
    }
    return bytes;
}

} // namespace

TcpFlow::TcpFlow(const Record& run,
                 const Record& flow,
                 std::size_t index,
                 Network& network,
                 Barrier* barrier)
    : Flow(run, flow, index, network),
      m_workload(std::map<std::string, Workload>{
          {"bulk", BULK},
          {"short", SHORT},
          {"request", REQUEST},
          {"incast", REQUEST},
          {"script",
           SCRIPT}}.at(flow.Text("workload"))),
      m_barrier(barrier),
      m_gap(flow.Duration("gap")),
      m_sizes(flow.Numbers("sizes")),
      m_shares(flow.Numbers("shares")),
      m_tcp(TcpChoice::Of(flow))
{
    m_totals.deliveries = &m_deliveries;
    m_totals.from = m_warmup.GetTimeStep();
    m_totals.until = (m_workload == BULK ? m_stop : Time::Max()).GetTimeStep();
    // A bulk sender that only stopped writing would go on for many round trips from its buffer.
    m_forward.UnplugAt(m_totals.until);
    m_forward.DelayAtRandom(flow.Duration("phase_delay").GetTimeStep(), run.Count("seed"), index);
    m_watches = Watch::AllOf(run);
    if (m_workload == SHORT)
    {
        m_arrivals = CreateStream(index, ARRIVALS);
    }
    if (!m_shares.empty())
    {
        m_sizeStream = CreateStream(index, SIZES);
    }
    AddEnds();
    const Ends& ends = m_ends.front();
    m_kind = &m_tcp.KindOf(ends.listener);
    const Ipv4Address router(ends.hosts->receiver.GetAddress().Get() - 1);
    Faults& faults = m_faults.emplace(flow, index, m_back, router);
    m_forward.SetFaults(nullptr, faults.TouchesData() ? &faults : nullptr);
    m_back.SetFaults(faults.TouchesAcks() ? &faults : nullptr, nullptr);
    if (m_barrier != nullptr)
    {
        // One client sends all the requests. It waits for its link, where a queue would drop them.
        const double each = 8 * (REQUEST_BYTES + flow.Number("headers")) / flow.Number("back_rate");
        m_turn = Seconds(each) * m_barrier->Join(MakeCallback(&TcpFlow::BeginNext, this));
    }
    Simulator::ScheduleWithContext(ends.hosts->sender.GetId(), DrawStart(), &TcpFlow::Open, this);
}

void
TcpFlow::AddEnds()
{
    Ends& ends = m_ends.emplace_front();
    ends.flow = this;
    {
        const Defaults::Scope scope = m_tcp.Choose();
        ends.hosts = &AddHosts(TcpL4Protocol::GetTypeId());
        m_tcp.Install({ends.hosts->sender.GetNode(), ends.hosts->receiver.GetNode()});
    }
    ends.listener = m_tcp.CreateSocket(ends.hosts->receiver.GetNode());
    ends.listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
    ends.listener->Listen();
    ends.listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                     MakeCallback(&Ends::OnAccept, &ends));
}

TcpFlow::Ends&
TcpFlow::EndsWithRoom()
{
    const auto isFull = [this] {
        return m_ends.front().hosts->sender.CountMeters() >= MOST_SOCKETS;
    };
    if (isFull())
    {
        // The next has had the longest time to empty.
        m_ends.splice(m_ends.end(), m_ends, m_ends.begin());
        if (isFull())
        {
            AddEnds();
        }
    }
    return m_ends.front();
}

void
TcpFlow::PrintSettings()
{
    const std::string owner = "flow " + std::to_string(m_index);
    m_tcp.PrintSettings(owner);
    const Ptr<Socket> socket = m_ends.front().listener;
    const Ptr<TcpCongestionOps> algorithm = Insides::AlgorithmOf(socket);
    Watch::PrintSources(owner, algorithm->GetInstanceTypeId());
    const auto own = DynamicCast<TcpRfc5681Algorithm>(algorithm);
    Print("each_mark",
          owner,
          own ? own->GetNeeds().eachMark
              : Insides::StateOf(socket)->m_ecnMode == TcpSocketState::DctcpEcn);
}

void
TcpFlow::PrintSample()
{
    if (HasStopped())
    {
        lab::PrintSample(m_index, m_deliveries.TakeSample(), nullptr);
        return;
    }
    lab::PrintSample(m_index, m_deliveries.TakeSample(), &m_totals);
    for (const Watch& watch : m_watches)
    {
        watch.PrintSample(m_index, Simulator::Now(), watch.Read());
    }
}

void
TcpFlow::Finish()
{
    if (m_timeline)
    {
        m_timeline->Finish();
    }
    for (const Watch& watch : m_watches)
    {
        watch.PrintInitial(m_index);
    }
    m_finished = true;
    m_neverAsked = m_workload == REQUEST && m_lasting && m_transfers == 0;
    PrintTotals(m_index, m_totals);
    Print("total", m_index, "begun", m_begun);
    Print("total", m_index, "aborted", m_aborted);
    Flow::Finish();
}

bool
TcpFlow::IsAwaited() const
{
    return m_pending > 0;
}

void
TcpFlow::PrintUnfinished() const
{
    Print("total", m_index, "pending", m_pending + (m_neverAsked ? 1 : 0));
}

void
TcpFlow::Open()
{
    if (HasStopped())
    {
        return;
    }
    Ends& ends = EndsWithRoom();
    const Ptr<Socket> sender = m_tcp.CreateSocket(ends.hosts->sender.GetNode());
    Address local;
    NS_ABORT_MSG_IF(sender->Bind() != 0, "the sender has run out of ports");
    sender->GetSockName(local);
    const auto connection = Create<Connection>();
    connection->flow = this;
    connection->ends = &ends;
    connection->port = InetSocketAddress::ConvertFrom(local).GetPort();
    ends.connecting[connection->port] = connection;
    Meter& meter = Meter::Attach(sender, *m_kind, m_totals);
    ends.hosts->sender.AddMeter(connection->port, meter);
    connection->meter = &meter;
    for (Watch& watch : m_watches)
    {
        watch.Follow(Insides::AlgorithmOf(sender));
    }
    if (!m_timeline && !m_finished && !m_record.Text("trace").empty())
    {
        m_timeline.emplace(sender, m_index, m_record.Text("trace") == "all");
    }
    sender->SetConnectCallback(MakeCallback(&Connection::OnConnect, connection),
                               MakeCallback(&Connection::OnAbort, connection));
    sender->SetCloseCallbacks(MakeNullCallback<void, Ptr<Socket>>(),
                              MakeCallback(&Connection::OnAbort, connection));
    sender->SetRecvCallback(MakeCallback(&Connection::OnRequest, connection));

    if (m_workload == BULK)
    {
        connection->unwritten = connection->awaited = UINT64_MAX;
    }
    else if (m_workload != REQUEST)
    {
        BeginTransfer(*connection);
    }
    if (m_workload == SHORT)
    {
        const double gap = -m_record.Number("gap") * std::log(1 - m_arrivals->GetValue());
        Simulator::Schedule(Seconds(gap), &TcpFlow::Open, this);
    }
    else
    {
        m_lasting = connection;
        m_lastingSender = sender;
    }
    sender->Connect(InetSocketAddress(ends.hosts->receiver.GetAddress(), PORT));
}

void
TcpFlow::Ends::OnAccept(Ptr<Socket> receiver, const Address& from)
{
    const auto found = connecting.extract(InetSocketAddress::ConvertFrom(from).GetPort());
    if (!found)
    {
        receiver->Close();
        return;
    }
    receiver->SetRecvCallback(MakeCallback(&Connection::OnData, found.mapped()));
    receiver->SetCloseCallbacks(MakeCallback(&Connection::OnPeerClose, found.mapped()),
                                MakeNullCallback<void, Ptr<Socket>>());
    if (flow->m_workload != SHORT)
    {
        flow->OnAccepted(receiver);
    }
}

void
TcpFlow::OnAccepted(Ptr<Socket> receiver)
{
    m_lastingReceiver = receiver;
    if (m_barrier != nullptr)
    {
        m_barrier->Arrive();
    }
    else if (m_workload == REQUEST)
    {
        Simulator::ScheduleNow(&TcpFlow::BeginNext, this);
    }
    if (const uint64_t segments = m_record.Count("chatter"); segments > 0)
    {
        Simulator::Schedule(m_record.Duration("chatter_after"), &TcpFlow::Chatter, this, segments);
    }
}

void
TcpFlow::BeginTransfer(Connection& connection)
{
    connection.awaited = DrawSize();
    connection.unwritten = m_workload == REQUEST ? 0 : connection.awaited;
    connection.began = Simulator::Now();
    connection.counts = !m_finished;
    ++m_transfers;
    m_pending += connection.counts ? 1 : 0;
    m_begun += connection.began >= m_warmup ? 1 : 0;
}

void
TcpFlow::BeginNext()
{
    if (HasStopped())
    {
        return;
    }
    BeginTransfer(*m_lasting);
    if (m_barrier != nullptr)
    {
        Simulator::Schedule(m_turn, &TcpFlow::Request, this);
    }
    else if (m_workload == REQUEST)
    {
        Request();
    }
    else
    {
        Write(*m_lasting, m_lastingSender);
    }
}

void
TcpFlow::Request()
{
    m_lastingReceiver->Send(Create<Packet>(REQUEST_BYTES));
}

void
TcpFlow::EndTransfer(const Connection& connection)
{
    m_pending -= connection.counts ? 1 : 0;
    if (connection.counts && connection.began >= m_warmup)
    {
        Print("completion", m_index, (Simulator::Now() - connection.began).GetSeconds());
    }
    if (m_barrier != nullptr)
    {
        m_barrier->Arrive();
    }
    else if (m_workload == REQUEST || (m_workload == SCRIPT && m_transfers < m_sizes.size()))
    {
        Simulator::Schedule(m_gap, &TcpFlow::BeginNext, this);
    }
}

uint64_t
TcpFlow::DrawSize()
{
    if (m_shares.empty())
    {
        return static_cast<uint64_t>(m_sizes[m_transfers % m_sizes.size()]);
    }
    const double share = m_sizeStream->GetValue();
    const std::size_t i =
        std::lower_bound(m_shares.begin(), m_shares.end() - 1, share) - m_shares.begin();
    double size = m_sizes[i];
    if (i > 0)
    {
        size -=
            (m_sizes[i] - m_sizes[i - 1]) * (m_shares[i] - share) / (m_shares[i] - m_shares[i - 1]);
    }
    return std::max<uint64_t>(1, std::llround(size));
}

void
TcpFlow::Write(Connection& connection, Ptr<Socket> sender) const
{
    const uint64_t room = sender->GetTxAvailable();
    // Few large writes cost less. Most of the buffer is still unsent, so TCP cannot tell.
    if (room + connection.meter->Flight() < m_kind->sendBuffer / 3)
    {
        return;
    }
    // Whole segments only, or a full buffer would make TCP send small ones.
    const uint64_t bytes =
        connection.unwritten <= room ? connection.unwritten : room - room % m_kind->segmentSize;
    if (bytes == 0)
    {
        return;
    }
    connection.unwritten -= bytes;
    if (sender->Send(Create<Packet>(bytes)) < 0)
    {
        connection.unwritten += bytes;
    }
    else if (connection.unwritten == 0 && m_workload == SHORT)
    {
        sender->Close();
    }
}

// Small segments from the receiver repeat its ACK number without being duplicate ACKs.
void
TcpFlow::Chatter(uint64_t left)
{
    Request();
    if (left > 1)
    {
        Simulator::Schedule(MilliSeconds(1), &TcpFlow::Chatter, this, left - 1);
    }
}

void
TcpFlow::Connection::OnConnect(Ptr<Socket> sender)
{
    sender->SetSendCallback(MakeCallback(&Connection::OnRoom, Ptr<Connection>(this)));
    flow->Write(*this, sender);
}

void
TcpFlow::Connection::OnRoom(Ptr<Socket> sender, uint32_t /*room*/)
{
    flow->Write(*this, sender);
}

void
TcpFlow::Connection::OnRequest(Ptr<Socket> sender)
{
    if (Drain(sender) > 0 && flow->m_workload == REQUEST)
    {
        unwritten = awaited;
        flow->Write(*this, sender);
    }
}

void
TcpFlow::Connection::OnData(Ptr<Socket> receiver)
{
    const uint64_t bytes = Drain(receiver);
    awaited -= bytes;
    if (bytes > 0 && awaited == 0)
    {
        flow->EndTransfer(*this);
    }
}

void
TcpFlow::Connection::OnPeerClose(Ptr<Socket> receiver)
{
    OnData(receiver);
    receiver->Close();
}

void
TcpFlow::Connection::OnAbort(Ptr<Socket> /*sender*/)
{
    // A connection that fails while closing, or after it was unplugged, has done its work.
    const bool done = flow->m_workload == SHORT ? awaited == 0 : flow->HasStopped();
    flow->m_aborted += done ? 0 : 1;
    ends->connecting.erase(port);
}

} // namespace ns3::rfc5681::lab

// SPDX-License-Identifier: GPL-2.0-only

#include "linux-path.h"

#include "suite.h"
#include "talker.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-option-sack.h"
#include "ns3/tcp-rfc5681-decision.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/tcp-socket-state.h"

#include <array>
#include <fstream>
#include <set>
#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

constexpr uint32_t SMSS = 1000;
constexpr double RTT = 0.1;

std::vector<std::string>
SplitAt(const std::string& text, char separator)
{
    std::vector<std::string> items;
    std::istringstream stream(text == "-" ? "" : text);
    for (std::string item; std::getline(stream, item, separator);)
    {
        items.push_back(item);
    }
    return items;
}

/// Reads a list such as "40:12.5,100:50" of segments and milliseconds.
std::map<uint32_t, Time>
ParseTimes(const std::string& text)
{
    std::map<uint32_t, Time> times;
    for (const std::string& item : SplitAt(text, ','))
    {
        times[std::stoul(item)] = Seconds(std::stod(item.substr(item.find(':') + 1)) / 1000);
    }
    return times;
}

/// \return the time for a segment, which applies once
Time
TakeTime(std::map<uint32_t, Time>& times, uint32_t segment)
{
    const auto entry = times.extract(segment);
    return entry ? entry.mapped() : Time();
}

/// Two ends, and between them a queue, a rate and a delay in each direction, with faults.
class Path
{
  public:
    Path(Contender contender, const std::string& cc, double mbps, bool timestamps, bool delaysAcks)
        : m_rate(static_cast<uint64_t>(mbps * 1e6))
    {
        const auto set = [](const std::string& name, const std::string& value) {
            Config::SetDefault("ns3::" + name, StringValue(value));
        };
        set("TcpSocket::SegmentSize", std::to_string(SMSS));
        set("TcpSocket::SndBufSize", "8000000");
        set("TcpSocket::RcvBufSize", "8000000");
        set("TcpSocketBase::Timestamp", timestamps ? "true" : "false");
        if (!delaysAcks)
        {
            set("TcpSocket::DelAckCount", "1");
        }
        if (contender == Contender::STOCK)
        {
            // As near to Linux as its attributes take it. PRR and ten segments are its defaults.
            set("TcpSocketBase::MinRto", "200ms");
            set("TcpSocket::DelAckTimeout", "40ms");
            Config::Set("/NodeList/*/$ns3::TcpL4Protocol/SocketType",
                        StringValue(cc == "reno" ? "ns3::TcpLinuxReno" : "ns3::TcpCubic"));
        }
        else
        {
            TcpRfc5681Helper tcp;
            const bool modern = contender == Contender::MODERN_PRESET;
            tcp.SetAttribute("Preset", StringValue(modern ? "Modern" : "Linux"));
            // As the recorded hosts were set up.
            tcp.SetAttribute("SackCompression", StringValue("0s"));
            tcp.SetAttribute("AutoTuneBuffers", StringValue("false"));
            tcp.SetAttribute("BurstRule", StringValue("Rfc"));
            if (cc == "reno")
            {
                tcp.SetCongestionOps("ns3::TcpRfc5681");
            }
            tcp.Install(m_link.nodes);
        }
        m_link.onCrossing = [this](Crossing& crossing) {
            crossing.from == 0 ? OnData(crossing) : OnAck(crossing);
        };
        m_sender.ending = m_receiver.ending = Talker::STAY_OPEN;
        m_sender.realContent = m_receiver.realContent = false;
        m_receiver.Listen(m_link);
        m_sender.Connect(m_link);
    }

    Socket& Sender() const
    {
        return *m_sender.socket;
    }

    /// Writes whole segments, as far as the buffer takes them.
    void Write(uint32_t segments) const
    {
        const uint32_t size = std::min(segments, Sender().GetTxAvailable() / SMSS) * SMSS;
        Sender().Send(Create<Packet>(size));
    }

    uint32_t unit{SMSS}; //!< The size of the segments that are numbered.
    std::multiset<uint32_t> drops;
    uint32_t dropEvery{0};
    std::set<uint32_t> ackDrops;
    std::map<uint32_t, Time> delays;
    std::map<uint32_t, Time> stalls;
    std::function<void(uint32_t acked)> onAck; //!< Just after the sender has had it.
    uint32_t acked{0};
    Time start;
    PathResult result;

  private:
    /// \return the segments below a sequence number of the sender
    uint32_t Below(SequenceNumber32 seq) const
    {
        return (seq - m_firstByte) / unit;
    }

    /// \return how long a packet waits at the bottleneck and takes to cross it
    Time Queue(const Crossing& crossing, const Time& stall)
    {
        Time& free = m_free.at(crossing.from);
        free = Max(free, Simulator::Now()) + stall +
               m_rate.CalculateBytesTxTime(crossing.packet->GetSize());
        return free - Simulator::Now();
    }

    void OnData(Crossing& crossing)
    {
        if ((crossing.tcp.GetFlags() & TcpHeader::SYN) != 0)
        {
            m_firstByte = crossing.tcp.GetSequenceNumber() + 1;
        }
        const uint32_t number =
            crossing.length > 0 ? Below(crossing.tcp.GetSequenceNumber()) + 1 : 0;
        const bool isNew = number > m_highest;
        if (number > 0)
        {
            start = m_highest == 0 ? Simulator::Now() : start;
            m_highest = std::max(m_highest, number);
            ++result.packets;
            if (!isNew)
            {
                result.resent.push_back(number);
            }
            Note("sent " + std::to_string(number));
        }
        if ((crossing.length == unit && drops.extract(number)) ||
            (isNew && dropEvery > 0 && number >= 200 && (number - 200) % dropEvery == 0))
        {
            crossing.extraDelays.clear();
            return;
        }
        const Time extra = Queue(crossing, TakeTime(stalls, number)) + TakeTime(delays, number);
        crossing.extraDelays = {extra};
        if (ackDrops.erase(number) > 0)
        {
            m_silentAt.insert(Simulator::Now() + extra + Seconds(RTT / 2));
        }
    }

    void OnAck(Crossing& crossing)
    {
        if (m_silentAt.erase(Simulator::Now()) > 0)
        {
            crossing.extraDelays.clear();
            return;
        }
        crossing.extraDelays = {Queue(crossing, Time())};
        const SequenceNumber32 ack = crossing.tcp.GetAckNumber();
        if (const auto sack = DynamicCast<const TcpOptionSack>(
                crossing.tcp.HasOption(TcpOption::SACK) ? crossing.tcp.GetOption(TcpOption::SACK)
                                                        : nullptr))
        {
            const TcpOptionSack::SackList list = sack->GetSackList();
            const std::vector blocks(list.begin(), list.end());
            const bool inSecond = blocks.size() > 1 && blocks[1].first <= blocks[0].first &&
                                  blocks[0].second <= blocks[1].second;
            result.dsacks += blocks[0].second <= ack || inSecond ? 1 : 0;
        }
        After(crossing.extraDelays[0] + Seconds(RTT / 2) + NanoSeconds(2), [this, ack] {
            acked = std::max(acked, Below(ack));
            Note("ack " + std::to_string(Below(ack)) + " cwnd " + std::to_string(result.cwnd) +
                 " ssthresh " + result.ssthresh);
            onAck(acked);
        });
    }

    void Note(const std::string& text)
    {
        if (dropEvery == 0)
        {
            const int64_t ms = (Simulator::Now() - start).GetMilliSeconds();
            result.acks += std::to_string(ms) + " " + text + "\n";
        }
    }

    Link m_link{Seconds(RTT / 2), DataRate(0)};
    DataRate m_rate;
    Talker m_sender;
    Talker m_receiver;
    SequenceNumber32 m_firstByte;
    uint32_t m_highest{0};
    std::array<Time, 2> m_free; //!< When each bottleneck has sent all that it holds.
    std::set<Time> m_silentAt;  //!< When the receiver's ACK is lost.
};

void
Watch(Socket& socket, PathResult& result)
{
    result.ssthresh = "inf";
    socket.TraceConnectWithoutContext("SlowStartThreshold",
                                      Sink<uint32_t, uint32_t>::Of([&result](auto, uint32_t bytes) {
                                          result.ssthresh = bytes > (1U << 30U)
                                                                ? "inf"
                                                                : std::to_string(bytes / SMSS);
                                      }));
    socket.TraceConnectWithoutContext(
        "CongestionWindow",
        Sink<uint32_t, uint32_t>::Of([&result](auto, auto bytes) { result.cwnd = bytes / SMSS; }));
    const bool ours = socket.TraceConnectWithoutContext(
        "Decision",
        Sink<const TcpRfc5681Decision&>::Of([&result](const TcpRfc5681Decision& decision) {
            result.timeouts +=
                decision.cause == "timeout" || decision.cause == "repeat-timeout" ? 1 : 0;
            result.probes += decision.cause == "loss-probe" ? 1 : 0;
        }));
    if (!ours)
    {
        // A stock socket shows a timeout only by doubling its RTO.
        socket.TraceConnectWithoutContext("RTO", Sink<Time, Time>::Of([&result](auto was, auto is) {
                                              result.timeouts += is == was + was ? 1 : 0;
                                          }));
    }
}

} // namespace

std::vector<TableRow>
ReadTable(const std::string& name)
{
    std::ifstream file(DataPath(name));
    std::string line;
    std::getline(file, line);
    const std::vector<std::string> columns = SplitAt(line, '\t');
    std::vector<TableRow> rows;
    while (std::getline(file, line))
    {
        const std::vector<std::string> cells = SplitAt(line, '\t');
        TableRow& row = rows.emplace_back();
        for (std::size_t i = 0; i < columns.size(); ++i)
        {
            row[columns[i]] = cells.at(i);
        }
    }
    CHECK_MSG(!rows.empty(), name << " has no rows");
    return rows;
}

std::vector<uint32_t>
ParseNumbers(const std::string& text)
{
    std::vector<uint32_t> numbers;
    for (const std::string& item : SplitAt(text, ','))
    {
        const uint32_t last = std::stoul(item.substr(item.find('-') + 1));
        for (uint32_t number = std::stoul(item); number <= last; ++number)
        {
            numbers.push_back(number);
        }
    }
    return numbers;
}

std::string
FormatNumbers(const std::vector<uint32_t>& numbers)
{
    std::string text;
    for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last)
    {
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1)
        {
            ++last;
        }
        text += (text.empty() ? "" : ",") + std::to_string(numbers[first]) +
                (last > first ? "-" + std::to_string(numbers[last]) : "");
    }
    return text.empty() ? "-" : text;
}

PathResult
RunScenario(const TableRow& row, Contender contender)
{
    const bool delaysAcks = row.at("scenario").rfind("delayed-", 0) == 0;
    Path path(contender, row.at("cc"), 3, row.at("timestamps") == "1", delaysAcks);
    const std::vector<uint32_t> drops = ParseNumbers(row.at("drop"));
    const std::vector<uint32_t> ackDrops = ParseNumbers(row.at("drop_ack"));
    path.drops.insert(drops.begin(), drops.end());
    path.ackDrops.insert(ackDrops.begin(), ackDrops.end());
    path.delays = ParseTimes(row.at("delay"));
    path.stalls = ParseTimes(row.at("stall"));
    Watch(path.Sender(), path.result);

    const uint32_t first = std::stoul(row.at("segments"));
    uint32_t then = std::stoul(row.at("then"));
    const uint32_t total = first + then;
    path.onAck = [&](uint32_t acked) {
        if (acked == first && then > 0)
        {
            path.Write(std::exchange(then, 0));
        }
        if (acked == total && path.result.totalRtts == 0)
        {
            path.result.totalRtts = (Simulator::Now() - path.start).GetSeconds() / RTT;
        }
    };
    After(Seconds(1.5 * RTT + 0.001), [&] { path.Write(first); });
    Simulator::Stop(Seconds(60));
    Simulator::Run();
    return path.result;
}

PathResult
RunWrites(const TableRow& row, const std::map<std::string, std::string>& settings)
{
    Path path(Contender::LINUX_PRESET, row.at("cc"), 3, true, false);
    for (const auto& [name, value] : settings)
    {
        path.Sender().SetAttribute(name, StringValue(value));
    }
    const std::vector<uint32_t> drops = ParseNumbers(row.at("drop"));
    path.drops.insert(drops.begin(), drops.end());
    path.unit = std::stoul(row.at("unit"));
    Watch(path.Sender(), path.result);

    Time at = Seconds(1.5 * RTT + 0.001);
    uint32_t total = 0;
    for (const std::string& item : SplitAt(row.at("first") + "x1@0," + row.at("writes"), ','))
    {
        const uint32_t size = std::stoul(item);
        for (uint32_t left = std::stoul(item.substr(item.find('x') + 1)); left > 0; --left)
        {
            at += Seconds(std::stod(item.substr(item.find('@') + 1)) / 1000);
            total += size;
            After(at, [&path, size] { path.Sender().Send(Create<Packet>(size)); });
        }
    }
    path.onAck = [&](uint32_t acked) {
        if (acked == total / path.unit && path.result.totalRtts == 0)
        {
            path.result.totalRtts = (Simulator::Now() - path.start).GetSeconds() / RTT;
        }
    };
    Simulator::Stop(Seconds(10));
    Simulator::Run();
    return path.result;
}

double
SegmentsEachRtt(const LongFlow& flow)
{
    Path path(flow.contender, flow.cc, flow.mbps, true, false);
    path.dropEvery = flow.dropEvery;
    path.onAck = [&path](uint32_t) {
        if (path.Sender().GetTxAvailable() >= 1000 * SMSS)
        {
            path.Write(1000);
        }
    };
    const Time start = Seconds(1.5 * RTT + 0.001);
    uint32_t before = 0;
    After(start, [&] { path.Write(8000); });
    After(start + Seconds(flow.from), [&] { before = path.acked; });
    Simulator::Stop(start + Seconds(flow.to));
    Simulator::Run();
    return (path.acked - before) / (flow.to - flow.from) * RTT;
}

} // namespace ns3::rfc5681::test

// SPDX-License-Identifier: GPL-2.0-only

// The send log, the sender and the connection, built with no simulator and given the time by hand.

#include "../../model/connection/connection.h"
#include "../harness/suite.h"

#include <algorithm>
#include <deque>
#include <random>
#include <utility>

namespace ns3::rfc5681::test
{
namespace
{

constexpr Seq FIRST = SentLog::FIRST_BYTE;

/// The state of each byte, and RFC 6675 section 4 as it is written, one byte at a time.
struct PlainLog
{
    static constexpr uint32_t SMSS = 5;
    using State = SentLog::State;

    uint32_t Count(State state, Seq from) const
    {
        return std::count(bytes.begin() + from, bytes.end(), state);
    }

    bool IsLost(Seq seq) const
    {
        uint32_t runs = 0;
        for (std::size_t above = seq + 1; above < bytes.size(); ++above)
        {
            runs += bytes[above] == State::SACKED && bytes[above - 1] != State::SACKED ? 1 : 0;
        }
        return runs >= 3 || Count(State::SACKED, seq + 1) > 2 * SMSS;
    }

    uint32_t FirstCopiesInPipe() const
    {
        uint32_t pipe = 0;
        for (Seq seq = una; seq < Max(); ++seq)
        {
            pipe += bytes[seq] != State::SACKED && !IsLost(seq) ? 1 : 0;
        }
        return pipe;
    }

    void Change(Range range, State from, State to)
    {
        std::replace(bytes.begin() + range.begin, bytes.begin() + range.end, from, to);
    }

    Seq Max() const
    {
        return static_cast<Seq>(bytes.size());
    }

    Seq una{FIRST};
    std::vector<State> bytes{State::IN_FLIGHT}; //!< The first stands for the SYN.
};

/// Does one random thing to both logs.
void
Step(std::mt19937& random, SentLog& log, PlainLog& plain, const Time& now)
{
    using State = SentLog::State;
    const Seq begin = plain.una + static_cast<Seq>(random() % (plain.Max() - plain.una + 1));
    const Range range{begin, std::min(begin + 1 + static_cast<Seq>(random() % 9), plain.Max())};
    const uint32_t sacked = plain.Count(State::SACKED, plain.una);
    const Seq una = plain.una;
    AckEvent ack;
    ack.now = now;
    const auto action = random() % 8;
    if (action < 2 || range.Empty())
    {
        log.OnSent({plain.Max(), plain.Max() + PlainLog::SMSS}, now);
        plain.bytes.resize(plain.bytes.size() + PlainLog::SMSS, State::IN_FLIGHT);
    }
    else if (action == 2)
    {
        log.OnSent(range, now);
        plain.Change(range, State::LOST, State::IN_FLIGHT);
    }
    else if (action == 3 && log.Oldest() != nullptr)
    {
        plain.Change(log.Oldest()->bytes, State::IN_FLIGHT, State::LOST);
        log.MarkLost(*log.Oldest());
    }
    else if (action == 4 && random() % 4 == 0)
    {
        log.UnmarkLost();
        plain.Change({una, plain.Max()}, State::LOST, State::IN_FLIGHT);
    }
    else if (action == 5 && plain.bytes[begin] != State::SACKED && begin < una + 12)
    {
        log.Acknowledge(plain.una = begin, ack);
        CHECK_EQ(ack.delivered, begin - una - (sacked - plain.Count(State::SACKED, begin)));
    }
    else if (begin > una)
    {
        log.Acknowledge(una, ack);
        log.Sack(range, false, ack);
        std::fill(plain.bytes.begin() + begin, plain.bytes.begin() + range.end, State::SACKED);
        CHECK_EQ(ack.sacked, plain.Count(State::SACKED, una) - sacked);
    }
}

void
LogAgreesWithItsBytes(uint32_t seed)
{
    std::mt19937 random(seed);
    SentLog log;
    PlainLog plain;
    for (int step = 0; step < 120; ++step)
    {
        Step(random, log, plain, MilliSeconds(step));
        log.CheckInvariants();
        CHECK_EQ(log.InFlight(), plain.Count(SentLog::State::IN_FLIGHT, plain.una));
        CHECK_EQ(log.HasLost(), plain.Count(SentLog::State::LOST, plain.una) > 0);
        CHECK_EQ(log.Sacks().FirstCopiesInPipe(log.Max(), PlainLog::SMSS, 3),
                 plain.FirstCopiesInPipe());
        CHECK_EQ(log.Sacks().FindLossEdge(PlainLog::SMSS, 3).seq > plain.una,
                 plain.una < plain.Max() && plain.IsLost(plain.una));
    }
}

void
KarnsRuleHolds()
{
    SentLog log;
    for (int i = 0; i < 3; ++i)
    {
        log.OnSent({FIRST + 100 * i, FIRST + 100 * (i + 1)}, MilliSeconds(10 * i));
    }
    log.OnSent({FIRST + 200, FIRST + 300}, MilliSeconds(50));
    AckEvent ack;
    ack.now = MilliSeconds(100);
    log.Acknowledge(FIRST + 200, ack);
    CHECK(ack.oldestRtt == MilliSeconds(100) && ack.newestRtt == MilliSeconds(90));
    log.Acknowledge(FIRST + 300, ack);
    CHECK(!ack.oldestRtt && ack.deliveries.at(0).resent);
}

/// Ten segments of 1000 bytes in each round trip of 100 ms are 800 kb/s.
void
RateSampleIsTheRateOfThePath()
{
    SentLog log;
    RateSampler sampler;
    TcpRfc5681Algorithm::Rate sample;
    for (int tick = 0; tick < 40; ++tick)
    {
        AckEvent ack;
        ack.now = MilliSeconds(10 * tick);
        if (tick >= 10)
        {
            log.Acknowledge(log.Una() + 1000, ack);
            sample = sampler.OnAck(ack, log, MilliSeconds(100));
        }
        if (tick == 29)
        {
            CHECK(!sample.sent.applicationLimited);
            sampler.MarkApplicationLimited(log.InFlight());
        }
        log.OnSent({log.Max(), log.Max() + 1000}, ack.now);
        sampler.OnSent(log, tick == 0, ack.now);
    }
    CHECK_EQ(sample.deliveryRate.GetBitRate(), 800000);
    CHECK(sample.sent.applicationLimited);
    CHECK_EQ(sample.sent.inFlight, 10000);
}

/// A timeout discards the SACKs, so the log reports those bytes a second time.
void
RateSamplerCountsEachByteOnce()
{
    SentLog log;
    RateSampler sampler;
    const auto send = [&](Range bytes, int milliseconds) {
        log.OnSent(bytes, MilliSeconds(milliseconds));
        sampler.OnSent(log, false, MilliSeconds(milliseconds));
    };
    send({1, 1001}, 0);
    send({1001, 9001}, 0);
    AckEvent ack;
    ack.now = MilliSeconds(100);
    log.Acknowledge(1, ack);
    log.Sack({1001, 9001}, false, ack);
    CHECK_EQ(sampler.OnAck(ack, log, MilliSeconds(100)).delivered, 8000);

    log.MarkAllLost();
    sampler.MarkApplicationLimited(0);
    send({1, 1001}, 1000);
    ack.now = MilliSeconds(1100);
    log.Acknowledge(9001, ack);
    const TcpRfc5681Algorithm::Rate sample = sampler.OnAck(ack, log, MilliSeconds(100));
    CHECK_EQ(ack.delivered, 1000);
    CHECK_EQ(sample.delivered, 1000);
    CHECK_EQ(sample.sent.delivered, 8000);
    CHECK(sample.sent.applicationLimited);
}

/// All that a Connection needs around it, with a list in place of a network.
class End : public Host, public Observer
{
  public:
    End(RecoveryType recovery, uint32_t isn)
    {
        m_settings.recovery = recovery;
        Options offer;
        offer.rmss = offer.smss = 1000;
        offer.sack = true;
        const Connection::Setup setup{offer, isn, CreateObject<RttMeanDeviation>(), true};
        connection.emplace(m_settings, *this, *this, setup, Time());
    }

    void Emit(Segment& segment, const Ptr<Packet>& /* payload */, bool /* resent */) override
    {
        outbox.push_back(segment);
    }

    TcpRfc5681Algorithm& AlgorithmFor(uint32_t /* smss */) override
    {
        return *m_reno;
    }

    std::optional<uint32_t> PathMss() const override
    {
        return std::nullopt;
    }

    void OnReadable() override
    {
        read += connection->Read(UINT32_MAX)->GetSize();
    }

    void OnDecision(const SendSpace& /* space */, const Cause& cause) override
    {
        causes.insert(cause.name);
    }

    // clang-format off
    void OnState(TcpState) override {}
    void OnAccepted() override {}
    void OnConnected() override {}
    void OnWritable() override {}
    void OnDataSent(uint32_t) override {}
    void OnStreamsDone() override {}
    void OnEnded(Ending) override {}
    void OnSynchronized(const Segment&, const Options&) override {}
    void OnAdmitted(const Segment&, const Receiver&) override {}
    void OnAcked(const Segment&, const SendSpace&) override {}
    void OnStored(const Receiver&) override {}
    void OnSending(const Segment&, const Receiver&) override {}
    void OnTimeoutValue(const Time&) override {}
    void OnAckDecision(const AckPolicy::Verdict&, const Receiver&) override {}
    void OnReceiverEvent(ReceiverEvent) override {}
    void OnQueued(uint32_t) override {}
    void OnPosition(const SendSpace&) override {}
    void OnAck(const SendSpace&, const AckEvent&) override {}
    void OnRtt(const Time&, const Time&) override {}
    void OnPhase(Phase) override {}
    void OnPacingRate(const DataRate&) override {}

    // clang-format on

    std::optional<Connection> connection;
    std::deque<Segment> outbox;
    std::multiset<std::string_view> causes;
    uint32_t read{0};

  private:
    Settings m_settings;
    Ptr<TcpRfc5681> m_reno = CreateObject<TcpRfc5681>();
};

/// Hands over what `from` has sent, and lets the deadlines of `to` expire.
void
Tick(End& from, End& to, std::optional<uint32_t>& drop, const Time& now)
{
    Connection& connection = *to.connection;
    for (const Segment& segment : std::exchange(from.outbox, {}))
    {
        if (segment.length > 0 && drop == segment.seq)
        {
            drop.reset();
        }
        else if (connection.GetState() != TcpSocket::CLOSED)
        {
            connection.OnSegment(segment, Create<Packet>(segment.length), now);
            connection.Flush(now);
        }
    }
    connection.OnDeadline(now);
    connection.Flush(now);
}

/// The client's numbers wrap in its third segment, and its twentieth is lost.
void
TwoConnectionsTalk(RecoveryType recovery)
{
    constexpr uint32_t ISN = UINT32_MAX - 2500;
    End client(recovery, ISN);
    End server(recovery, 7);
    client.connection->Connect(Time());
    client.connection->Write(Create<Packet>(60000));
    client.connection->Close();
    server.connection->Accept(std::exchange(client.outbox, {}).at(0), MilliSeconds(50));
    std::optional<uint32_t> drop = ISN + 1 + 19000;
    for (int tick = 1; tick < 30; ++tick)
    {
        Tick(server, client, drop, MilliSeconds(100 * tick));
        Tick(client, server, drop, MilliSeconds(100 * tick + 50));
    }
    CHECK_EQ(server.read, 60000);
    CHECK(client.causes.count("fast-retransmit") == 1 && client.causes.count("timeout") == 0);
    CHECK(client.connection->GetState() == TcpSocket::TIME_WAIT);
    CHECK(server.connection->GetState() == TcpSocket::CLOSED);
}

void
AddCases(Suite& suite)
{
    suite.Add("the send log agrees with a model of single bytes, and with RFC 6675", [] {
        for (uint32_t seed = 0; seed < 60; ++seed)
        {
            LogAgreesWithItsBytes(seed);
        }
    });
    suite.Add("the send log times only segments that were sent once", KarnsRuleHolds);
    suite.Add("a rate sample is the rate of the path, and tells when the application set it",
              RateSampleIsTheRateOfThePath);
    suite.Add("the rate sampler counts each byte once", RateSamplerCountsEachByteOnce);
    for (const SchemeRow& row : SchemeRows())
    {
        suite.Add(std::string("two connections open, repair a loss and close, with ") + row.name,
                  [type = row.type] { TwoConnectionsTalk(type); });
    }
}

const Suite SENDER("sender", AddCases);

} // namespace

} // namespace ns3::rfc5681::test

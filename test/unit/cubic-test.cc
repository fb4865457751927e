// SPDX-License-Identifier: GPL-2.0-only

// TcpRfc9438 without a socket, against the equations of RFC 9438 and the rules of RFC 9406.

#include "../harness/suite.h"

#include "ns3/boolean.h"
#include "ns3/tcp-rfc9438.h"

#include <cmath>

namespace ns3::rfc5681::test
{
namespace
{

constexpr uint32_t SMSS = 1000;

using Event = TcpRfc5681Algorithm::Event;
using Phase = TcpRfc5681Algorithm::Phase;

/// Plays the socket's part: it keeps the window full, and gives an ACK for each segment.
class Flow
{
  public:
    explicit Flow(uint32_t segments)
    {
        Open(segments);
    }

    void Tell(Event::Kind kind, Phase phase = Phase::OPEN)
    {
        cubic->OnEvent(window, {kind, sample.now, phase});
    }

    void Open(uint32_t segments)
    {
        window = {SMSS, segments * SMSS, UINT32_MAX};
        sample.sndMax = sample.sndUna + window.cwnd;
        Tell(Event::OPEN);
    }

    double Cwnd() const
    {
        return 1.0 * window.cwnd / SMSS;
    }

    void Wait(const Time& time)
    {
        sample.now += time;
    }

    void Ack(uint32_t segments, bool cwndLimited = true)
    {
        sample.credit = segments * SMSS;
        sample.sndUna += sample.credit;
        sample.rtt = sample.smoothedRtt = rtt;
        sample.cwndLimited = cwndLimited;
        cubic->OnAck(window, sample);
        sample.sndMax = sample.sndUna + window.cwnd - window.cwnd % SMSS;
    }

    /// \return the window after that many round trips
    double Rounds(uint32_t count, bool cwndLimited = true)
    {
        for (uint32_t round = 0; round < count; ++round)
        {
            const uint32_t acks = window.cwnd / SMSS;
            for (uint32_t ack = 0; ack < acks; ++ack)
            {
                Wait(TimeStep(rtt.GetTimeStep() / acks));
                Ack(1, cwndLimited);
            }
        }
        return Cwnd();
    }

    void Lose(Phase phase = Phase::RECOVERY)
    {
        cubic->OnCongestion(window,
                            {TcpRfc5681Algorithm::Congestion::LOSS, sample.now, window.cwnd});
        window.cwnd = window.ssthresh;
        Tell(Event::NEW_PHASE, phase);
        Tell(Event::NEW_PHASE);
    }

    Ptr<TcpRfc9438> cubic = CreateObject<TcpRfc9438>();
    TcpRfc5681Algorithm::Window window;
    TcpRfc5681Algorithm::Ack sample;
    Time rtt = MilliSeconds(100);
};

/// Figures 1 and 2 of RFC 9438, for a stage that starts at `epoch` segments.
double
WCubic(double seconds, double wMax, double epoch)
{
    return 0.4 * std::pow(seconds - std::cbrt((wMax - epoch) / 0.4), 3) + wMax;
}

void
CheckNear(double cwnd, double expected, double tolerance)
{
    CHECK_MSG(std::abs(cwnd - expected) <= tolerance, "cwnd " << cwnd << ", expected " << expected);
}

void
AddAvoidance(Suite& suite)
{
    suite.Add("[cubic-growth] after a loss the window follows the cubic function", [] {
        Flow flow(400);
        flow.Lose();
        CHECK_EQ(flow.Cwnd(), 280);
        for (int second = 1; second <= 10; ++second)
        {
            CheckNear(flow.Rounds(10), WCubic(second, 400, 280), 1);
        }
    });
    suite.Add("[cubic-growth] on a short path the window grows as Reno's does", [] {
        // Section 4.3: 9/17 of a segment for each round trip up to the old window, and then one.
        Flow flow(30);
        flow.rtt = MilliSeconds(2);
        flow.Lose();
        CheckNear(flow.Rounds(17), 30, 0.5);
        CheckNear(flow.Rounds(20), 50, 1);
    });
    suite.Add("[cubic-growth] a loss below the last maximum lowers the plateau, if asked to", [] {
        for (const bool fast : {true, false})
        {
            Flow flow(400);
            flow.cubic->SetAttribute("FastConvergence", BooleanValue(fast));
            flow.Lose();
            const double cwnd = flow.Rounds(10);
            flow.Lose();
            CheckNear(flow.Rounds(50), WCubic(5, cwnd * (fast ? 0.85 : 1), cwnd * 0.7), 1);
        }
    });
    suite.Add("[cubic-growth] time without data to send does not count", [] {
        for (const bool idle : {true, false})
        {
            Flow flow(400);
            flow.Lose();
            const double cwnd = flow.Rounds(20);
            if (idle)
            {
                flow.Wait(Seconds(10));
                flow.Tell(Event::FLIGHT_START);
            }
            else
            {
                CHECK_EQ(flow.Rounds(100, false), cwnd);
            }
            CheckNear(flow.Rounds(10), WCubic(3, 400, 280), 1);
        }
    });
    suite.Add("[cubic-growth] an undo returns to the curve of before the reduction", [] {
        Flow flow(400);
        flow.Lose();
        flow.Rounds(20);
        const uint32_t cwnd = flow.window.cwnd;
        flow.Lose();
        flow.Tell(Event::UNDO);
        flow.window.cwnd = cwnd;
        CheckNear(flow.Rounds(30), WCubic(5, 400, 280), 1);
    });
    suite.Add("[cubic-growth] after a timeout, avoidance starts at a plateau of its own", [] {
        Flow flow(400);
        flow.rtt = Seconds(0.5);
        flow.Lose(Phase::LOSS);
        CheckNear(flow.Rounds(8), WCubic(4, 280, 280), 2);
    });
}

void
AddSlowStart(Suite& suite)
{
    suite.Add("[hystart] an ACK counts for up to eight segments, in the first slow start only", [] {
        Flow flow(20);
        flow.Ack(10);
        CHECK_EQ(flow.Cwnd(), 28);
        flow.Lose();
        flow.window.cwnd = 10 * SMSS;
        flow.Ack(10);
        CHECK_EQ(flow.Cwnd(), 11);
        flow.Open(20);
        flow.Ack(10);
        CHECK_EQ(flow.Cwnd(), 28);
    });
    suite.Add("[hystart] a rise of less than an eighth of the RTT changes nothing", [] {
        Flow flow(10);
        flow.Rounds(2);
        flow.rtt = MilliSeconds(112);
        CHECK_EQ(flow.Rounds(3), 320);
    });
    suite.Add("[hystart] a larger rise brings five rounds of a quarter of the growth", [] {
        Flow flow(10);
        flow.Rounds(2);
        flow.rtt = MilliSeconds(113);
        const double cwnd = flow.Rounds(2);
        CheckNear(flow.Rounds(1), 1.25 * cwnd, 1);
        flow.Rounds(1);
        CHECK_EQ(flow.window.ssthresh, UINT32_MAX);
        flow.Rounds(3);
        CHECK(flow.window.ssthresh <= flow.window.cwnd);
    });
    suite.Add("[hystart] slow start resumes if the RTT falls again", [] {
        Flow flow(10);
        flow.Rounds(2);
        flow.rtt = MilliSeconds(113);
        flow.Rounds(2);
        flow.rtt = MilliSeconds(100);
        const double cwnd = flow.Rounds(1);
        CheckNear(flow.Rounds(1), 2 * cwnd, 1);
    });
}

const Suite CUBIC("cubic", [](Suite& suite) {
    AddAvoidance(suite);
    AddSlowStart(suite);
});

} // namespace

} // namespace ns3::rfc5681::test

// SPDX-License-Identifier: GPL-2.0-only

// TcpRfc9438 without a socket, against the equations of RFC 9438 and the rules of RFC 9406.

#include "../harness/suite.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"
#include "ns3/tcp-rfc9438.h"
#include "ns3/tcp-socket-state.h"

#include <cmath>

namespace ns3::rfc5681::test
{
namespace
{

constexpr uint32_t SMSS = 1000;

/// Plays the socket's part: it keeps the window full, and gives an ACK for each segment.
class Flow
{
  public:
    explicit Flow(uint32_t segments)
    {
        tcb->m_segmentSize = SMSS;
        Open(segments);
    }

    void Open(uint32_t segments)
    {
        tcb->m_cWnd = segments * SMSS;
        tcb->m_ssThresh = UINT32_MAX;
        tcb->m_highTxMark = tcb->m_lastAckedSeq + static_cast<int32_t>(segments * SMSS);
        cubic->SetAck({});
        cubic->OnOpen();
    }

    double Cwnd() const
    {
        return 1.0 * tcb->m_cWnd / SMSS;
    }

    static void Wait(const Time& time)
    {
        Simulator::Stop(time);
        Simulator::Run();
    }

    void Ack(uint32_t segments, bool cwndLimited = true)
    {
        tcb->m_lastAckedSeq += static_cast<int32_t>(segments * SMSS);
        cubic->SetAck({segments * SMSS, rtt, cwndLimited});
        cubic->PktsAcked(tcb, segments, rtt);
        cubic->IncreaseWindow(tcb, segments);
        tcb->m_highTxMark = tcb->m_lastAckedSeq + static_cast<int32_t>(tcb->m_cWnd / SMSS * SMSS);
    }

    /// \return the window after that many round trips
    double Rounds(uint32_t count, bool cwndLimited = true)
    {
        for (uint32_t round = 0; round < count; ++round)
        {
            const uint32_t acks = tcb->m_cWnd / SMSS;
            for (uint32_t ack = 0; ack < acks; ++ack)
            {
                Wait(TimeStep(rtt.GetTimeStep() / acks));
                Ack(1, cwndLimited);
            }
        }
        return Cwnd();
    }

    void Lose()
    {
        tcb->m_ssThresh = cubic->GetSsThresh(tcb, tcb->m_cWnd);
        tcb->m_cWnd = tcb->m_ssThresh.Get();
        cubic->CongestionStateSet(tcb, TcpSocketState::CA_RECOVERY);
        cubic->CongestionStateSet(tcb, TcpSocketState::CA_OPEN);
    }

    Ptr<TcpRfc9438> cubic = CreateObject<TcpRfc9438>();
    Ptr<TcpSocketState> tcb = CreateObject<TcpSocketState>();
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
                Flow::Wait(Seconds(10));
                flow.cubic->CwndEvent(flow.tcb, TcpSocketState::CA_EVENT_TX_START);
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
        const uint32_t cwnd = flow.tcb->m_cWnd;
        flow.Lose();
        flow.cubic->OnUndo(flow.tcb->m_cWnd);
        flow.tcb->m_cWnd = cwnd;
        CheckNear(flow.Rounds(30), WCubic(5, 400, 280), 1);
    });
    suite.Add("[cubic-growth] after a timeout, avoidance starts at a plateau of its own", [] {
        Flow flow(400);
        flow.rtt = Seconds(0.5);
        flow.tcb->m_ssThresh = flow.cubic->GetSsThresh(flow.tcb, flow.tcb->m_cWnd);
        flow.cubic->CongestionStateSet(flow.tcb, TcpSocketState::CA_LOSS);
        flow.tcb->m_cWnd = flow.tcb->m_ssThresh.Get();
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
        flow.tcb->m_cWnd = 10 * SMSS;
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
        CHECK_EQ(flow.tcb->m_ssThresh.Get(), UINT32_MAX);
        flow.Rounds(3);
        CHECK(flow.tcb->m_ssThresh <= flow.tcb->m_cWnd);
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

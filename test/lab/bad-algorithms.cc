// SPDX-License-Identifier: GPL-2.0-only

// Algorithms that are bad on purpose, each in one way.

#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"

#include <iostream>

namespace ns3
{

enum Fault
{
    STUBBORN, //!< Never backs off.
    TIMID,    //!< Starves itself: its window stays at four segments.
    CHATTY,   //!< Prints what looks like the simulator's records.
    ENDLESS,  //!< Hangs after a second.
    ERRATIC,  //!< Stubborn on the second seed, and otherwise Reno.
};

template <Fault fault>
class TcpBad : public TcpNewReno
{
  public:
    static TypeId GetTypeId()
    {
        constexpr const char* names[] = {"Stubborn", "Timid", "Chatty", "Endless", "Erratic"};
        static TypeId tid = TypeId(std::string("ns3::Tcp") + names[fault])
                                .SetParent<TcpNewReno>()
                                .template AddConstructor<TcpBad>();
        return tid;
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight) override
    {
        return m_stubborn ? std::max(m_largest, tcb->m_cWnd.Get())
                          : TcpNewReno::GetSsThresh(tcb, bytesInFlight);
    }

    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked) override
    {
        TcpNewReno::IncreaseWindow(tcb, segmentsAcked);
        if (m_stubborn)
        {
            tcb->m_cWnd = m_largest = std::max(m_largest, tcb->m_cWnd.Get());
        }
        if (fault == TIMID)
        {
            tcb->m_cWnd = std::min(tcb->m_cWnd.Get(), 4 * tcb->m_segmentSize);
        }
        if (fault == CHATTY)
        {
            std::cout << "completion\t0\t1\n";
        }
        for (volatile bool stuck = fault == ENDLESS && Simulator::Now() > Seconds(1); stuck;)
        {
        }
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<TcpBad>(this);
    }

  private:
    bool m_stubborn{fault == STUBBORN || (fault == ERRATIC && RngSeedManager::GetRun() == 2)};
    uint32_t m_largest{0};
};

const TypeId g_registered[] = {TcpBad<STUBBORN>::GetTypeId(),
                               TcpBad<TIMID>::GetTypeId(),
                               TcpBad<CHATTY>::GetTypeId(),
                               TcpBad<ENDLESS>::GetTypeId(),
                               TcpBad<ERRATIC>::GetTypeId()};

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

// Algorithms that the lab knows nothing about, and must judge by what they do.

#include "ns3/simulator.h"
#include "ns3/tcp-rfc5681-bbr-v1.h"
#include "ns3/traced-value.h"

#include <cstdlib>

namespace ns3
{

/// Keeps a steady window, as a delay-based algorithm would, and paces only from 2 s on.
class TcpSteady : public TcpRfc5681Algorithm
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::TcpSteady")
                .SetParent<TcpRfc5681Algorithm>()
                .AddConstructor<TcpSteady>()
                .AddTraceSource("Mode", "", MakeTraceSourceAccessor(&TcpSteady::m_mode), "")
                .AddTraceSource("Late", "", MakeTraceSourceAccessor(&TcpSteady::m_late), "")
                .AddTraceSource("Fixed", "", MakeTraceSourceAccessor(&TcpSteady::m_fixed), "")
                .AddTraceSource("Target", "", MakeTraceSourceAccessor(&TcpSteady::m_target), "")
                .AddTraceSource("Rate", "", MakeTraceSourceAccessor(&TcpSteady::m_rate), "");
        return tid;
    }

    void OnAck(Window& window, const Ack& ack) override
    {
        window.cwnd = 14 * window.smss;
        window.ssthresh = 7 * window.smss;
        if (ack.now > Seconds(2))
        {
            m_mode = Mode::LATE;
            m_late = true;
            m_rate = window.pacingRate = DataRate("3Mbps");
        }
    }

  private:
    enum class Mode : int8_t
    {
        EARLY = -3,
        LATE = 5,
    };

    TracedValue<Mode> m_mode{Mode::EARLY};
    TracedValue<bool> m_late{false};
    TracedValue<float> m_fixed{0.25F};
    TracedValue<Time> m_target{MilliSeconds(15)};
    TracedValue<DataRate> m_rate;
};

class TcpHeir : public TcpBbrV1
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::TcpHeir").SetParent<TcpBbrV1>().AddConstructor<TcpHeir>();
        return tid;
    }
};

class TcpFragile : public TcpRfc5681Algorithm
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::TcpFragile").SetParent<TcpRfc5681Algorithm>().AddConstructor<TcpFragile>();
        return tid;
    }

    void OnAck(Window& /*window*/, const Ack& /*ack*/) override
    {
        std::abort();
    }
};

NS_OBJECT_ENSURE_REGISTERED(TcpSteady);
NS_OBJECT_ENSURE_REGISTERED(TcpHeir);
NS_OBJECT_ENSURE_REGISTERED(TcpFragile);

} // namespace ns3

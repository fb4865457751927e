// SPDX-License-Identifier: GPL-2.0-only

#include "tcp-rfc5681-algorithm.h"

#include "base/attribute-tools.h"
#include "sim/stock/wrapper.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(TcpRfc5681Algorithm);

TypeId
TcpRfc5681Algorithm::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681Algorithm").SetParent<TcpCongestionOps>().SetGroupName("TcpRfc5681");
    return tid;
}

TcpRfc5681Algorithm::Needs
TcpRfc5681Algorithm::GetNeeds() const
{
    return {};
}

void
TcpRfc5681Algorithm::OnAck(Window& /* window */, const Ack& /* ack */)
{
}

void
TcpRfc5681Algorithm::OnCongestion(Window& window, const Congestion& congestion)
{
    window.ssthresh = std::max(congestion.flightSize / 2, 2 * window.smss);
}

void
TcpRfc5681Algorithm::OnLoss(Window& /* window */, const Loss& /* loss */)
{
}

void
TcpRfc5681Algorithm::OnEvent(Window& /* window */, const Event& /* event */)
{
}

std::string
TcpRfc5681Algorithm::GetName() const
{
    const std::string name = GetInstanceTypeId().GetName();
    return name.substr(name.rfind(':') + 1);
}

Ptr<TcpCongestionOps>
TcpRfc5681Algorithm::Fork()
{
    return DynamicCast<TcpCongestionOps>(rfc5681::CloneByTypeId(*this));
}

rfc5681::StockWrapper&
TcpRfc5681Algorithm::Wrapper()
{
    if (!m_wrapper || !m_wrapper->Wraps(*this)) // A copy of this object needs its own.
    {
        m_wrapper = std::make_shared<rfc5681::StockWrapper>(*this);
    }
    return *m_wrapper;
}

void
TcpRfc5681Algorithm::Init(Ptr<TcpSocketState> tcb)
{
    if (GetNeeds().eachMark)
    {
        tcb->m_useEcn = TcpSocketState::On;
        tcb->m_ecnMode = TcpSocketState::DctcpEcn;
    }
}

void
TcpRfc5681Algorithm::PktsAcked(Ptr<TcpSocketState> tcb,
                               uint32_t /* segmentsAcked */,
                               const Time& rtt)
{
    Wrapper().PktsAcked(*tcb, rtt);
}

void
TcpRfc5681Algorithm::IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segmentsAcked)
{
    Wrapper().IncreaseWindow(*tcb, segmentsAcked);
}

uint32_t
TcpRfc5681Algorithm::GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t bytesInFlight)
{
    return Wrapper().GetSsThresh(*ConstCast<TcpSocketState>(tcb), bytesInFlight);
}

void
TcpRfc5681Algorithm::CongestionStateSet(Ptr<TcpSocketState> tcb,
                                        TcpSocketState::TcpCongState_t state)
{
    Wrapper().CongestionStateSet(*tcb, state);
}

void
TcpRfc5681Algorithm::CwndEvent(Ptr<TcpSocketState> tcb, TcpSocketState::TcpCAEvent_t event)
{
    Wrapper().CwndEvent(*tcb, event);
}

bool
TcpRfc5681Algorithm::HasCongControl() const
{
    return GetNeeds().rateSamples || GetNeeds().ownsRecovery;
}

void
TcpRfc5681Algorithm::CongControl(Ptr<TcpSocketState> tcb,
                                 const TcpRateOps::TcpRateConnection& /* totals */,
                                 const TcpRateOps::TcpRateSample& sample)
{
    Wrapper().CongControl(*tcb, sample);
}

} // namespace ns3

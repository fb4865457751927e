// SPDX-License-Identifier: GPL-2.0-only

#include "configured-socket.h"

#include "../base/attribute-tools.h"
#include "../base/messages.h"
#include "settings-check.h"

#include "ns3/boolean.h"
#include "ns3/tcp-linux-reno.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-rx-buffer.h"

#include <typeinfo>
#include <utility>

namespace ns3::rfc5681
{

ConfiguredSocket::ConfiguredSocket(const ConfiguredSocket& listener)
    : compat::SocketBase<>(listener),
      m_request(listener.m_request),
      m_settings(listener.m_settings),
      m_checked(listener.m_checked)
{
    const TcpCongestionOps& original = *listener.m_congestionControl;
    if (const TcpCongestionOps& copy = *m_congestionControl; typeid(copy) != typeid(original))
    {
        // The class has no Fork() of its own.
        SetCongestionControlAlgorithm(DynamicCast<TcpCongestionOps>(CloneByTypeId(original)));
    }
    else if (dynamic_cast<const TcpRfc5681Algorithm*>(&original) == nullptr)
    {
        CopyAttributes(original, *m_congestionControl); // A copy constructor may lose some.
    }
    m_initSetsRate = m_tcb->m_pacingRate.Get() != m_tcb->m_maxPacingRate;
    Adopt();
}

template <typename Visit>
void
ConfiguredSocket::ForEachCopy(Visit visit)
{
    visit("LimitedTransmit", &Settings::limitedTransmit, m_limitedTx);
    visit("MaxWindowSize", &Settings::maxWindowField, m_maxWinSize);
    visit("ReTxThreshold", &Settings::dupThresh, m_retxThresh);
    visit("DataRetries", &Settings::dataRetries, m_dataRetries);
    visit("DelAckCount", &Settings::segmentsPerAck, m_delAckMaxCount);
    visit("DelAckTimeout", &Settings::ackDelay, m_delAckTimeout);
    visit("MaxSegLifetime", &Settings::maxSegmentLifetime, m_msl);
    visit("MinRto", &Settings::minRto, m_minRto);
    visit("ClockGranularity", &Settings::clockGranularity, m_clockGranularity);
    visit("EnablePacing", &Settings::pacing, m_tcb->m_pacing);
    if (m_reno != nullptr)
    {
        visit("GrowOnlyWhenLimited", &Settings::growOnlyWhenLimited, m_reno->growOnlyWhenLimited);
    }
    if (m_checked && m_state == ESTABLISHED && IsOpen())
    {
        return; // The rest matter only until then.
    }
    visit("InitialSlowStartThreshold", &Settings::initialSsThresh, m_tcb->m_initialSsThresh);
    visit("ConnTimeout", &Settings::connTimeout, m_cnTimeout);
    visit("MaxPacingRate", &Settings::maxPacingRate, m_tcb->m_maxPacingRate);
    visit("PacingSsRatio", &Settings::pacingSsRatio, m_tcb->m_pacingSsRatio);
    visit("PacingCaRatio", &Settings::pacingCaRatio, m_tcb->m_pacingCaRatio);
    visit("PaceInitialWindow", &Settings::paceInitialWindow, m_tcb->m_paceInitialWindow);
    if (m_reno != nullptr)
    {
        visit("Standard", &Settings::standard, m_reno->standard);
        visit("InitialWindow", &Settings::initialWindow, m_reno->initialWindow);
        visit("SlowStart", &Settings::slowStart, m_reno->slowStart);
        visit("SlowStartLimit", &Settings::slowStartLimit, m_reno->slowStartLimit);
        visit("Avoidance", &Settings::avoidance, m_reno->avoidance);
    }
}

void
ConfiguredSocket::Configure(Ptr<TcpCongestionOps> algorithm,
                            std::set<std::string, std::less<>> chosen,
                            const TcpRfc5681Rules& rules)
{
    ForEachCopy(
        [this](const char*, auto field, const auto& copy) { m_request.values.*field = copy; });
    static_cast<TcpRfc5681Rules&>(m_request.values) = rules;
    m_request.chosen = std::move(chosen);
    m_congestionControl = algorithm;
    Adopt();
    m_settings = Resolve(m_request);
    ForEachCopy([this](const char*, auto field, auto& copy) { copy = m_settings.*field; });
    m_tcb->m_pacingRate = m_tcb->m_maxPacingRate;
    SetCongestionControlAlgorithm(algorithm); // Last, so that Init() sees the attributes.
    m_initSetsRate = m_tcb->m_pacingRate.Get() != m_tcb->m_maxPacingRate;
}

void
ConfiguredSocket::Adopt()
{
    const TcpCongestionOps& algorithm = *m_congestionControl;
    m_algorithm = &algorithm;
    m_reno = dynamic_cast<TcpRfc5681*>(PeekPointer(m_congestionControl));
    m_request.forDctcp = m_reno != nullptr && m_reno->GetNeeds().eachMark;
    m_request.forReno = (m_reno != nullptr && !m_request.forDctcp) ||
                        typeid(algorithm) == typeid(TcpNewReno) ||
                        typeid(algorithm) == typeid(TcpLinuxReno);
}

void
ConfiguredSocket::Apply()
{
    ForEachCopy([this](const char* attribute, auto field, const auto& copy) {
        if (copy != m_settings.*field)
        {
            m_request.values.*field = copy;
            m_request.chosen.insert(attribute);
        }
    });
    m_settings = Resolve(m_request);
    ForEachCopy([this](const char*, auto field, auto& copy) { copy = m_settings.*field; });
    m_checked = false;
}

void
ConfiguredSocket::RefreshSettings()
{
    bool changed = m_algorithm != PeekPointer(m_congestionControl);
    if (changed)
    {
        if (IsOpen())
        {
            Refuse("the congestion algorithm cannot change on an open connection.");
        }
        Adopt();
    }
    ForEachCopy(
        [&](const char*, auto field, const auto& copy) { changed |= copy != m_settings.*field; });
    if (changed)
    {
        Apply();
    }
    if (!std::exchange(m_checked, true))
    {
        Check();
    }
}

void
ConfiguredSocket::Check() const
{
    const auto* own = dynamic_cast<const TcpRfc5681Algorithm*>(m_algorithm);
    CheckSettings(m_request,
                  m_settings,
                  {m_algorithm->GetInstanceTypeId(),
                   m_reno != nullptr,
                   own != nullptr ? own->GetNeeds().ownsRecovery : m_algorithm->HasCongControl(),
                   m_sackEnabled,
                   m_timestampEnabled,
                   m_tcb->m_useEcn != TcpSocketState::Off});
    // Later releases of ns-3 have these.
    static const std::vector<Attribute> foreign = [] {
        std::vector<Attribute> all = PlainAttributes(TcpSocketBase::GetTypeId());
        const auto other = [](const Attribute& each) {
            return each.name != "Fack" && each.name != "UseAbe";
        };
        all.erase(std::remove_if(all.begin(), all.end(), other), all.end());
        return all;
    }();
    for (const Attribute& attribute : foreign)
    {
        if (BooleanValue enabled; attribute.accessor->Get(this, enabled) && enabled.Get())
        {
            Refuse(attribute.name + " = true cannot be honoured: it is no part of this TCP.");
        }
    }
    if (m_recoveryOps)
    {
        WarnOnce("RecoveryOps",
                 "a TcpRecoveryOps has no effect on this socket. Use its Recovery attribute.");
    }
}

void
ConfiguredSocket::SetSegSize(uint32_t size)
{
    TcpSocketBase::SetSegSize(size);
    Ask("SegmentSize", &Settings::segmentSize, size);
}

void
ConfiguredSocket::SetRcvBufSize(uint32_t size)
{
    m_tcb->m_rxBuffer->SetMaxBufferSize(size);
    Ask("RcvBufSize", &Settings::receiveBuffer, size);
}

void
ConfiguredSocket::SetSndBufSize(uint32_t size)
{
    TcpSocketBase::SetSndBufSize(size);
    Ask("SndBufSize", &Settings::sendBuffer, size);
}

void
ConfiguredSocket::SetTcpNoDelay(bool noDelay)
{
    TcpSocketBase::SetTcpNoDelay(noDelay);
    Ask("TcpNoDelay", &Settings::noDelay, noDelay);
}

void
ConfiguredSocket::SetInitialCwnd(uint32_t segments)
{
    TcpSocketBase::SetInitialCwnd(segments);
    Ask("InitialCwnd", &Settings::initialCwnd, segments);
}

void
ConfiguredSocket::SetPersistTimeout(Time timeout)
{
    TcpSocketBase::SetPersistTimeout(timeout);
    Ask("PersistTimeout", &Settings::persistTimeout, timeout);
}

void
ConfiguredSocket::SetSynRetries(uint32_t count)
{
    TcpSocketBase::SetSynRetries(count);
    Ask("ConnCount", &Settings::synCount, count);
}

} // namespace ns3::rfc5681

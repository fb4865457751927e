// SPDX-License-Identifier: GPL-2.0-only

// How a socket is made and configured.

#include "../base/messages.h"
#include "socket.h"

#include "ns3/boolean.h"
#include "ns3/tcp-recovery-ops.h"
#include "ns3/tcp-rx-buffer.h"
#include "ns3/uinteger.h"

namespace ns3::rfc5681
{

NS_OBJECT_ENSURE_REGISTERED(TcpRfc5681Socket);

namespace
{

/// Some algorithms lose attributes in their copy constructors, as TcpNewReno does from 3.47.
void
CopyAttributes(const Object& from, Object& to)
{
    for (TypeId type = from.GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation info = type.GetAttribute(i);
            const Ptr<AttributeValue> value = info.checker->Create();
            if (info.accessor->HasGetter() && info.accessor->HasSetter() &&
                info.checker->GetValueTypeName() != "ns3::PointerValue" &&
                info.accessor->Get(&from, *value))
            {
                info.accessor->Set(&to, *value);
            }
        }
    }
}

} // namespace

TypeId
TcpRfc5681Socket::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::TcpRfc5681Socket")
            .SetParent<TcpSocketBase>()
            .SetGroupName("TcpRfc5681")
            .AddAttribute("Recovery",
                          "Loss recovery: RFC 5681 section 3.2, RFC 6582 or RFC 6675. "
                          "Sack becomes NewReno where SACK is not negotiated.",
                          EnumValue(RENO),
                          compat::EnumAccessor<RecoveryType>(&TcpRfc5681Socket::m_recoveryType),
                          MakeEnumChecker(RENO, "Reno", NEW_RENO, "NewReno", SACK, "Sack"))
            .AddAttribute("InflationCap",
                          "Inflate cwnd by no more segments than were outstanding.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpRfc5681Socket::m_inflationCap),
                          MakeBooleanChecker())
            .AddAttribute("IdleRestart",
                          "Fall back to the restart window after an RTO without sending data.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&TcpRfc5681Socket::m_idleRestart),
                          MakeBooleanChecker())
            .AddAttribute("DefaultMss",
                          "The MSS of a peer that names none. RFC 1122 says 536. Zero keeps "
                          "SegmentSize, since ns-3's own TCP never names one.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&TcpRfc5681Socket::m_defaultMss),
                          MakeUintegerChecker<uint32_t>(0, 65535))
            .AddTraceSource("Decision",
                            "Each window change and each ACK decision, with its cause and clause.",
                            MakeTraceSourceAccessor(&TcpRfc5681Socket::m_decisionTrace),
                            "ns3::TcpRfc5681Decision::TracedCallback");
    return tid;
}

TcpRfc5681Socket::TcpRfc5681Socket()
{
    ShowInflationInCwndTrace();
}

TcpRfc5681Socket::TcpRfc5681Socket(const TcpRfc5681Socket& listener)
    : compat::SocketBase<>(listener),
      m_recoveryType(listener.m_recoveryType),
      m_inflationCap(listener.m_inflationCap),
      m_idleRestart(listener.m_idleRestart),
      m_defaultMss(listener.m_defaultMss),
      m_segmentSize(listener.m_segmentSize),
      m_initialCwndWasSet(listener.m_initialCwndWasSet),
      m_persistTimeoutWasSet(listener.m_persistTimeoutWasSet),
      m_arithmetic(DynamicCast<TcpRfc5681>(m_congestionControl)),
      m_decisionTrace(listener.m_decisionTrace)
{
    if (!m_arithmetic)
    {
        m_arithmetic = CopyObject(listener.m_arithmetic);
        CopyAttributes(*listener.m_congestionControl, *m_congestionControl);
    }
    ShowInflationInCwndTrace();
}

Ptr<TcpSocketBase>
TcpRfc5681Socket::Fork()
{
    return CopyObject<TcpRfc5681Socket>(this);
}

void
TcpRfc5681Socket::ShowInflationInCwndTrace()
{
    // The algorithm's own cwnd has no inflation, but the RFC's has.
    const auto forward =
        MakeCallback(&TcpSocketBase::UpdateCwnd, static_cast<TcpSocketBase*>(this));
    m_tcb->TraceDisconnectWithoutContext("CongestionWindow", forward);
    m_tcb->TraceConnectWithoutContext("CongestionWindowInflated", forward);
}

void
TcpRfc5681Socket::Configure(Ptr<TcpRfc5681> arithmetic, Ptr<TcpCongestionOps> algorithm)
{
    Settings::CheckAlgorithm(*algorithm);
    m_arithmetic = arithmetic;
    SetCongestionControlAlgorithm(algorithm);
    const TypeId base = TcpSocketBase::GetTypeId();
    m_initialCwndWasSet = DefaultWasSet(base, "InitialCwnd") || GetInitialCwnd() != 10;
    m_persistTimeoutWasSet = DefaultWasSet(base, "PersistTimeout");
    if (Settings::IsRfc2581(*arithmetic) && !DefaultWasSet(base, "LimitedTransmit"))
    {
        m_limitedTx = false;
    }
}

Settings
TcpRfc5681Socket::ReadSettings() const
{
    Settings settings;
    settings.arithmetic = m_arithmetic;
    settings.algorithm = m_congestionControl;
    settings.recovery = m_recoveryType;
    settings.inflationCap = m_inflationCap;
    settings.idleRestart = m_idleRestart;
    settings.limitedTransmit = m_limitedTx;
    settings.noDelay = m_noDelay;
    settings.initialCwndWasSet = m_initialCwndWasSet;
    settings.maxWindowField = m_maxWinSize;
    settings.segmentSize = m_segmentSize;
    settings.initialCwnd = m_tcb->m_initialCWnd;
    settings.initialSsThresh = m_tcb->m_initialSsThresh;
    settings.dupThresh = m_retxThresh;
    settings.dataRetries = m_dataRetries;
    settings.segmentsPerAck = m_delAckMaxCount;
    settings.receiveBuffer = m_tcb->m_rxBuffer->MaxBufferSize();
    settings.ackDelay = m_delAckTimeout;
    settings.minRto = m_minRto;
    settings.clockGranularity = m_clockGranularity;
    settings.connTimeout = m_cnTimeout;
    if (m_persistTimeoutWasSet)
    {
        settings.persistTimeout = m_persistTimeout;
    }
    return settings;
}

const Settings&
TcpRfc5681Socket::RefreshSettings()
{
    // Several of the base class's attributes have no setter to override, so look for changes.
    if (ReadSettings() == m_settings)
    {
        return m_settings;
    }
    if (m_sender &&
        (m_recoveryType != m_settings.recovery || m_congestionControl != m_settings.algorithm))
    {
        Refuse("Recovery and the congestion algorithm cannot change on an open connection.");
    }
    if (const Ptr<TcpRfc5681> own = DynamicCast<TcpRfc5681>(m_congestionControl))
    {
        m_arithmetic = own;
    }
    m_settings = ReadSettings();
    m_settings.Check();
    CheckBaseSettings();
    return m_settings;
}

void
TcpRfc5681Socket::CheckBaseSettings() const
{
    // Later releases of ns-3 have these.
    for (const std::string name : {"Fack", "UseAbe"})
    {
        BooleanValue enabled;
        if (GetAttributeFailSafe(name, enabled) && enabled.Get())
        {
            Refuse(name + " = true cannot be honoured: it is no part of this TCP.");
        }
    }
    if (m_synRetries == 0)
    {
        Refuse("ConnCount = 0 allows no SYN. Use 1 or more.");
    }
    if (m_recoveryOps)
    {
        WarnOnce("RecoveryOps",
                 "a TcpRecoveryOps has no effect on this socket. Use its Recovery attribute.");
    }
    if (m_recoveryType == SACK && !m_sackEnabled)
    {
        WarnOnce("Sack", "Recovery = Sack acts as NewReno, because Sack = false.");
    }
}

void
TcpRfc5681Socket::SetSegSize(uint32_t size)
{
    TcpSocketBase::SetSegSize(size);
    m_segmentSize = size;
}

void
TcpRfc5681Socket::SetRcvBufSize(uint32_t size)
{
    m_tcb->m_rxBuffer->SetMaxBufferSize(size);
    if (m_receiver)
    {
        RefreshSettings();
        UpdateWindow();
    }
}

void
TcpRfc5681Socket::SetTcpNoDelay(bool noDelay)
{
    TcpSocketBase::SetTcpNoDelay(noDelay);
    if (m_sender)
    {
        RefreshSettings();
        FlushSoon(); // Nagle may have held a segment back.
    }
}

void
TcpRfc5681Socket::SetInitialCwnd(uint32_t segments)
{
    TcpSocketBase::SetInitialCwnd(segments);
    m_initialCwndWasSet = true;
}

void
TcpRfc5681Socket::SetPersistTimeout(Time timeout)
{
    TcpSocketBase::SetPersistTimeout(timeout);
    m_persistTimeoutWasSet = true;
}

} // namespace ns3::rfc5681

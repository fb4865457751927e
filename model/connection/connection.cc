// SPDX-License-Identifier: GPL-2.0-only

#include "connection.h"

#include <utility>

namespace ns3::rfc5681
{

/// Two ends that each find the other's ACKs wrong would otherwise trade them for ever.
constexpr uint32_t MAX_CHALLENGES = 16;

constexpr Seq FIRST_BYTE = SentLog::FIRST_BYTE;

Connection::Connection(const Settings& settings,
                       Host& host,
                       Observer& observer,
                       const Setup& setup,
                       const Time& now)
    : m_settings(settings),
      m_host(host),
      m_observer(observer),
      m_options(setup.offer),
      m_estimator(setup.estimator),
      m_isn(setup.isn),
      m_handshake(settings, now),
      m_keepAlive(settings),
      m_ecn(MakeFeedback(m_options)),
      m_closeAfterPeer(setup.closeAfterPeer)
{
}

void
Connection::SetState(TcpState state)
{
    m_state = state;
    m_host.OnState(state);
}

void
Connection::Connect(const Time& now)
{
    SetState(TcpSocket::SYN_SENT);
    SendSyn(now);
}

void
Connection::Accept(const Segment& syn, const Time& now)
{
    m_passive = true;
    SetState(TcpSocket::SYN_RCVD);
    Synchronize(syn, now);
    SendSyn(now);
}

void
Connection::Synchronize(const Segment& syn, const Time& now)
{
    m_options.Negotiate(syn, m_settings.defaultMss);
    m_ecn = MakeFeedback(m_options);
    m_receiver = std::make_unique<Receiver>(m_settings, m_options, *m_ecn, syn);
    m_timestamps.Record(syn, now);
    m_observer.OnSynchronized(syn, m_options);
}

void
Connection::OnSegment(Segment segment, const Ptr<Packet>& payload, const Time& now)
{
    segment.ack -= m_isn;
    for (std::size_t i = 0; i < segment.sackCount; ++i)
    {
        segment.sack[i].left -= m_isn;
        segment.sack[i].right -= m_isn;
    }
    if (m_state == TcpSocket::SYN_SENT)
    {
        OnSynSent(segment, now);
    }
    else if ((m_state != TcpSocket::SYN_RCVD || OnSynReceived(segment, now)) && m_sender &&
             Admit(segment, now))
    {
        OnSynchronized(segment, payload, now);
    }
}

void
Connection::OnSynSent(const Segment& segment, const Time& now)
{
    const bool acks = segment.Has(TcpHeader::ACK);
    // With initial numbers of zero, only its echo tells the ACK of an earlier connection.
    const bool earlier =
        !segment.Has(TcpHeader::SYN) && segment.timestamps &&
        static_cast<int32_t>(segment.timestamps->echo - TimestampAt(m_handshake.Began())) < 0;
    if (acks && (segment.ack != FIRST_BYTE || earlier))
    {
        SendReset(segment);
        if (!segment.Has(TcpHeader::SYN) && !segment.Has(TcpHeader::RST))
        {
            m_handshake.Hurry(now);
        }
    }
    else if (segment.Has(TcpHeader::RST))
    {
        if (acks)
        {
            End(true);
        }
    }
    else if (segment.Has(TcpHeader::SYN))
    {
        Synchronize(segment, now);
        if (acks)
        {
            Establish(segment, now);
        }
        else
        {
            SetState(TcpSocket::SYN_RCVD); // Simultaneous open
            SendSyn(now);
        }
    }
}

bool
Connection::OnSynReceived(const Segment& segment, const Time& now)
{
    const bool syn = segment.Has(TcpHeader::SYN);
    const bool sameSyn = syn && Wrap(m_receiver->Next() - 1).GetValue() == segment.seq;
    if (segment.Has(TcpHeader::RST))
    {
        if (Wrap(m_receiver->Next()).GetValue() == segment.seq)
        {
            End(true);
        }
    }
    else if (!segment.Has(TcpHeader::ACK))
    {
        if (sameSyn && m_handshake.OnRepeatedSyn(now))
        {
            SendSyn(now);
        }
    }
    else if (segment.ack != FIRST_BYTE)
    {
        SendReset(segment);
    }
    else if (syn ? sameSyn : m_receiver->IsPlausible(segment))
    {
        Establish(segment, now);
        return !syn;
    }
    return false;
}

void
Connection::Establish(const Segment& last, const Time& now)
{
    m_keepAlive.OnPeerHeard(now);
    SetState(TcpSocket::ESTABLISHED);
    if (last.Has(TcpHeader::SYN))
    {
        SendAck(FIRST_BYTE, now);
    }
    if (m_passive)
    {
        // Before the window opens, so that traces connected in this callback see its first value.
        m_host.OnAccepted();
    }
    // RFC 9293 section 3.7.1: a segment must fit the path, as well as the peer's MSS.
    const uint32_t smss =
        std::min(m_options.smss, m_options.PayloadFor(m_host.PathMss().value_or(UINT32_MAX)));
    m_sender = std::make_unique<Sender>(m_settings,
                                        m_options,
                                        m_queue,
                                        *m_ecn,
                                        m_host.AlgorithmFor(smss),
                                        m_observer,
                                        m_estimator);
    m_sender->Open(last, smss, m_handshake.Began(), m_handshake.Repeats(), now);
    m_observer.OnAcked(last, m_sender->Space());
    if (!m_passive)
    {
        m_host.OnConnected();
    }
    if (!m_finWanted)
    {
        m_host.OnWritable();
    }
}

bool
Connection::Admit(const Segment& segment, const Time& now)
{
    // RFC 9293 section 3.10.7.4, with its checks against blind resets and SYNs.
    if (segment.Has(TcpHeader::RST))
    {
        if (segment.seq == Wrap(m_receiver->Next()).GetValue())
        {
            // Once both streams are whole, a reset only says that the peer has finished first.
            End(!(m_finWanted && m_queue.Size() == 0 && m_receiver->Finished()));
        }
        else if (m_receiver->InWindow(segment.seq))
        {
            Challenge(cause::OLD_DATA);
        }
        return false;
    }
    const bool stale =
        m_options.timestamps && (m_settings.paws ? m_timestamps.IsOld(segment, now)
                                                 : m_timestamps.PrecedesSyn(segment, now));
    if (!stale && !segment.Has(TcpHeader::SYN) && segment.Has(TcpHeader::ACK) &&
        m_receiver->IsPlausible(segment) && !m_sender->AcksUnsentData(segment))
    {
        m_challenges = 0;
        return true;
    }
    if (segment.length > 0)
    {
        // This also answers the window probes of ns-3's own TCP, which lack the ACK flag.
        m_receiver->OnRefused(segment);
        AckNow(stale ? cause::PAWS : cause::OLD_DATA);
    }
    else if (segment.Has(TcpHeader::SYN) || segment.Has(TcpHeader::ACK))
    {
        Challenge(stale ? cause::PAWS : cause::OLD_DATA);
    }
    return false;
}

void
Connection::Challenge(const Cause& cause)
{
    if (m_challenges < MAX_CHALLENGES)
    {
        ++m_challenges;
        AckNow(cause);
    }
}

void
Connection::OnSynchronized(const Segment& segment, const Ptr<Packet>& payload, const Time& now)
{
    m_keepAlive.OnPeerHeard(now);
    if (m_receiver->MustAckBefore(segment))
    {
        AckNow(cause::MARK_CHANGE);
        SendAck(m_sender->Space().NextSeq(), now);
    }
    // RFC 7323 section 5.3 R2: else a needless resend would make PAWS refuse what it overtook.
    if (m_receiver->ReachesLastAck(segment) &&
        !(m_settings.paws && m_receiver->IsBelowLastAck(segment)))
    {
        m_timestamps.Record(segment, now);
    }
    m_receiver->OnHeader(segment);
    m_observer.OnAdmitted(segment, *m_receiver);
    if (m_options.ecn && segment.length > 0)
    {
        m_host.OnReceiverEvent(segment.ecn == Codepoint::CE ? ReceiverEvent::MARKED
                                                            : ReceiverEvent::UNMARKED);
    }

    const uint32_t queued = m_queue.Size();
    OnAckField(segment, now);
    const bool madeRoom = m_queue.Size() < queued;
    ReportDataSent();
    if (madeRoom && m_queue.Size() == 0 &&
        (m_state == TcpSocket::CLOSE_WAIT || m_state == TcpSocket::LAST_ACK))
    {
        m_host.OnStreamsDone();
    }
    if (m_sender->Space().fin == Fin::ACKED)
    {
        OnFinAcked(now);
    }
    if (m_sender && (segment.length > 0 || segment.Has(TcpHeader::FIN)))
    {
        OnData(segment, payload, now);
    }
    if (madeRoom && !m_finWanted)
    {
        m_host.OnWritable();
    }
}

void
Connection::OnAckField(const Segment& segment, const Time& now)
{
    bool bare = segment.length == 0 && !segment.Has(TcpHeader::FIN);
    if (bare && !(m_receiver->Finished() && m_options.stockPeer) &&
        segment.seq == Wrap(m_receiver->Next() - 1).GetValue())
    {
        bare = false; // A keep-alive or an empty window probe, which asks for an ACK.
        AckNow(cause::OLD_DATA);
    }
    m_sender->OnAck(segment, bare, now);
    if (m_queue.Begin() < m_sender->Space().Una())
    {
        m_queue.DropBelow(m_sender->Space().Una());
        m_observer.OnQueued(m_queue.Size());
    }
    m_observer.OnAcked(segment, m_sender->Space());
}

void
Connection::OnData(const Segment& segment, const Ptr<Packet>& payload, const Time& now)
{
    const uint32_t readable = m_receiver->Readable();
    const bool wasFinished = m_receiver->Finished();
    const AckPolicy::Verdict verdict = m_receiver->OnData(segment,
                                                          payload,
                                                          now,
                                                          m_sender->Space().rto->Base(),
                                                          m_sender->Space().rto->Smoothed());
    m_observer.OnStored(*m_receiver);
    m_observer.OnAckDecision(verdict, *m_receiver);
    m_host.OnReceiverEvent(verdict.now ? ReceiverEvent::ACK_IMMEDIATE : ReceiverEvent::ACK_DELAYED);
    if (m_receiver->Readable() > readable)
    {
        m_host.OnReadable();
    }
    if (m_receiver->Finished() && (!wasFinished || segment.Has(TcpHeader::FIN)))
    {
        OnPeerFin(now);
    }
}

void
Connection::AckNow(const Cause& cause)
{
    m_receiver->RequestAck();
    m_observer.OnAckDecision({true, cause}, *m_receiver);
}

void
Connection::OnFinAcked(const Time& now)
{
    if (m_state == TcpSocket::FIN_WAIT_1)
    {
        SetState(TcpSocket::FIN_WAIT_2);
    }
    else if (m_state == TcpSocket::CLOSING)
    {
        EnterTimeWait(now);
    }
    else if (m_state == TcpSocket::LAST_ACK)
    {
        End(false);
    }
}

void
Connection::OnPeerFin(const Time& now)
{
    if (m_state == TcpSocket::ESTABLISHED)
    {
        SetState(TcpSocket::CLOSE_WAIT);
        m_finWanted = m_finWanted || m_closeAfterPeer;
        // An application that has closed takes this call to mean that all its data has arrived.
        if (!m_finWanted || m_queue.Size() == 0)
        {
            m_host.OnStreamsDone();
        }
    }
    else if (m_state == TcpSocket::FIN_WAIT_1)
    {
        SetState(TcpSocket::CLOSING);
    }
    else if (m_state == TcpSocket::FIN_WAIT_2 || m_state == TcpSocket::TIME_WAIT)
    {
        EnterTimeWait(now);
    }
}

void
Connection::EnterTimeWait(const Time& now)
{
    m_timeWaitEnd = now + Seconds(2 * m_settings.maxSegmentLifetime);
    SetState(TcpSocket::TIME_WAIT);
    m_host.OnStreamsDone();
}

bool
Connection::YieldTo(const Segment& syn)
{
    // RFC 9293 section 3.6.1: higher numbers or later timestamps keep the two connections apart.
    const bool yields =
        m_state == TcpSocket::TIME_WAIT && syn.Has(TcpHeader::SYN) && !syn.Has(TcpHeader::ACK) &&
        !syn.Has(TcpHeader::RST) &&
        ((m_settings.randomIsn && Unwrap(syn.seq, m_receiver->Next()) > m_receiver->Next()) ||
         (m_options.timestamps && m_timestamps.IsNewer(syn)));
    if (yields)
    {
        End(false);
    }
    return yields;
}

void
Connection::End(bool failed)
{
    // The receiver stays, as the application may still read what arrived.
    const bool wasOpen = IsOpen();
    m_sender.reset();
    m_queue = ByteQueue(FIRST_BYTE);
    m_observer.OnQueued(0);
    m_finWanted = true;
    m_state = TcpSocket::CLOSED;
    const Host::Ending failure = wasOpen ? Host::Ending::BROKEN : Host::Ending::FAILED_TO_OPEN;
    m_host.OnEnded(failed ? failure : Host::Ending::NORMAL);
}

Deadline
Connection::MainDeadline() const
{
    if (!m_sender)
    {
        return m_state != TcpSocket::CLOSED ? Deadline(m_handshake.Expiry()) : std::nullopt;
    }
    if (m_state == TcpSocket::TIME_WAIT)
    {
        return m_timeWaitEnd;
    }
    const Deadline sender = m_sender->TimerDeadline();
    return sender ? sender : m_keepAlive.Expiry();
}

Deadline
Connection::NextDeadline(const Time& now) const
{
    return m_sender ? Earliest(MainDeadline(),
                               Earliest(m_receiver->AckDeadline(), m_sender->HeldUntil(now)))
                    : MainDeadline();
}

void
Connection::OnDeadline(const Time& now)
{
    if (m_sender && m_receiver->AckDeadline() && *m_receiver->AckDeadline() <= now)
    {
        m_receiver->OnAckTimer();
        AckNow(cause::ACK_TIMER); // [ack-delay]
        m_host.OnReceiverEvent(ReceiverEvent::ACK_DELAYED);
    }
    if (const Deadline main = MainDeadline(); main && *main <= now)
    {
        OnMainTimer(now);
    }
}

void
Connection::OnMainTimer(const Time& now)
{
    if (m_state == TcpSocket::TIME_WAIT)
    {
        End(false);
    }
    else if (!m_sender)
    {
        m_handshake.OnTimeout(now) ? SendSyn(now) : End(true);
    }
    else if (m_sender->TimerDeadline())
    {
        if (!m_sender->OnTimer(now))
        {
            End(true);
        }
    }
    else if (m_settings.keepAlive && m_keepAlive.OnExpiry(now))
    {
        AckNow(cause::KEEP_ALIVE); // [keep-alive]
        m_sender->OnKeepAlive();
        const bool garbage = !m_options.manners.emptyProbes && m_keepAlive.NeedsGarbageByte();
        SendAck(m_sender->Space().NextSeq() - 1, now, garbage ? 1 : 0);
    }
    else if (m_settings.keepAlive)
    {
        m_resetWanted = true;
    }
}

void
Connection::OnPathMss(uint32_t mss, const Time& now)
{
    if (m_sender)
    {
        m_sender->LowerSmss(m_options.PayloadFor(mss), now);
    }
}

bool
Connection::Write(Ptr<Packet> packet)
{
    // If a whole segment is waiting already, more data changes nothing.
    const bool matters =
        m_sender && m_queue.End() - m_sender->Space().nxt < m_sender->Space().Smss();
    if (matters)
    {
        m_sender->OnWrite();
    }
    m_queue.Append(packet);
    m_observer.OnQueued(m_queue.Size());
    return matters;
}

Ptr<Packet>
Connection::Read(uint32_t size)
{
    Ptr<Packet> packet = m_receiver->Read(size);
    m_observer.OnStored(*m_receiver);
    return packet;
}

bool
Connection::UpdateWindow()
{
    if (!m_sender || m_receiver->AckIsDue())
    {
        return false;
    }
    if (m_receiver->PushWasRead())
    {
        AckNow(cause::PUSH);
    }
    else if (m_receiver->WindowUpdateIsDue())
    {
        AckNow(cause::WINDOW_UPDATE);
    }
    return m_receiver->AckIsDue();
}

void
Connection::ShutdownSend()
{
    m_finWanted = true;
}

void
Connection::Close()
{
    if (m_state == TcpSocket::SYN_SENT && m_queue.Size() == 0)
    {
        End(false);
        return;
    }
    // RFC 2525 section 2.17: the peer must learn that its data went unread.
    m_resetWanted = m_resetWanted || (Readable() > 0 && m_state != TcpSocket::TIME_WAIT);
    m_finWanted = true;
}

void
Connection::Flush(const Time& now)
{
    // Each turn sends one segment, whose trace sinks and callbacks may ask for more.
    while (m_sender)
    {
        if (m_resetWanted)
        {
            Segment reset;
            reset.seq = static_cast<uint32_t>(m_sender->Space().NextSeq());
            reset.flags = TcpHeader::RST;
            if (m_options.manners.ackInReset)
            {
                m_receiver->WriteAck(reset);
            }
            Emit(reset, Create<Packet>(), now);
            End(true);
            return;
        }
        const std::optional<Transmission> next =
            m_receiver->BareAckIsDue() ? std::nullopt
                                       : m_sender->Take(now, m_receiver->SackBytesOnData());
        if (next)
        {
            SendTransmission(*next, now);
        }
        else if (m_finWanted && !m_sender->Space().closing)
        {
            m_sender->Close(); // What could leave at once had left before the application closed.
        }
        else if (m_receiver->AckIsDue())
        {
            SendAck(m_sender->Space().NextSeq(), now);
        }
        else
        {
            m_observer.OnTimeoutValue(m_sender->Space().rto->Get());
            m_sender->CheckInvariants();
            return;
        }
    }
}

void
Connection::SendSyn(const Time& now)
{
    m_observer.OnTimeoutValue(m_handshake.Timeout());
    Segment syn;
    syn.flags = TcpHeader::SYN;
    if (m_receiver)
    {
        m_receiver->WriteAck(syn);
    }
    else
    {
        syn.window = m_settings.FirstWindow();
    }
    m_options.WriteTo(syn);
    Emit(syn, Create<Packet>(), now);
}

void
Connection::SendAck(Seq seq, const Time& now, uint32_t garbage)
{
    Segment segment;
    segment.seq = static_cast<uint32_t>(seq);
    segment.length = garbage;
    m_receiver->WriteAck(segment);
    Emit(segment, Create<Packet>(garbage), now);
}

void
Connection::SendTransmission(const Transmission& transmission, const Time& now)
{
    const bool fin = transmission.fin;
    Segment segment;
    segment.seq = static_cast<uint32_t>(transmission.bytes.begin);
    segment.length = transmission.bytes.Size();
    segment.flags = (fin ? TcpHeader::FIN : 0) | (transmission.cwr ? TcpHeader::CWR : 0);
    // RFC 9293 section 3.9.1.2: without a PUSH call, the last segment in the queue carries PSH.
    if (m_settings.push && segment.length > 0 &&
        (transmission.push || transmission.bytes.end == m_queue.End()))
    {
        segment.flags |= TcpHeader::PSH;
    }
    m_receiver->OnSending(segment.length, now);
    m_receiver->WriteAck(segment, m_sender->Space().Smss() - segment.length);
    if (fin && (m_state == TcpSocket::ESTABLISHED || m_state == TcpSocket::CLOSE_WAIT))
    {
        SetState(m_state == TcpSocket::ESTABLISHED ? TcpSocket::FIN_WAIT_1 : TcpSocket::LAST_ACK);
    }
    Emit(segment,
         segment.length == 0 ? Create<Packet>() : m_queue.Copy(transmission.bytes),
         now,
         transmission.kind);
    ReportDataSent();
}

void
Connection::SendReset(const Segment& offender)
{
    if (!offender.Has(TcpHeader::RST))
    {
        Segment reset = ResetFor(offender);
        reset.seq += m_isn;
        m_host.Emit(reset, Create<Packet>(), false);
    }
}

void
Connection::Emit(Segment& segment,
                 const Ptr<Packet>& payload,
                 const Time& now,
                 std::optional<Transmission::Kind> kind)
{
    if (m_options.timestamps)
    {
        m_timestamps.Stamp(segment, now);
    }
    if (segment.Has(TcpHeader::ACK))
    {
        m_observer.OnSending(segment, *m_receiver);
    }
    segment.seq += m_isn;
    segment.ecn = m_ecn->CodepointFor(kind == Transmission::NEW);
    m_host.Emit(segment, payload, kind == Transmission::RESENT);
}

void
Connection::ReportDataSent()
{
    // The byte of a window probe counts as sent only once the peer has taken it.
    const Seq end = m_sender->Space().Max();
    if (end > m_reportedEnd)
    {
        m_host.OnDataSent(static_cast<uint32_t>(end - std::exchange(m_reportedEnd, end)));
    }
}

} // namespace ns3::rfc5681

// SPDX-License-Identifier: GPL-2.0-only

// UndoRule = Linux. Each detector needs less proof than its RFC asks for, and an undo restores cwnd
// at once, although a burst may follow.

#ifndef TCP_RFC5681_LINUX_UNDO_H
#define TCP_RFC5681_LINUX_UNDO_H

#include "../undo/d-sack.h"
#include "../undo/eifel.h"
#include "../undo/f-rto.h"
#include "../undo/undo.h"

namespace ns3::rfc5681
{

class LinuxUndo : public Undo
{
  public:
    using Undo::Undo;

  private:
    bool StartsAnewAtEachCut() const override
    {
        return true;
    }

    uint32_t Proven() const override
    {
        const uint32_t segments = m_space.window.cwnd / m_space.Smss();
        return (segments / 2 + segments / 4) * m_space.Smss();
    }

    uint32_t Restored(uint32_t before, uint32_t /* smooth */) const override
    {
        return before;
    }
};

/// Looks at the echo of each ACK, until the recovery is over.
class LinuxEifel : public Eifel
{
  public:
    using Eifel::Eifel;

  private:
    bool Believes(const AckEvent& /* ack */) override
    {
        return true;
    }
};

/// Sets the copies that were sent against those that were reported, and asks no more.
class LinuxDsackCounter : public DsackCounter
{
  public:
    using DsackCounter::DsackCounter;

  private:
    void Count(Range dsack, const AckEvent& /* ack */) override
    {
        m_unreported -= dsack.Size();
    }

    bool IsProof(const AckEvent& ack) const override
    {
        return ack.phase != Phase::LOSS || ack.Advances();
    }
};

/// Tries again after each repeated timeout, and takes its proof from any ACK, since the scoreboard
/// tells what is news. A real loss does not limit cwnd.
class LinuxForwardRto : public ForwardRto
{
  public:
    using ForwardRto::ForwardRto;

    void OnTimeout(bool repeated) override
    {
        m_step = repeated ? Step::FIRST_ACK : m_step;
        ForwardRto::OnTimeout(repeated);
    }

    Verdict OnAck(const AckEvent& ack, const Episode* episode) override
    {
        if (m_step != Step::OFF && episode != nullptr && ack.phase == Phase::LOSS &&
            m_space.keepsSacks && DeliversOriginal(ack))
        {
            return End({Verdict::SPURIOUS, cause::UNDO_F_RTO});
        }
        Verdict verdict = ForwardRto::OnAck(ack, episode);
        verdict.mostSegments = 0;
        return verdict;
    }
};

} // namespace ns3::rfc5681

#endif // TCP_RFC5681_LINUX_UNDO_H

// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "../report/formats.h"

#include <ostream>

namespace ns3::rfc5681::audit
{
/// Every IP path carries this much, so smaller segments are taken for small writes.
constexpr Bytes SMALLEST_ASSUMED_SMSS = 536;
constexpr Bytes LARGEST_SMSS = 65535;
constexpr Bytes TIMESTAMP_BYTES = 12;

Flow::Flow(const Options& options)
    : standard(options.standard)
{
    terms.exact = options.at == Options::TAP;
    terms.smss = SMALLEST_ASSUMED_SMSS;
    if (options.series != nullptr)
    {
        unsorted.Get();
    }
}

void
Flow::Agree(const Headers& own, const Headers& other)
{
    terms.handshake = true;
    terms.sack = own.sackPermitted && other.sackPermitted;
    terms.sackRefused = !own.sackPermitted && !own.optionsCut;
    terms.sackUnknown = !terms.sackRefused && (other.sackPermitted || other.optionsCut);
    const auto [syn, answer] = (own.flags & ACK) == 0 ? std::pair(own.flags, other.flags)
                                                      : std::pair(other.flags, own.flags);
    terms.ecn = (syn & (ECE | CWR | ACK)) == (ECE | CWR) && (answer & (ECE | CWR | AE)) == ECE;
    terms.rmss = other.mss;
    terms.mssCut = own.optionsCut && own.mss == 0;
    offeredMss = own.mss > 0;
    if (offeredMss)
    {
        const Bytes mss = std::min<Bytes>(own.mss, terms.rmss > 0 ? terms.rmss : LARGEST_SMSS);
        terms.smss =
            std::max<Bytes>(1, mss - (own.timestamps && other.timestamps ? TIMESTAMP_BYTES : 0));
    }
}

void
Flow::TakeData(Bytes length)
{
    bytes += length;
    // A frame beyond the receiver's MSS is offload's work, if the sender heeds that option.
    const bool heeds = !terms.exact && terms.rmss > 0 && offeredMss;
    const Bytes size = heeds && length > terms.rmss ? terms.smss : std::min(length, LARGEST_SMSS);
    terms.largest = std::max(terms.largest, size);
    if (size > terms.smss)
    {
        const Bytes oldSmss = std::exchange(terms.smss, size);
        sender.OnSmssRaised(oldSmss, GetBasis());
        receiver.OnSmssRaised();
        if (unsorted)
        {
            unsorted->OnSmssRaised(oldSmss, GetBasis());
        }
    }
}

void
Flow::OnTooLarge(Bytes smss, const Stamp& at)
{
    Flush();
    sender.OnTooLarge(smss, at, GetBasis());
    if (unsorted)
    {
        unsorted->OnTooLarge(smss, at, GetBasis());
    }
}

void
Flow::TakeAtSender(const Segment& segment, bool fromSender)
{
    const Sequencer::Sink sink{sender, GetBasis()};
    if (!terms.exact && (sender.view.sentData || (fromSender && segment.Length() > 0)))
    {
        fromSender ? sequencer.OnSend(segment, sink) : sequencer.OnAck(segment, sink);
    }
    else
    {
        fromSender ? void(sender.OnSend(segment, sink.basis))
                   : void(sender.OnAck(segment, sink.basis));
    }
}

void
Flow::Chart(const Segment& segment, bool fromSender, bool scaleKnown, std::ostream& os)
{
    const char* event = nullptr;
    if (fromSender)
    {
        constexpr std::array<const char*, 4> names{nullptr, "data", "resend", "probe"};
        event = names.at(unsorted->OnSend(segment, GetBasis()));
    }
    else if (const Acked acked = unsorted->OnAck(segment, GetBasis()); acked.taken && id != 0)
    {
        event = acked.acked > 0 ? "ack" : (acked.duplicate ? "dupack" : "other");
    }
    if (event == nullptr)
    {
        return;
    }
    const auto cell = [](bool known, int64_t value) {
        return known ? "," + std::to_string(value) : ",";
    };
    const SenderView& view = unsorted->view;
    const Flight& flight = view.flight;
    SenderChecks& checks = unsorted->checks.Get();
    const Bytes allowed =
        std::get<WindowCheck>(checks.base).Allowed(view, {GetBasis(), checks.findings});
    os << "1," + std::to_string(id) + "," + std::to_string(segment.at.frame) + "," +
              FormatNumber(ToSeconds(segment.at.time)) + "," + event +
              cell(fromSender, segment.seq) + cell(fromSender, segment.Length()) +
              cell(flight.una != NO_SEQ, flight.una) + cell(flight.una != NO_SEQ, flight.Size()) +
              cell(allowed < UNBOUNDED, allowed) +
              cell(scaleKnown && view.offer.window >= 0, view.offer.window) + "\n";
}

} // namespace ns3::rfc5681::audit

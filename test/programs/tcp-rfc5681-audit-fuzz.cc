// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer's target for the auditor's decoder and flow tracker. test/audit/test_audit_fuzz.py
// builds it and makes its seeds.
//
// An input is a byte of options, a byte that picks the link type, and frames. A frame is a signed
// 16-bit step of time, a 16-bit length on the wire, a byte of captured length, and the bytes.

#include "../../model/audit/tcp-rfc5681-audit-decoder.h"
#include "../../model/audit/tcp-rfc5681-audit-formats.h"
#include "../../model/audit/tcp-rfc5681-audit-tracker.h"

#include <cstdlib>
#include <sstream>

namespace
{

using namespace ns3::rfc5681::audit;

void
Check(const Report::Flow& flow)
{
    for (const Report::Finding& finding : flow.clauses)
    {
        const bool judged = finding.verdict == Report::PASS || finding.verdict == Report::FAIL;
        if (judged != (finding.checks > 0) ||
            (finding.verdict == Report::FAIL) == finding.evidence.empty() ||
            finding.evidence.size() > Findings::MAX_EVIDENCE ||
            (finding.verdict == Report::NOT_OBSERVABLE && finding.reason.empty()))
        {
            std::abort();
        }
    }
    FormatText(flow, {});
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    constexpr std::array<uint32_t, 6> links{101, 1, 113, 276, 0, 9};
    constexpr std::array<Options::At, 4> places{Options::INFER,
                                                Options::SENDER,
                                                Options::RECEIVER,
                                                Options::TAP};
    View input{data, size};
    std::ostringstream series;
    Options options;
    options.at = places[input.U8(0) & 3];
    options.rfc2581 = (input.U8(0) & 4) != 0;
    options.series = (input.U8(0) & 0xf8) == 8 ? &series : nullptr;
    const uint32_t link = links[input.U8(1) % links.size()];

    Decoder decoder;
    Tracker tracker(options, Check);
    Stamp at;
    for (input = input.From(2); input.size > 5; input = input.From(5 + input.U8(4)))
    {
        // The cube reaches from nanoseconds to hours.
        const int64_t step = static_cast<int16_t>(input.U16(0));
        at = {at.frame + 1, at.time + step * step * step};
        // A copy of just the right size lets the sanitizer see a read past the frame.
        const View bytes = input.From(5).First(input.U8(4));
        const std::vector<uint8_t> frame(bytes.data, bytes.data + bytes.size);
        Headers headers;
        headers.at = at;
        if (decoder.Decode(link, {frame.data(), frame.size()}, input.U16(2), headers))
        {
            tracker.Add(headers, {0, headers.source.port > headers.destination.port});
            tracker.BreaksMust();
        }
    }
    tracker.ReportOpen(Check);
    return 0;
}

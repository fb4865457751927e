// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer's target for the auditor's pcapng reader, decoders and flow tracker.
// test/audit/test_audit_fuzz.py builds it and makes its seeds.
//
// An input is a byte of options, a byte that picks the link type, and frames. A frame is a signed
// 16-bit step of time, a 16-bit length on the wire, a byte of captured length, and the bytes. If
// the second byte is 255, a pcapng file follows instead.

#include "../../model/audit/decode/decoder.h"
#include "../../model/audit/report/formats.h"
#include "../../model/audit/track/tracker.h"
#include "../../utils/audit/capture.h"

#include <cstdlib>
#include <sstream>

namespace
{

using namespace ns3::rfc5681::audit;

void
Check(const Report::Flow& flow)
{
    for (const Report::Finding& finding : AllFindings(flow))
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
    FormatJson(flow, "");
    FormatText(flow, {});
}

void
ReadFile(View input, Decoder& decoder)
{
    std::vector<uint8_t> file(input.data, input.data + input.size);
    try
    {
        if (!file.empty())
        {
            ReadPcapng(fmemopen(file.data(), file.size(), "rb"), decoder);
        }
    }
    catch (const InputError&)
    {
        // Refusing the file is a proper answer.
    }
}

void
ReadFrames(View input, uint32_t link, Decoder& decoder)
{
    Nanos time = Nanos{1} << 60;
    for (; input.size > 5; input = input.From(5 + input.U8(4)))
    {
        // The cube reaches from nanoseconds to hours.
        const int64_t step = static_cast<int16_t>(input.U16(0));
        time += step * step * step;
        // A copy of just the right size lets the sanitizer see a read past the frame.
        const View frame = input.From(5).First(input.U8(4));
        const std::vector<uint8_t> bytes(frame.data, frame.data + frame.size);
        decoder.Decode({link,
                        static_cast<uint64_t>(time / SECOND),
                        static_cast<uint32_t>(time % SECOND),
                        {bytes.data(), bytes.size()},
                        input.U16(2)});
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    constexpr std::array<uint32_t, 9> links{101, 1, 113, 276, 0, 9, 105, 127, 239};
    constexpr std::array<Options::At, 4> places{Options::INFER,
                                                Options::SENDER,
                                                Options::RECEIVER,
                                                Options::TAP};
    const View input{data, size};
    std::ostringstream series;
    Options options;
    options.at = places[input.U8(0) & 3];
    options.standard = &Standard::All()[(input.U8(0) >> 2 & 3) % Standard::All().size()];
    options.series = input.U8(0) >> 4 == 1 ? &series : nullptr;
    Tracker tracker(options, Check);
    Decoder decoder([&](const Headers& headers, bool tcp) {
        if (!tcp)
        {
            tracker.AddOther(headers);
            return;
        }
        tracker.Add(headers, {0, headers.source.port > headers.destination.port});
        tracker.BreaksMust();
    });
    if (input.U8(1) == 255)
    {
        ReadFile(input.From(2), decoder);
    }
    else
    {
        ReadFrames(input.From(2), links[input.U8(1) % links.size()], decoder);
    }
    tracker.drops = decoder.unplacedDrops;
    tracker.ReportOpen(Check);
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

#include "audit-file.h"

#include "../../model/audit/tcp-rfc5681-audit-decoder.h"
#include "../../model/audit/tcp-rfc5681-audit-link.h"
#include "capture.h"

#include <chrono>
#include <iostream>
#include <unistd.h>

namespace ns3::rfc5681::audit
{
namespace
{

/// A line on a terminal's standard error, once a file has taken a while.
class Progress
{
  public:
    ~Progress()
    {
        if (m_shown)
        {
            std::cerr << "\r\033[K";
        }
    }

    void Show(const FileSummary& file, double share)
    {
        const auto now = std::chrono::steady_clock::now();
        if (m_terminal && now - m_last > std::chrono::milliseconds(250))
        {
            m_last = now;
            m_shown = true;
            std::cerr << "\r\033[K" << Printable(file.name) << ": " << file.frames << " frames"
                      << (share < 0 ? ""
                                    : ", " + std::to_string(static_cast<int>(share * 100)) + "%");
        }
    }

  private:
    bool m_terminal = isatty(STDERR_FILENO) != 0;
    bool m_shown = false;
    std::chrono::steady_clock::time_point m_last = std::chrono::steady_clock::now();
};

/// Time from the first frame, held to a range in which sums of times cannot overflow.
Nanos
TimeSince(const Record& first, const Record& record)
{
    constexpr int64_t limit = 2000000000;
    const int64_t seconds =
        std::clamp(static_cast<int64_t>(record.seconds - first.seconds), -limit, limit);
    return seconds * SECOND + record.nanoseconds - first.nanoseconds;
}

void
Read(FileSummary& file, const Options& options, Tracker& tracker)
{
    Input input(file.name);
    input.Check();
    if (input.Magic().empty())
    {
        throw InputError("the file is empty");
    }
    Decoder decoder;
    Progress progress;
    Record first{};
    uint64_t foreign = 0;
    uint32_t foreignType = 0;
    bool sawAddress = options.at != Options::ADDRESS;
    const RecordSink take = [&](const Record& record) {
        if (++file.frames == 1)
        {
            first = record;
        }
        Headers headers;
        headers.at = {file.frames, TimeSince(first, record)};
        if (decoder.Decode(record.linkType, record.bytes, record.wireLength, headers))
        {
            sawAddress = sawAddress || headers.source.address == options.address ||
                         headers.destination.address == options.address;
            if (!tracker.Add(headers))
            {
                throw InputError("more than " + std::to_string(options.maxConnections) +
                                 " connections are open at frame " + std::to_string(file.frames) +
                                 "; filter the capture or raise --max-connections");
            }
        }
        else if (!IsKnownLink(record.linkType))
        {
            ++foreign;
            foreignType = record.linkType;
        }
        if (file.frames % 65536 == 0)
        {
            progress.Show(file, input.Progress());
        }
    };
    const bool whole =
        input.Magic() == "\n\r\r\n" ? ReadPcapng(input, take) : ReadPcap(input, take);
    input.Check();

    const std::string unknownLink =
        "link type " + std::to_string(foreignType) + " is not supported";
    if (foreign > 0 && foreign == file.frames)
    {
        throw InputError(unknownLink);
    }
    const auto warn = [&file](bool condition, const std::string& text) {
        if (condition)
        {
            file.warnings.push_back(text);
        }
    };
    warn(foreign > 0, unknownLink + ", so " + std::to_string(foreign) + " frames were left out");
    warn(!whole || input.IsCutShort(),
         "the last record is cut short (truncated); the verdicts are on the " +
             std::to_string(file.frames) + " frames before it");
    warn(decoder.Unreadable() > 0,
         std::to_string(decoder.Unreadable()) +
             " TCP headers are malformed or cut off, and were left out");
    warn(!sawAddress, "no TCP packet has the address given with --at");
}

} // namespace

FileSummary
AuditFile(const std::string& path,
          const Options& options,
          const Tracker::Sink& sink,
          uint64_t& flows)
{
    FileSummary file;
    file.name = path;
    Tracker tracker(options, sink, flows);
    try
    {
        Read(file, options, tracker);
        tracker.ReportOpen(sink);
    }
    catch (const InputError& error)
    {
        file.error = error.what();
    }
    flows = tracker.Flows();
    return file;
}

std::string
Printable(const std::string& name)
{
    std::string text = name;
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char c) { return c < ' ' || c == 0x7f; },
        '?');
    return text;
}

} // namespace ns3::rfc5681::audit

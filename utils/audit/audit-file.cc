// SPDX-License-Identifier: GPL-2.0-only

#include "audit-file.h"

#include "../../model/audit/report/formats.h"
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

/// What to try with a file that holds no TCP segment that could be read.
std::string
AdviseOnFrames(const FileSummary& file)
{
    const Skips& skipped = file.skipped;
    const std::string found = "no TCP segment was found in " + std::to_string(file.frames) +
                              " frames" +
                              (file.frames > 0 ? " (" + FormatSkips(skipped) + ")" : "") + "; ";
    if (skipped[ENCRYPTED] > 0)
    {
        return found + "decrypt the capture first, or capture on the host's own interface";
    }
    if (skipped[MALFORMED] + skipped[FRAGMENT] > 0)
    {
        return found + "capture more of each frame (tcpdump -s 128, or more in a tunnel), and "
                       "every fragment";
    }
    return found +
           "check the interface and the filter, or capture inside the tunnel if there is one";
}

/// What to try with a file whose flows all lack verdicts.
std::string
AdviseOnFlow(const Report::Flow& flow)
{
    const std::string reason = MainReason(flow);
    if (flow.vantage == "unknown" && reason != NO_ACKS_SEEN)
    {
        return "the capture does not seem to come from either end; if it does, name that host with "
               "--at ADDRESS";
    }
    return reason + "; capture both directions at one end, from before the connection opens";
}

/// What a user should know of a file that has been read. `whole`: its last record was.
std::vector<std::string>
FindWarnings(const FileSummary& file, const Decoder& decoder, bool whole)
{
    std::vector<std::string> warnings;
    const auto warn = [&](bool condition, const char* start, uint64_t count, const char* end) {
        if (condition)
        {
            warnings.push_back(start + std::to_string(count) + end);
        }
    };
    const uint64_t foreign = file.skipped[UNKNOWN_LINK];
    const uint64_t malformed = file.skipped[MALFORMED];
    const uint64_t drops = std::max(decoder.drops, decoder.unplacedDrops);
    const std::string link =
        "link type " + std::to_string(decoder.unknownLink) + " is not supported";
    if (foreign > 0 && foreign == file.frames)
    {
        throw InputError(link);
    }
    warn(foreign > 0, (link + ", so ").c_str(), foreign, " frames were left out");
    warn(!whole,
         "the last record is cut short (truncated); the verdicts are on the ",
         file.frames,
         " frames before it");
    warn(malformed > 0, "", malformed, " frames are malformed or cut off, and were left out");
    warn(drops > 0,
         "the capturing program dropped ",
         drops,
         " packets, so failures that a missing packet could explain are left out");
    return warnings;
}

/// Passes a file's packets to the tracker. Returns what to try if no flow is found.
std::string
Read(FileSummary& file, const Options& options, Tracker& tracker)
{
    Input input(file.name);
    Progress progress;
    bool sawTcp = false;
    bool sawAddress = options.at != Options::ADDRESS;
    // Decoding and tracking take turns, so that the code of each stays in the processor's caches.
    std::vector<std::pair<Headers, bool>> batch;
    const auto track = [&] {
        for (const auto& [headers, tcp] : batch)
        {
            sawTcp = sawTcp || tcp;
            sawAddress = sawAddress || (tcp && (headers.source.address == options.address ||
                                                headers.destination.address == options.address));
            if (!tcp)
            {
                tracker.AddOther(headers);
            }
            else if (!tracker.Add(headers))
            {
                throw InputError("more than " + std::to_string(options.maxConnections) +
                                 " connections are open at frame " +
                                 std::to_string(headers.at.frame) +
                                 "; filter the capture or raise --max-connections");
            }
        }
        batch.clear();
    };
    Decoder decoder([&](const Headers& headers, bool tcp) {
        batch.emplace_back(headers, tcp);
        if (batch.size() == 128)
        {
            tracker.drops = decoder.unplacedDrops;
            track();
        }
        if (headers.at.frame % 65536 == 0)
        {
            file.frames = headers.at.frame;
            progress.Show(file, input.Progress());
        }
    });
    const bool whole = input.magic == "\n\r\r\n" ? ReadPcapng(input.OpenStream(), decoder)
                                                 : ReadPcap(input, decoder);
    input.Check();
    tracker.drops = decoder.unplacedDrops;
    track();
    file.frames = decoder.frames;
    file.skipped = decoder.Skipped();
    file.skipped[SECOND_COPY] += tracker.repeats;
    file.warnings = FindWarnings(file, decoder, whole && !input.cutShort);
    if (!sawAddress)
    {
        file.warnings.emplace_back("no TCP packet has the address given with --at");
    }
    return sawTcp ? "no TCP segment carries data; capture while a transfer runs"
                  : AdviseOnFrames(file);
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
    bool judged = false;
    std::string advice;
    const Tracker::Sink watch = [&](Report::Flow&& flow) {
        judged = judged || IsJudged(flow);
        advice = judged || !advice.empty() ? advice : AdviseOnFlow(flow);
        sink(std::move(flow));
    };
    Tracker tracker(options, watch);
    tracker.flows = flows;
    try
    {
        const std::string otherwise = Read(file, options, tracker);
        tracker.ReportOpen(watch);
        if (!judged)
        {
            file.warnings.push_back("nothing could be judged: " +
                                    (advice.empty() ? otherwise : advice));
        }
    }
    catch (const InputError& error)
    {
        file.error = error.what();
    }
    flows = tracker.flows;
    return file;
}

std::string
FormatSkips(const Skips& skipped)
{
    std::string text;
    for (std::size_t why = 0; why < skipped.size(); ++why)
    {
        if (skipped[why] > 0)
        {
            text += (text.empty() ? "" : ", ") + std::to_string(skipped[why]) + " " +
                    std::string(SKIP_NAMES[why].text);
        }
    }
    return text;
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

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

/// Passes one file's frames through the decoder to the tracker.
class Reading : private FrameSink, private PacketSink
{
  public:
    Reading(FileSummary& file, const Options& options, Tracker& tracker)
        : m_file(file),
          m_options(options),
          m_tracker(tracker),
          m_input(file.name),
          m_decoder(*this)
    {
    }

    /// Returns what to try if no flow is found.
    std::string Run()
    {
        m_input.Check();
        if (m_input.magic.empty())
        {
            throw InputError("the file is empty");
        }
        const bool whole = m_input.magic == "\n\r\r\n" ? ReadPcapng(m_input.OpenStream(), *this)
                                                       : ReadPcap(m_input, *this);
        m_input.Check();
        Skips& skipped = m_file.skipped = m_decoder.Skipped();
        skipped[SECOND_COPY] += m_tracker.repeats;
        const uint64_t foreign = skipped[UNKNOWN_LINK];
        const std::string unknownLink =
            "link type " + std::to_string(m_decoder.unknownLink) + " is not supported";
        if (foreign > 0 && foreign == m_file.frames)
        {
            throw InputError(unknownLink);
        }
        Warn(foreign > 0,
             unknownLink + ", so " + std::to_string(foreign) + " frames were left out");
        Warn(!whole || m_input.cutShort,
             "the last record is cut short (truncated); the verdicts are on the " +
                 std::to_string(m_file.frames) + " frames before it");
        Warn(skipped[MALFORMED] > 0,
             std::to_string(skipped[MALFORMED]) +
                 " frames are malformed or cut off, and were left out");
        Warn(m_options.at == Options::ADDRESS && !m_sawAddress,
             "no TCP packet has the address given with --at");
        m_admitted = std::max(m_admitted, m_decoder.drops);
        Warn(m_admitted > 0,
             "the capturing program dropped " + std::to_string(m_admitted) +
                 " packets, so failures that a missing packet could explain are left out");
        return m_sawTcp ? "no TCP segment carries data; capture while a transfer runs"
                        : AdviseOnFrames(m_file);
    }

  private:
    void OnFrame(const Frame& frame) override
    {
        m_file.frames = m_decoder.frames + 1;
        m_decoder.Decode(frame);
        if (m_file.frames % 65536 == 0)
        {
            m_progress.Show(m_file, m_input.Progress());
        }
    }

    void OnDrops(uint64_t drops) override
    {
        m_admitted = std::max(m_admitted, drops);
        m_tracker.OnDrops(drops);
    }

    void OnTcp(const Headers& headers) override
    {
        m_sawTcp = true;
        m_sawAddress = m_sawAddress || m_options.at != Options::ADDRESS ||
                       headers.source.address == m_options.address ||
                       headers.destination.address == m_options.address;
        if (!m_tracker.Add(headers))
        {
            throw InputError("more than " + std::to_string(m_options.maxConnections) +
                             " connections are open at frame " + std::to_string(m_file.frames) +
                             "; filter the capture or raise --max-connections");
        }
    }

    void OnOther(const Headers& headers) override
    {
        m_tracker.AddOther(headers);
    }

    void Warn(bool condition, const std::string& text)
    {
        if (condition)
        {
            m_file.warnings.push_back(text);
        }
    }

    FileSummary& m_file;
    const Options& m_options;
    Tracker& m_tracker;
    Input m_input;
    Decoder m_decoder;
    Progress m_progress;
    uint64_t m_admitted = 0; ///< Drops, with those whose place in the capture is unknown.
    bool m_sawTcp = false;
    bool m_sawAddress = false;
};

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
        const std::string otherwise = Reading(file, options, tracker).Run();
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

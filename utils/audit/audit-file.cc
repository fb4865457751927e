// SPDX-License-Identifier: GPL-2.0-only

#include "audit-file.h"

#include "../../model/audit/decode/decoder.h"
#include "../../model/audit/report/formats.h"
#include "advice.h"
#include "capture.h"
#include "progress.h"

namespace ns3::rfc5681::audit
{
namespace
{

/// Passes one file's frames through the decoder to the tracker.
class Reading : private RecordSink, private PacketSink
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

    void Run()
    {
        m_input.Check();
        if (m_input.Magic().empty())
        {
            throw InputError("the file is empty");
        }
        const bool whole = m_input.Magic() == "\n\r\r\n" ? ReadPcapng(m_input.OpenStream(), *this)
                                                         : ReadPcap(m_input, *this);
        m_input.Check();
        Skips& skipped = m_file.skipped = m_decoder.Skipped();
        skipped[SECOND_COPY] += m_tracker.Repeats();
        const uint64_t foreign = skipped[UNKNOWN_LINK];
        const std::string unknownLink =
            "link type " + std::to_string(m_decoder.UnknownLink()) + " is not supported";
        if (foreign > 0 && foreign == m_file.frames)
        {
            throw InputError(unknownLink);
        }
        Warn(foreign > 0,
             unknownLink + ", so " + std::to_string(foreign) + " frames were left out");
        Warn(!whole || m_input.IsCutShort(),
             "the last record is cut short (truncated); the verdicts are on the " +
                 std::to_string(m_file.frames) + " frames before it");
        Warn(skipped[MALFORMED] > 0,
             std::to_string(skipped[MALFORMED]) +
                 " frames are malformed or cut off, and were left out");
        Warn(m_options.at == Options::ADDRESS && !m_sawAddress,
             "no TCP packet has the address given with --at");
        Warn(m_admitted > 0,
             "the capturing program dropped " + std::to_string(m_admitted) +
                 " packets, so failures that a missing packet could explain are left out");
    }

    bool SawTcp() const
    {
        return m_sawTcp;
    }

  private:
    void OnRecord(const Record& record) override
    {
        if (++m_file.frames == 1)
        {
            m_first = record;
        }
        m_drops += std::min<uint64_t>(record.drops, UINT32_MAX);
        m_admitted = std::max(m_admitted, m_drops);
        m_decoder.Decode({{m_file.frames, TimeSince(m_first, record)},
                          record.linkType,
                          record.interface,
                          m_drops,
                          record.bytes,
                          record.wireLength});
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
    Record m_first{};
    uint64_t m_drops = 0;    ///< Those whose place in the capture is known.
    uint64_t m_admitted = 0; ///< All.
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
    Tracker tracker(options, watch, flows);
    try
    {
        Reading reading(file, options, tracker);
        reading.Run();
        tracker.ReportOpen(watch);
        if (advice.empty())
        {
            advice = reading.SawTcp() ? "no TCP segment carries data; capture while a transfer runs"
                                      : AdviseOnFrames(file);
        }
        if (!judged)
        {
            file.warnings.push_back("nothing could be judged: " + advice);
        }
    }
    catch (const InputError& error)
    {
        file.error = error.what();
    }
    flows = tracker.Flows();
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

// SPDX-License-Identifier: GPL-2.0-only

#include "output.h"

#include <nlohmann/json.hpp>

namespace ns3::rfc5681::audit
{
namespace
{

/// File names are any bytes, and JSON and XML take only UTF-8.
std::string
Dump(const nlohmann::json& value)
{
    return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string
XmlText(const std::string& name)
{
    return nlohmann::json::parse(Dump(Printable(name))).get<std::string>();
}

nlohmann::json
SkipsObject(const Skips& skipped)
{
    nlohmann::json object = nlohmann::json::object();
    for (std::size_t why = 0; why < skipped.size(); ++why)
    {
        if (skipped[why] > 0)
        {
            object[std::string(SKIP_NAMES[why].key)] = skipped[why];
        }
    }
    return object;
}

} // namespace

Output::Output(std::string format, TextStyle style, bool nameFiles)
    : m_format(std::move(format)),
      m_style(std::move(style)),
      m_nameFiles(nameFiles)
{
}

const FileSummary&
Output::Audit(const std::string& path, const Options& options)
{
    const std::string name = m_format == "json" ? "\"file\": " + Dump(path) + ", " : XmlText(path);
    m_style.file = m_nameFiles ? name : "";
    Totals totals = m_totals;
    const auto add = [&](Report::Flow&& flow) {
        totals.Add(flow);
        if (m_format == "json")
        {
            m_spools[0].Append((m_spools[0].Size() == 0 ? "\n" : ",\n") + FormatJson(flow, name));
        }
        else if (m_format == "junit")
        {
            m_spools[0].Append(FormatJunit(flow, name));
        }
        else
        {
            m_spools.at(Rank(flow)).Append(FormatText(flow, m_style));
        }
    };
    const FileSummary& file = m_files.emplace_back(AuditFile(path, options, add, m_flows));
    m_totals = file.error.empty() ? totals : m_totals;
    if (!file.error.empty())
    {
        std::for_each(m_spools.begin(), m_spools.end(), std::mem_fn(&Spool::Rollback));
        m_spools[0].Append(m_format == "junit" ? FormatJunitError(name, XmlText(file.error)) : "");
    }
    std::for_each(m_spools.begin(), m_spools.end(), std::mem_fn(&Spool::Commit));
    return file;
}

void
Output::Print(std::ostream& os)
{
    if (std::none_of(m_files.begin(), m_files.end(), [](const FileSummary& file) {
            return file.error.empty();
        }))
    {
        return;
    }
    if (m_format == "json")
    {
        nlohmann::json files = nlohmann::json::array();
        for (const FileSummary& file : m_files)
        {
            files.push_back(
                {{"name", file.name},
                 {"frames", file.frames},
                 {"skipped", SkipsObject(file.skipped)},
                 {"warnings", file.warnings},
                 {"error", file.error.empty() ? nlohmann::json() : nlohmann::json(file.error)}});
        }
        os << JsonOpening("\"files\": " + Dump(files) + ", ");
    }
    else if (m_format == "junit")
    {
        Skips skipped{};
        for (const FileSummary& file : m_files)
        {
            std::transform(skipped.begin(),
                           skipped.end(),
                           file.skipped.begin(),
                           skipped.begin(),
                           std::plus());
        }
        os << JunitOpening(skipped);
    }
    for (Spool& spool : m_spools)
    {
        spool.CopyTo(os);
    }
    if (m_format == "text")
    {
        os << FormatTotals(m_totals);
        for (const FileSummary& file : m_files)
        {
            if (const std::string skips = FormatSkips(file.skipped); !skips.empty())
            {
                os << "Frames skipped" << (m_nameFiles ? " in " + XmlText(file.name) : "")
                   << ", of " << file.frames << ": " << skips << ".\n";
            }
        }
    }
    else
    {
        os << (m_format == "json" ? JSON_CLOSING : JUNIT_CLOSING);
    }
}

} // namespace ns3::rfc5681::audit

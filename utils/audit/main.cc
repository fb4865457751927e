// SPDX-License-Identifier: GPL-2.0-only

#include "output.h"

#include <CLI/CLI.hpp>
#include <arpa/inet.h>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <sys/stat.h>
#include <unistd.h>

namespace
{

using namespace ns3::rfc5681::audit;

constexpr const char* PROGRAM = "tcp-rfc5681-audit";
constexpr int BROKEN_MUST = 1;
constexpr int TROUBLE = 2;

struct Arguments
{
    std::vector<std::string> files;
    std::string format = "text";
    std::string standard = "rfc5681";
    std::string series;
    Options options;
    bool verbose = false;
};

void
ParseAt(std::string at, Options& options)
{
    if (at == "sender" || at == "receiver")
    {
        options.at = at == "sender" ? Options::SENDER : Options::RECEIVER;
        return;
    }
    if (at.size() > 2 && at.front() == '[' && at.back() == ']')
    {
        at = at.substr(1, at.size() - 2);
    }
    options.at = Options::ADDRESS;
    options.address.v6 = at.find(':') != std::string::npos;
    if (inet_pton(options.address.v6 ? AF_INET6 : AF_INET,
                  at.c_str(),
                  options.address.octets.data()) != 1)
    {
        throw std::runtime_error("--at takes sender, receiver or an IP address, not \"" +
                                 Printable(at) + '"');
    }
}

void
Declare(CLI::App& app, Arguments& arguments)
{
    app.add_option("FILE", arguments.files, "pcap or pcapng, plain or gzip; - is standard input")
        ->required();
    app.add_option("--format", arguments.format, "Form of the report")
        ->check(CLI::IsMember({"text", "json", "junit"}))
        ->capture_default_str();
    const auto at = [&](const std::string& place) { ParseAt(place, arguments.options); };
    app.add_option_function<std::string>(
           "--at",
           at,
           "Where the capture was taken (default: inferred from timing)")
        ->type_name("sender|receiver|ADDRESS");
    std::vector<std::string> standards;
    for (const Standard& standard : Standard::All())
    {
        standards.emplace_back(standard.name);
    }
    app.add_option("--standard",
                   arguments.standard,
                   "What to judge by; modern accepts what later RFCs permit")
        ->check(CLI::IsMember(standards))
        ->capture_default_str();
    app.add_option("--series",
                   arguments.series,
                   "Also write each flow's sequence, ACKs, flight and allowed window")
        ->type_name("CSV");
    app.add_option("--max-connections",
                   arguments.options.maxConnections,
                   "Refuse a capture with more open at once")
        ->check(CLI::Range(1, INT32_MAX).description(""))
        ->capture_default_str();
    app.add_flag("-v,--verbose",
                 arguments.verbose,
                 "In text, list every clause and all the evidence");
    app.set_version_flag("--version", std::string(PROGRAM) + " " TCP_RFC5681_VERSION);
    app.footer(
        "Exit status: 0 no MUST was broken, 1 a MUST was broken, 2 the input could not be read.");
}

/// `--series *.pcap` must not cost the user a capture.
void
OpenSeries(const std::string& path, std::ofstream& series)
{
    struct stat status = {};
    if (stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0)
    {
        std::string start(7, '\0');
        std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
        if (start != std::string_view(SERIES_HEADER, start.size()))
        {
            throw std::runtime_error(
                Printable(path) +
                ": it exists and is no series, so --series will not overwrite it");
        }
    }
    if (!(series.open(path), series << SERIES_HEADER))
    {
        throw std::runtime_error(Printable(path) + ": " + std::strerror(errno));
    }
}

bool
WantsColour()
{
    const char* refusal = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    return isatty(STDOUT_FILENO) != 0 && (refusal == nullptr || *refusal == '\0') &&
           (terminal == nullptr || std::strcmp(terminal, "dumb") != 0);
}

int
Run(const Arguments& arguments)
{
    Options options = arguments.options;
    options.standard = Standard::Find(arguments.standard);
    std::ofstream series;
    if (!arguments.series.empty())
    {
        OpenSeries(arguments.series, series);
        options.series = &series;
    }

    Output output(arguments.format,
                  {WantsColour(), arguments.verbose, ""},
                  arguments.files.size() > 1);
    bool unreadable = false;
    for (const std::string& path : arguments.files)
    {
        const FileSummary& file = output.Audit(path, options);
        const std::string prefix = std::string(PROGRAM) + ": " +
                                   (path == "-" ? "standard input (-)" : Printable(path)) + ": ";
        for (const std::string& warning : file.warnings)
        {
            std::cerr << prefix << "warning: " << warning << '\n';
        }
        if (!file.error.empty())
        {
            std::cerr << prefix << file.error << '\n';
            unreadable = true;
        }
    }
    output.Print(std::cout);
    if (!std::cout.flush())
    {
        throw std::runtime_error("the report could not be written");
    }
    if (series.is_open() && !series.flush())
    {
        throw std::runtime_error(Printable(arguments.series) + ": the series could not be written");
    }
    return unreadable ? TROUBLE : (output.BreaksMust() ? BROKEN_MUST : 0);
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        CLI::App app("Judges the TCP flows in packet captures against each clause of RFC 5681.",
                     PROGRAM);
        Arguments arguments;
        Declare(app, arguments);
        try
        {
            app.parse(argc, argv);
        }
        catch (const CLI::ParseError& error)
        {
            return app.exit(error) == 0 ? 0 : TROUBLE;
        }
        return Run(arguments);
    }
    catch (const std::exception& error)
    {
        std::cerr << PROGRAM << ": " << error.what() << '\n';
        return TROUBLE;
    }
}

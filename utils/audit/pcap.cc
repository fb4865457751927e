// SPDX-License-Identifier: GPL-2.0-only

#include "capture.h"

#include <array>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <pcap/pcap.h>

namespace ns3::rfc5681::audit
{
namespace
{

/// libpcap takes a record that claims more than the file holds for one cut short, whatever it
/// claims.
bool
ClaimsTooMuch(pcap_t* pcap)
{
    const char* prefix = "tried to read ";
    const char* claim = std::strstr(pcap_geterr(pcap), prefix);
    return claim != nullptr && std::strstr(claim, "captured") != nullptr &&
           std::strtoll(claim + std::strlen(prefix), nullptr, 10) > pcap_snapshot(pcap);
}

/// Hands on each record. No exception may pass through libpcap.
struct Loop
{
    pcap_t* pcap;
    RecordSink& sink;
    uint32_t linkType;
    uint64_t frames = 0;
    std::exception_ptr error{};

    static void Take(u_char* user, const pcap_pkthdr* header, const u_char* bytes)
    {
        Loop& loop = *reinterpret_cast<Loop*>(user);
        try
        {
            CheckLengths(++loop.frames, header->caplen, header->len);
            loop.sink.OnRecord({loop.linkType,
                                static_cast<uint32_t>(header->ts.tv_sec),
                                static_cast<uint32_t>(header->ts.tv_usec),
                                {bytes, header->caplen},
                                header->len});
        }
        catch (...)
        {
            loop.error = std::current_exception();
            pcap_breakloop(loop.pcap);
        }
    }
};

} // namespace

bool
ReadPcap(Input& input, RecordSink& sink)
{
    FILE* stream = input.OpenStream();
    std::array<char, PCAP_ERRBUF_SIZE> error{};
    const std::unique_ptr<pcap_t, void (*)(pcap_t*)> pcap(
        pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, error.data()),
        pcap_close);
    if (!pcap)
    {
        std::fclose(stream);
        input.Check();
        throw InputError(std::string("not a pcap or pcapng capture (") + error.data() +
                         "); unpack it if it is an archive, or convert it with editcap");
    }
    Loop loop{pcap.get(), sink, static_cast<uint32_t>(pcap_datalink(pcap.get()))};
    const int status = pcap_loop(pcap.get(), -1, Loop::Take, reinterpret_cast<u_char*>(&loop));
    if (loop.error)
    {
        std::rethrow_exception(loop.error);
    }
    input.Check();
    if (status != 0 && (std::feof(stream) == 0 || ClaimsTooMuch(pcap.get())))
    {
        throw InputError("frame " + std::to_string(loop.frames + 1) +
                         " has an impossible length (" + pcap_geterr(pcap.get()) + ")");
    }
    return status == 0;
}

} // namespace ns3::rfc5681::audit

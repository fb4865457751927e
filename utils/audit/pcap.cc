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

} // namespace

bool
ReadPcap(Input& input, Decoder& decoder)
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
    const auto linkType = static_cast<uint32_t>(pcap_datalink(pcap.get()));
    pcap_pkthdr* header = nullptr;
    const u_char* bytes = nullptr;
    int status = 0;
    while ((status = pcap_next_ex(pcap.get(), &header, &bytes)) == 1)
    {
        CheckLengths(decoder.frames + 1, header->caplen, header->len);
        decoder.Decode({linkType,
                        static_cast<uint32_t>(header->ts.tv_sec),
                        static_cast<uint32_t>(header->ts.tv_usec),
                        {bytes, header->caplen},
                        header->len});
    }
    const bool whole = status == PCAP_ERROR_BREAK;
    input.Check();
    if (!whole && (std::feof(stream) == 0 || ClaimsTooMuch(pcap.get())))
    {
        throw InputError("frame " + std::to_string(decoder.frames + 1) +
                         " has an impossible length (" + pcap_geterr(pcap.get()) + ")");
    }
    return whole;
}

} // namespace ns3::rfc5681::audit

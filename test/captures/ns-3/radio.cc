// SPDX-License-Identifier: GPL-2.0-only

// Writes the captures wifi, radiotap and lte in this folder. A station sends 60 segments
// of 1400 bytes to a server with this module's TCP, and the audit helper's report is printed.
//
// Usage: radio wifi|radiotap|lte FILE

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/lte-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/tcp-rfc5681-audit-helper.h"
#include "ns3/tcp-rfc5681-helper.h"
#include "ns3/wifi-module.h"

#include <iostream>

namespace
{

using namespace ns3;

Ipv4Address
AddServer(Ptr<Node> gateway, Ptr<Node> server)
{
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("20ms"));
    const Ipv4InterfaceContainer ends =
        Ipv4AddressHelper("10.2.0.0", "255.255.255.0").Assign(wire.Install(gateway, server));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(server->GetObject<Ipv4>())
        ->SetDefaultRoute(ends.GetAddress(0), 1);
    return ends.GetAddress(1);
}

/// 802.11n with aggregation. The access point misses one frame in ten, so the station retries.
Ipv4Address
BuildWifi(const NodeContainer& nodes, bool radiotap, const std::string& file)
{
    InternetStackHelper().Install(nodes.Get(1));
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    phy.SetPcapDataLinkType(radiotap ? WifiPhyHelper::DLT_IEEE802_11_RADIO
                                     : WifiPhyHelper::DLT_IEEE802_11);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211n);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", StringValue("HtMcs3"));
    WifiMacHelper mac;
    mac.SetType("ns3::StaWifiMac");
    NetDeviceContainer devices = wifi.Install(phy, mac, nodes.Get(0));
    mac.SetType("ns3::ApWifiMac");
    devices.Add(wifi.Install(phy, mac, nodes.Get(1)));
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(0.1);
    DynamicCast<WifiNetDevice>(devices.Get(1))->GetPhy()->SetPostReceptionErrorModel(errors);
    const Ipv4InterfaceContainer ends =
        Ipv4AddressHelper("10.1.0.0", "255.255.255.0").Assign(devices);
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(nodes.Get(0)->GetObject<Ipv4>())
        ->SetDefaultRoute(ends.GetAddress(1), 1);
    phy.EnablePcap(file, devices.Get(0), false, true);
    return AddServer(nodes.Get(1), nodes.Get(2));
}

/// The capture is of the S1-U link, whose MTU is so small that GTP-U packets are fragmented.
Ipv4Address
BuildLte(const NodeContainer& nodes, const std::string& file)
{
    Config::SetDefault("ns3::LteEnbRrc::EpsBearerToRlcMapping", StringValue("RlcAmAlways"));
    Config::SetDefault("ns3::LteRlcAm::MaxTxBufferSize", UintegerValue(1000000));
    static const auto lte = CreateObject<LteHelper>();
    const auto core = CreateObject<PointToPointEpcHelper>();
    core->SetAttribute("S1uLinkMtu", UintegerValue(1400));
    lte->SetEpcHelper(core);
    lte->InstallEnbDevice(nodes.Get(1));
    const NetDeviceContainer phone = lte->InstallUeDevice(nodes.Get(0));
    core->AssignUeIpv4Address(phone);
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(nodes.Get(0)->GetObject<Ipv4>())
        ->SetDefaultRoute(core->GetUeDefaultGatewayAddress(), 1);
    lte->Attach(phone.Get(0), nodes.Get(1)->GetDevice(0));
    const Ptr<Node> base = nodes.Get(1);
    PointToPointHelper().EnablePcap(file, base->GetDevice(base->GetNDevices() - 1), false, true);
    return AddServer(core->GetPgwNode(), nodes.Get(2));
}

} // namespace

int
main(int argc, char* argv[])
{
    NS_ABORT_MSG_IF(argc != 3, "Usage: radio wifi|radiotap|lte FILE");
    const std::string kind = argv[1];
    const NodeContainer nodes(3); // the station, its base station, and the server
    const NodeContainer hosts(nodes.Get(0), nodes.Get(2));
    MobilityHelper().Install(nodes);
    nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({5, 0, 0});
    InternetStackHelper().Install(hosts);
    TcpRfc5681Helper tcp;
    tcp.SetAttribute("SegmentSize", UintegerValue(1400));
    tcp.Install(hosts);
    const InetSocketAddress server(kind == "lte" ? BuildLte(nodes, argv[2])
                                                 : BuildWifi(nodes, kind == "radiotap", argv[2]),
                                   5000);
    PacketSinkHelper("ns3::TcpSocketFactory", server).Install(nodes.Get(2));
    BulkSendHelper source("ns3::TcpSocketFactory", server);
    source.SetAttribute("MaxBytes", UintegerValue(60 * 1400));
    source.SetAttribute("SendSize", UintegerValue(1400));
    source.Install(nodes.Get(0)).Start(Seconds(0.5));
    TcpRfc5681AuditHelper audit;
    audit.Install(hosts);
    Simulator::Stop(Seconds(2));
    Simulator::Run();
    audit.Print(std::cout);
    Simulator::Destroy();
    return 0;
}

// SPDX-License-Identifier: GPL-2.0-only

// A plain ns-3 script, which knows nothing of this module. A station downloads from a server
// through an access point, and fading loses more frames the further away the station is.
//
//     server ---- 100 Mb/s, 20 ms ---- access point  ) ) )  802.11a, 24 Mb/s  ( ( (  station

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/ssid.h"
#include "ns3/yans-wifi-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(4 << 20));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(4 << 20));
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("100p"));
    double distance = 10;
    Time duration = Seconds(10);
    CommandLine line;
    line.AddValue("distance", "From the access point to the station, in metres", distance);
    line.AddValue("duration", "How long the download lasts", duration);
    line.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(3);
    const Ptr<Node> server = nodes.Get(0);
    const Ptr<Node> accessPoint = nodes.Get(1);
    const Ptr<Node> station = nodes.Get(2);
    MobilityHelper().Install(nodes);
    station->GetObject<MobilityModel>()->SetPosition({distance, 0, 0});

    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("20ms"));
    const NetDeviceContainer wired = wire.Install(server, accessPoint);

    YansWifiChannelHelper air = YansWifiChannelHelper::Default();
    air.AddPropagationLoss("ns3::NakagamiPropagationLossModel");
    YansWifiPhyHelper radio;
    radio.SetChannel(air.Create());
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("OfdmRate24Mbps"));
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("home")));
    NetDeviceContainer wireless = wifi.Install(radio, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("home")));
    wireless.Add(wifi.Install(radio, mac, station));

    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.0.1.0", "255.255.255.0").Assign(wired);
    const auto hosts = Ipv4AddressHelper("10.0.2.0", "255.255.255.0").Assign(wireless);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    // The first second is for the station to join the network.
    const InetSocketAddress sink(hosts.GetAddress(1), 5000);
    PacketSinkHelper("ns3::TcpSocketFactory", sink).Install(station);
    BulkSendHelper("ns3::TcpSocketFactory", sink).Install(server).Start(Seconds(1));

    Simulator::Stop(Seconds(1) + duration);
    Simulator::Run();
    Simulator::Destroy();
}

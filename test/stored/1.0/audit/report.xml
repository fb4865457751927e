<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="tcp-rfc5681-audit">
  <testsuite name="192.0.2.1:38643 &gt; 192.0.2.2:5001" tests="28" failures="1" errors="0" skipped="25">
    <properties>
      <property name="schema" value="1"/>
      <property name="file" value="iw10.pcap.gz"/>
      <property name="standard" value="rfc5681"/>
      <property name="vantage" value="sender"/>
      <property name="assumed" value="a timeout may be as short as 200 ms"/>
      <property name="assumed" value="idle means longer than RFC 6298's RTO from the samples seen"/>
      <property name="assumed" value="without a handshake or an MSS option, SMSS is the largest segment seen"/>
      <property name="assumed" value="no packet is missing unless other packets show it"/>
      <property name="assumed" value="captured at the sender, to judge by timing"/>
    </properties>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="send-limit"></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="initial-window"><failure type="MUST" message="The first flight is at most 4, 3 or 2 segments, for SMSS up to 1095, up to 2190, or above.">frame 7 at 0.061426 s: first flight: 14600 bytes, allowed 4380 (frames 2 to 13); RFC 6928 permits it
</failure></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="initial-window-after-syn-loss"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="path-mtu"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="initial-ssthresh"><skipped message="not-observable: a low ssthresh looks like a careful sender"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="slow-start-increase"></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="byte-counting"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="avoidance-increase"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="avoidance-round-up"><skipped message="not-observable: packets do not show single bytes of cwnd"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="loss-reduction"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="repeat-timeout"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="loss-window"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="duplicate-ack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="limited-transmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="limited-transmit-sack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="fast-retransmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="inflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="recovery-send"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="deflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="recovery-rate"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="reduce-twice"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="restart-window"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="delayed-ack"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="ack-every-second"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="ack-delay"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="ack-out-of-order"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="ack-gap-fill"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38643 &gt; 192.0.2.2:5001" name="one-ack-per-segment"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
  </testsuite>
  <testsuite name="192.0.2.1:44943 &gt; 192.0.2.2:5001" tests="28" failures="1" errors="0" skipped="24">
    <properties>
      <property name="schema" value="1"/>
      <property name="file" value="idle-no-restart.pcap.gz"/>
      <property name="standard" value="rfc5681"/>
      <property name="vantage" value="sender"/>
      <property name="assumed" value="a timeout may be as short as 200 ms"/>
      <property name="assumed" value="idle means longer than RFC 6298's RTO from the samples seen"/>
      <property name="assumed" value="without a handshake or an MSS option, SMSS is the largest segment seen"/>
      <property name="assumed" value="no packet is missing unless other packets show it"/>
      <property name="assumed" value="captured at the sender, to judge by timing"/>
    </properties>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="send-limit"></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="initial-window"></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="initial-window-after-syn-loss"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="path-mtu"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="initial-ssthresh"><skipped message="not-observable: a low ssthresh looks like a careful sender"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="slow-start-increase"></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="byte-counting"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="avoidance-increase"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="avoidance-round-up"><skipped message="not-observable: packets do not show single bytes of cwnd"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="loss-reduction"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="repeat-timeout"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="loss-window"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="duplicate-ack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="limited-transmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="limited-transmit-sack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="fast-retransmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="inflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="recovery-send"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="deflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="recovery-rate"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="reduce-twice"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="restart-window"><failure type="SHOULD" message="After more than one RTO without sending data, cwnd is min(IW, cwnd) at most.">frame 127 at 3.061695 s: flight after a pause longer than RFC 6298's RTO: 86880 bytes, allowed 4344 (frames 92 to 183)
</failure></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="delayed-ack"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="ack-every-second"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="ack-delay"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="ack-out-of-order"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="ack-gap-fill"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:44943 &gt; 192.0.2.2:5001" name="one-ack-per-segment"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
  </testsuite>
  <testsuite name="192.0.2.1:38275 &gt; 192.0.2.2:5001" tests="28" failures="0" errors="0" skipped="22">
    <properties>
      <property name="schema" value="1"/>
      <property name="file" value="tail-timeout.pcap.gz"/>
      <property name="standard" value="rfc5681"/>
      <property name="vantage" value="sender"/>
      <property name="assumed" value="a timeout may be as short as 200 ms"/>
      <property name="assumed" value="idle means longer than RFC 6298's RTO from the samples seen"/>
      <property name="assumed" value="without a handshake or an MSS option, SMSS is the largest segment seen"/>
      <property name="assumed" value="no packet is missing unless other packets show it"/>
      <property name="assumed" value="captured at the sender, to judge by timing"/>
    </properties>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="send-limit"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="initial-window"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="initial-window-after-syn-loss"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="path-mtu"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="initial-ssthresh"><skipped message="not-observable: a low ssthresh looks like a careful sender"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="slow-start-increase"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="byte-counting"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="avoidance-increase"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="avoidance-round-up"><skipped message="not-observable: packets do not show single bytes of cwnd"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="loss-reduction"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="repeat-timeout"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="loss-window"></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="duplicate-ack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="limited-transmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="limited-transmit-sack"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="fast-retransmit"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="inflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="recovery-send"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="deflation"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="recovery-rate"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="reduce-twice"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="restart-window"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="delayed-ack"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="ack-every-second"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="ack-delay"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="ack-out-of-order"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="ack-gap-fill"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
    <testcase classname="192.0.2.1:38275 &gt; 192.0.2.2:5001" name="one-ack-per-segment"><skipped message="not-observable: the packets were not seen at the receiver"/></testcase>
  </testsuite>
  <testsuite name="192.0.2.1:57973 &gt; 192.0.2.2:5001" tests="28" failures="1" errors="0" skipped="25">
    <properties>
      <property name="schema" value="1"/>
      <property name="file" value="ack-late-receiver.pcap.gz"/>
      <property name="standard" value="rfc5681"/>
      <property name="vantage" value="receiver"/>
      <property name="assumed" value="a timeout may be as short as 200 ms"/>
      <property name="assumed" value="idle means longer than RFC 6298's RTO from the samples seen"/>
      <property name="assumed" value="without a handshake or an MSS option, SMSS is the largest segment seen"/>
      <property name="assumed" value="no packet is missing unless other packets show it"/>
      <property name="assumed" value="captured at the receiver, to judge by timing"/>
    </properties>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="send-limit"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="initial-window"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="initial-window-after-syn-loss"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="path-mtu"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="initial-ssthresh"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="slow-start-increase"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="byte-counting"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="avoidance-increase"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="avoidance-round-up"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="loss-reduction"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="repeat-timeout"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="loss-window"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="duplicate-ack"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="limited-transmit"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="limited-transmit-sack"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="fast-retransmit"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="inflation"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="recovery-send"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="deflation"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="recovery-rate"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="reduce-twice"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="restart-window"><skipped message="not-observable: the packets were not seen at the sender"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="delayed-ack"><skipped message="not-observable: an ACK at once looks like a very short delay"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="ack-every-second"></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="ack-delay"><failure type="MUST" message="No data waits more than 500 ms for its ACK.">frame 45 at 1.262743 s: wait for an ACK: 700.442 ms, allowed 500 (frames 44 to 45)
</failure></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="ack-out-of-order"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="ack-gap-fill"><skipped message="not-exercised"/></testcase>
    <testcase classname="192.0.2.1:57973 &gt; 192.0.2.2:5001" name="one-ack-per-segment"></testcase>
  </testsuite>
</testsuites>

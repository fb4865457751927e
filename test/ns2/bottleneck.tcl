# usage: ns bottleneck.tcl VARIANT DELACK MBPS RTT_MS QUEUE SECONDS
# One flow through a drop-tail queue, from its SYN on. Prints the segments acknowledged and the timeouts.
source path.tcl
lassign $argv variant delack mbps rtt queue seconds
build_path $variant $delack ${mbps}Mb [expr {$rtt / 2.0}]ms $queue
# bugFix_ also forbids a second fast retransmit in one window, which RFC 5681's Reno makes. So
# Reno has it only from a timeout until all that was then outstanding is acknowledged.
proc guard {timeouts recover} {
    if {[$::tcp set nrexmit_] > $timeouts} {
        set timeouts [$::tcp set nrexmit_]
        set recover [$::tcp set maxseq_]
    }
    $::tcp set bugFix_ [expr {[$::tcp set ack_] <= $recover}]
    $::ns after 0.0005 "guard $timeouts $recover"
}
if {$variant == "Reno"} { guard 0 -2 }
proc finish {} {
    puts "[$::tcp set ack_] [$::tcp set nrexmit_]"
    exit 0
}
$ns at 0 "[$tcp attach-app FTP] start"
$ns at $seconds finish
$ns run

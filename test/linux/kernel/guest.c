// SPDX-License-Identifier: GPL-2.0-only
// The guest's first process. It follows the file "plan", which record.py writes: it builds the
// network, runs the flows, writes "out" and powers off. A system call is slow here, so bulk data
// moves in large blocking calls, and packets are read from rings.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/ethtool.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <linux/inet_diag.h>
#include <linux/sockios.h>
#include <linux/tcp.h>
#include <math.h>
#include <net/if.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/prctl.h>
#include <sys/reboot.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { SENDER, ROUTER, RECEIVER };
enum { MOST_FLOWS = 64, FIRST_PORT = 5000, FIRST_OWN_PORT = 10000, REQUEST = 100, POOL = 12 };
enum { CHUNK = 181 * 2000 * 4 }; // whole segments of 1448 bytes, or of 1000
enum { SEND_QUEUE = 2 };

struct info { // struct tcp_info as far as Linux 6.7 took it; older headers end sooner
    union {
        struct tcp_info tcp;
        struct { char earlier[240]; uint16_t timeouts; };
    };
};
struct counts { long long segments, resends, timeouts; };
struct flow {
    char cc[16], workload[16];
    double start, gap; // "start" moves on with each arrival of a short flow
    long size;
    unsigned short chance[3];
    int listener, sender, receiver;
    long long delivered;
    struct counts counts;
    uint32_t queued_at[65536]; // by IP identification, in 100 ns
};
struct ring { int fd; char *frames; unsigned size, count, next; };

static struct flow flows[MOST_FLOWS];
static struct { long bytes; double pause; } writes[4096]; // of a "once" flow, after its "size"
static int write_count;
static int flow_count, namespaces[3], next_port = FIRST_OWN_PORT;
static double epoch, warmup, began[65536];
static char zeros[CHUNK];
static FILE *out, *pcap;
static pthread_mutex_t arrivals = PTHREAD_MUTEX_INITIALIZER;

static void halt(void)
{
    fflush(NULL);
    reboot(RB_POWER_OFF);
}

static long must(long result, const char *what)
{
    if (result < 0) {
        fprintf(out, "error %s: %s\n", what, strerror(errno));
        halt();
    }
    return result;
}
#define MUST(call) must(call, #call)

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_REALTIME, &t);
    return t.tv_sec + t.tv_nsec / 1e9 - epoch;
}

static void sleep_until(double time)
{
    const double at = epoch + time;
    const struct timespec t = {at, fmod(at, 1) * 1e9};
    clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &t, NULL);
}

static void enter(int namespace) { MUST(setns(namespaces[namespace], CLONE_NEWNET)); }

static void set_tcp(int fd, int option, int value)
{
    MUST(setsockopt(fd, IPPROTO_TCP, option, &value, sizeof value));
}

static struct info info_of(int fd)
{
    struct info info = {0};
    socklen_t length = sizeof info;
    if (fd > 0)
        MUST(getsockopt(fd, IPPROTO_TCP, TCP_INFO, &info, &length));
    return info;
}

static void count(struct flow *flow, int fd, int sign)
{
    const struct info info = info_of(fd);
    flow->counts.segments += sign * (long long)info.tcp.tcpi_data_segs_out;
    flow->counts.resends += sign * (long long)info.tcp.tcpi_total_retrans;
    flow->counts.timeouts += sign * info.timeouts;
}

// Flows

static int is(const struct flow *flow, const char *workload) { return !strcmp(flow->workload, workload); }

static struct sockaddr_in address(const char *host, int port)
{
    return (struct sockaddr_in){AF_INET, htons(port), {inet_addr(host)}, {0}};
}

static int bound_socket(const struct flow *flow, const char *host, int port)
{
    const int fd = MUST(socket(AF_INET, SOCK_STREAM, 0));
    const struct sockaddr_in own = address(host, port);
    MUST(setsockopt(fd, IPPROTO_TCP, TCP_CONGESTION, flow->cc, strlen(flow->cc)));
    set_tcp(fd, TCP_NODELAY, 1);
    MUST(bind(fd, (const void *)&own, sizeof own));
    return fd;
}

static int open_connection(struct flow *flow)
{
    const int port = __sync_fetch_and_add(&next_port, 1), fd = bound_socket(flow, "10.0.0.1", port);
    const struct sockaddr_in peer = address("10.0.0.2", FIRST_PORT + (flow - flows));
    if (is(flow, "once")) { // scripted drops find a segment by its number, so data starts at 2
        set_tcp(fd, TCP_REPAIR, TCP_REPAIR_ON);
        set_tcp(fd, TCP_REPAIR_QUEUE, SEND_QUEUE);
        set_tcp(fd, TCP_QUEUE_SEQ, 1);
        set_tcp(fd, TCP_REPAIR, TCP_REPAIR_OFF_NO_WP);
    }
    began[port] = now();
    MUST(connect(fd, (const void *)&peer, sizeof peer));
    return fd;
}

static void put(int fd, long bytes)
{
    while (bytes > 0)
        bytes -= MUST(send(fd, zeros, bytes < CHUNK ? bytes : CHUNK, 0));
}

// The kernel consumes each segment as it arrives, and returns only when all have come.
static void get(int fd, long bytes)
{
    while (bytes > 0)
        bytes -= MUST(recv(fd, zeros, bytes < CHUNK ? bytes : CHUNK, MSG_WAITALL | MSG_TRUNC));
}

static void complete(struct flow *flow, double since)
{
    if (since >= warmup)
        fprintf(out, "completion %td %.6f\n", flow - flows, now() - since);
}

static void send_short_flows(struct flow *flow)
{
    for (;;) {
        pthread_mutex_lock(&arrivals);
        const double start = flow->start;
        flow->start -= flow->gap * log(1 - erand48(flow->chance));
        pthread_mutex_unlock(&arrivals);
        sleep_until(start);
        if (now() > start + 0.01)
            must((errno = EBUSY, -1), "too many short flows at once");
        const int fd = open_connection(flow);
        put(fd, flow->size);
        shutdown(fd, SHUT_WR);
        recv(fd, zeros, 1, MSG_TRUNC);
        if (start >= warmup)
            count(flow, fd, 1);
        close(fd);
    }
}

static void *sender(void *argument)
{
    struct flow *flow = argument;
    if (is(flow, "short"))
        send_short_flows(flow);
    sleep_until(flow->start);
    const int fd = flow->sender = open_connection(flow);
    while (is(flow, "request")) {
        get(fd, REQUEST);
        put(fd, flow->size);
    }
    if (is(flow, "once"))
        sleep_until(now() + flow->gap);
    put(fd, is(flow, "once") ? flow->size : INT64_MAX);
    double at = now();
    for (int i = 0; i < write_count; i++) {
        sleep_until(at += writes[i].pause);
        put(fd, writes[i].bytes);
    }
    return NULL;
}

static void *receiver(void *argument)
{
    struct flow *flow = argument;
    for (;;) {
        struct sockaddr_in peer;
        socklen_t length = sizeof peer;
        const int fd = MUST(accept(flow->listener, (void *)&peer, &length));
        if (!is(flow, "short"))
            flow->receiver = fd;
        while (is(flow, "request")) {
            const double asked = now();
            put(fd, REQUEST);
            get(fd, flow->size);
            complete(flow, asked);
            sleep_until(now() + flow->gap);
        }
        get(fd, is(flow, "bulk") || write_count ? INT64_MAX : flow->size);
        complete(flow, began[ntohs(peer.sin_port)]);
        if (is(flow, "short")) {
            flow->delivered += now() >= warmup ? flow->size : 0;
            recv(fd, zeros, 1, MSG_TRUNC);
            close(fd);
        }
    }
    return NULL;
}

static void spawn(void *(*body)(void *), void *argument)
{
    pthread_t thread;
    must(-(errno = pthread_create(&thread, NULL, body, argument)), "pthread_create");
}

// Measuring

static int tap(const char *device)
{
    const int fd = MUST(socket(AF_PACKET, SOCK_RAW, 0));
    const struct sockaddr_ll link = {.sll_family = AF_PACKET, .sll_protocol = htons(ETH_P_ALL),
                                     .sll_ifindex = if_nametoindex(device)};
    MUST(bind(fd, (const void *)&link, sizeof link));
    return fd;
}

static struct ring ring_on(const char *device, unsigned size)
{
    const int fd = tap(device), version = TPACKET_V2, block = 1 << 16, blocks = 8;
    const struct tpacket_req request = {block, blocks, size, block / size * blocks};
    MUST(setsockopt(fd, SOL_PACKET, PACKET_VERSION, &version, sizeof version));
    MUST(setsockopt(fd, SOL_PACKET, PACKET_RX_RING, &request, sizeof request));
    char *frames = (char *)MUST((long)mmap(NULL, block * blocks, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0));
    return (struct ring){fd, frames, size, request.tp_frame_nr, 0};
}

static void drain(struct ring *ring, void (*take)(const struct tpacket2_hdr *, const uint8_t *, double))
{
    for (;; ring->next = (ring->next + 1) % ring->count) {
        struct tpacket2_hdr *header = (void *)(ring->frames + ring->next * ring->size);
        if (!(header->tp_status & TP_STATUS_USER))
            return;
        if (header->tp_status & TP_STATUS_LOSING)
            must((errno = ENOBUFS, -1), "a ring was full; sample more often");
        take(header, (uint8_t *)header + header->tp_mac, header->tp_sec + header->tp_nsec / 1e9 - epoch);
        header->tp_status = TP_STATUS_KERNEL;
    }
}

static uint32_t waits[1 << 22];
static long left, marked;

static uint32_t *queued_at(const uint8_t *frame)
{
    return &flows[(frame[36] << 8 | frame[37]) - FIRST_PORT].queued_at[frame[18] << 8 | frame[19]];
}

static void on_enqueue(const struct tpacket2_hdr *header, const uint8_t *frame, double time)
{
    (void)header;
    *queued_at(frame) = (uint64_t)(time * 1e7);
}

static void on_dequeue(const struct tpacket2_hdr *header, const uint8_t *frame, double time)
{
    (void)header;
    if (time < warmup)
        return;
    must((errno = E2BIG, left < 1 << 22 ? 0 : -1), "too many packets");
    waits[left++] = (uint64_t)(time * 1e7) - *queued_at(frame);
    marked += (frame[15] & 3) == 3;
}

static void on_capture(const struct tpacket2_hdr *header, const uint8_t *frame, double time)
{
    const uint32_t kept = header->tp_snaplen < 96 ? header->tp_snaplen : 96;
    const uint32_t record[] = {time, fmod(time, 1) * 1e6, kept, header->tp_len};
    fwrite(record, sizeof record, 1, pcap);
    fwrite(frame, kept, 1, pcap);
}

static void print_state(const char *kind, int index, double time, int with_algorithm)
{
    const int fd = flows[index].sender;
    const struct tcp_info i = info_of(fd).tcp;
    if (fd == 0)
        return;
    fprintf(out, "%s %d %.6f %u %u %u %u %llu %u %u %u %u %llu %llu %u", kind, index, time, i.tcpi_ca_state,
            i.tcpi_snd_cwnd, i.tcpi_snd_ssthresh, i.tcpi_unacked - i.tcpi_sacked - i.tcpi_lost + i.tcpi_retrans,
            i.tcpi_bytes_acked - 1, i.tcpi_total_retrans, i.tcpi_rtt, i.tcpi_min_rtt, i.tcpi_snd_wnd,
            i.tcpi_pacing_rate * 8, i.tcpi_delivery_rate * 8, i.tcpi_delivery_rate_app_limited);
    union tcp_cc_info cc;
    socklen_t length = sizeof cc;
    if (!with_algorithm || getsockopt(fd, IPPROTO_TCP, TCP_CC_INFO, &cc, &length) < 0 || length == 0)
        fputs(" -\n", out);
    else if (!strcmp(flows[index].cc, "bbr"))
        fprintf(out, " bw_bps=%llu,min_rtt_us=%u,pacing_gain=%u,cwnd_gain=%u\n", 8ULL * cc.bbr.bbr_bw_lo,
                cc.bbr.bbr_min_rtt, cc.bbr.bbr_pacing_gain, cc.bbr.bbr_cwnd_gain);
    else if (!strcmp(flows[index].cc, "dctcp"))
        fprintf(out, " alpha=%u\n", cc.dctcp.dctcp_alpha);
    else
        fputs(" -\n", out);
}

// The kernel has dealt with an ACK before this thread can run, and no time has passed.
static void *follow_acks(void *unused)
{
    const int fd = tap("eth"), on = 1;
    MUST(setsockopt(fd, SOL_PACKET, PACKET_IGNORE_OUTGOING, &on, sizeof on));
    for (uint8_t frame[64]; recv(fd, frame, sizeof frame, 0) > 0;)
        print_state("ack", (frame[34] << 8 | frame[35]) - FIRST_PORT, now(), 1);
    return unused;
}

static void count_lasting_flows(int sign)
{
    for (struct flow *flow = flows; flow < flows + flow_count; flow++) {
        count(flow, flow->sender, sign);
        flow->delivered += sign * (long long)info_of(flow->receiver).tcp.tcpi_bytes_received;
    }
}

static int ascending(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) - (*(const uint32_t *)a < *(const uint32_t *)b);
}

static void report(void)
{
    double sum = 0;
    for (long i = 0; i < left; i++)
        sum += waits[i];
    qsort(waits, left, sizeof *waits, ascending);
    fprintf(out, "queue %ld %ld %.7f %.7f\n", left, marked, left ? sum / left / 1e7 : 0,
            waits[left * 95 / 100] / 1e7);
    for (int i = 0; i < flow_count; i++)
        fprintf(out, "total %d %lld %lld %lld %lld\n", i, flows[i].delivered, flows[i].counts.segments,
                flows[i].counts.resends, flows[i].counts.timeouts);
    char names[8192], values[8192];
    FILE *file = fopen("/proc/thread-self/net/netstat", "r");
    if (file && fgets(names, sizeof names, file) && fgets(values, sizeof values, file))
        fprintf(out, "names %svalues %s", names, values);
    fputs("end\n", out);
}

static void measure(double duration, double interval, int traced)
{
    epoch = ceil(now()) + 1;
    enter(ROUTER);
    struct ring before = ring_on("entry-out", 128), after = ring_on("queue-out", 128), at_sender = {0};
    enter(RECEIVER);
    for (int i = 0; i < flow_count; i++) {
        flows[i].listener = bound_socket(&flows[i], "10.0.0.2", FIRST_PORT + i);
        MUST(listen(flows[i].listener, 128));
    }
    enter(SENDER);
    for (int i = 0; i < flow_count; i++)
        for (int n = is(&flows[i], "short") && flows[i].gap < 10 * duration ? POOL : 1; n > 0; n--) {
            spawn(receiver, &flows[i]);
            spawn(sender, &flows[i]);
        }
    if (traced) {
        const uint32_t header[] = {0xa1b2c3d4, 0x00040002, 0, 0, 96, 1};
        pcap = fopen("sender.pcap", "w");
        fwrite(header, sizeof header, 1, pcap);
        at_sender = ring_on("eth", 256);
        spawn(follow_acks, NULL);
    }
    for (long tick = 1; tick <= lround(duration / interval); tick++) {
        sleep_until(tick * interval);
        drain(&before, on_enqueue);
        drain(&after, on_dequeue);
        if (traced)
            drain(&at_sender, on_capture);
        for (int i = 0; i < flow_count; i++)
            if (flows[i].sender)
                print_state("sample", i, tick * interval, 0);
        if (tick == lround(warmup / interval))
            count_lasting_flows(-1);
    }
    count_lasting_flows(1);
    report();
}

// Setting up

static void run_batch(const char *program, const char *file)
{
    int status;
    if (MUST(vfork()) == 0) {
        dup2(fileno(out), STDERR_FILENO);
        execlp(program, program, "-batch", file, NULL);
        _exit(127);
    }
    wait(&status);
    must((errno = EINVAL, status ? -1 : 0), file);
}

static void switch_off(int offload)
{
    struct ethtool_value value = {offload, 0};
    struct ifreq request = {.ifr_name = "eth", .ifr_data = (void *)&value};
    MUST(ioctl(socket(AF_INET, SOCK_DGRAM, 0), SIOCETHTOOL, &request));
}

int main(void)
{
    // The host's files are read-only here. The folder that the kernel was started in is not.
    mount("none", "/mnt", "hostfs", 0, "/proc/self/cwd/");
    mount("none", "/proc", "proc", 0, NULL);
    if (chdir("/mnt") < 0 || !(out = fopen("out", "a")))
        halt();
    setvbuf(out, NULL, _IOFBF, 1 << 16);
    setenv("PATH", "/usr/sbin:/usr/bin:/sbin:/bin", 1);
    prctl(PR_SET_TIMERSLACK, 1);
    for (int i = ROUTER, n = 0; n < 3; i = (i + 1) % 3, n++) { // the router keeps the first namespace
        if (i != ROUTER)
            MUST(unshare(CLONE_NEWNET));
        namespaces[i] = MUST(dup2(open("/proc/self/ns/net", O_RDONLY), 100 + i));
    }
    FILE *plan = fopen("plan", "r");
    for (char line[512], a[256], b[256]; fgets(line, sizeof line, plan);) {
        struct flow *f = &flows[flow_count];
        double duration, interval;
        int n;
        if (sscanf(line, "enter %d", &n) == 1) {
            enter(n);
        } else if (sscanf(line, "batch %255s %255s", a, b) == 2) {
            run_batch(a, b);
        } else if (sscanf(line, "set %255s %255[^\n]", a, b) == 2) {
            must(write(must(open(a, O_WRONLY), a), b, strlen(b)), a);
        } else if (!strcmp(line, "no-offload\n")) {
            switch_off(ETHTOOL_STSO);
            switch_off(ETHTOOL_SGSO);
        } else if (flow_count < MOST_FLOWS && sscanf(line, "flow %15s %15s %lf %ld %lf %d", f->cc, f->workload,
                                                     &f->start, &f->size, &f->gap, &n) == 6) {
            memcpy(&f->chance[1], &n, sizeof n);
            flow_count++;
        } else if (write_count < 4096 && sscanf(line, "write %ld %lf", &writes[write_count].bytes,
                                                &writes[write_count].pause) == 2) {
            write_count++;
        } else if (sscanf(line, "measure %lf %lf %lf %d", &duration, &warmup, &interval, &n) == 4) {
            measure(duration, interval, n);
        } else {
            must((errno = EINVAL, -1), line);
        }
    }
    halt();
}

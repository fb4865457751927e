// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/drop-tail-queue.h"
#include "ns3/object-factory.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"

namespace ns3::rfc5681::lab
{

/// A drop-tail queue that marks every packet past a threshold, as RFC 8257 section 3.1 asks. RED
/// can be set to mark so, but then drops the SYNs and retransmissions that it cannot mark.
class StepQueueDisc : public QueueDisc
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::LabStepQueueDisc")
                .SetParent<QueueDisc>()
                .AddConstructor<StepQueueDisc>()
                .AddAttribute("MaxSize",
                              "The limit of the queue.",
                              QueueSizeValue(QueueSize("1000p")),
                              MakeQueueSizeAccessor(&QueueDisc::SetMaxSize, &QueueDisc::GetMaxSize),
                              MakeQueueSizeChecker())
                .AddAttribute("MarkAbove",
                              "Mark a packet that makes the queue longer than this, unless zero.",
                              QueueSizeValue(QueueSize("0p")),
                              MakeQueueSizeAccessor(&StepQueueDisc::m_length),
                              MakeQueueSizeChecker())
                .AddAttribute("MarkAfter",
                              "Mark a packet that has waited longer than this, unless zero.",
                              TimeValue(Time()),
                              MakeTimeAccessor(&StepQueueDisc::m_wait),
                              MakeTimeChecker());
        return tid;
    }

  private:
    bool DoEnqueue(Ptr<QueueDiscItem> item) override
    {
        if (GetCurrentSize() + item > GetMaxSize())
        {
            DropBeforeEnqueue(item, "Limit");
            return false;
        }
        const uint32_t length = m_length.GetUnit() == QueueSizeUnit::PACKETS
                                    ? GetNPackets() + 1
                                    : GetNBytes() + item->GetSize();
        if (m_length.GetValue() > 0 && length > m_length.GetValue())
        {
            Mark(item, "Length");
        }
        return GetInternalQueue(0)->Enqueue(item);
    }

    Ptr<QueueDiscItem> DoDequeue() override
    {
        const Ptr<QueueDiscItem> item = GetInternalQueue(0)->Dequeue();
        // On a slow link, the second packet of a pair waits that long though no queue stands. The
        // floor is Th_len of RFC 9332 appendix A.1.
        if (item && GetNPackets() > 1 && m_wait.IsStrictlyPositive() &&
            Simulator::Now() - item->GetTimeStamp() > m_wait)
        {
            Mark(item, "Wait");
        }
        return item;
    }

    bool CheckConfig() override
    {
        AddInternalQueue(
            CreateObjectWithAttributes<DropTailQueue<QueueDiscItem>>("MaxSize",
                                                                     QueueSizeValue(GetMaxSize())));
        return true;
    }

    void InitializeParams() override
    {
    }

    QueueSize m_length;
    Time m_wait;
};

NS_OBJECT_ENSURE_REGISTERED(StepQueueDisc);

} // namespace ns3::rfc5681::lab

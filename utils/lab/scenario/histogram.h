// SPDX-License-Identifier: GPL-2.0-only

#ifndef TCP_RFC5681_LAB_HISTOGRAM_H
#define TCP_RFC5681_LAB_HISTOGRAM_H

#include "records.h"

#include <cmath>
#include <sstream>

namespace ns3::rfc5681::lab
{

/// Delays in bins about 3% wide, so that a distribution takes the same memory for any duration.
class Histogram
{
  public:
    void Add(double seconds)
    {
        int octave = 0;
        const double fraction = std::frexp(1 + seconds * 1e6, &octave);
        const auto index = static_cast<std::size_t>((octave + 2 * fraction - 2) * BINS_PER_OCTAVE);
        if (index >= m_bins.size())
        {
            m_bins.resize(index + 1);
        }
        ++m_bins[index].count;
        m_bins[index].sum += seconds;
    }

    /// Prints the mean and the count of each bin that is not empty.
    void PrintAs(const char* kind, std::size_t owner) const
    {
        std::ostringstream text;
        for (const Bin& bin : m_bins)
        {
            if (bin.count > 0)
            {
                text << bin.sum / static_cast<double>(bin.count) << ' ' << bin.count << ' ';
            }
        }
        Print(kind, owner, text.str());
    }

  private:
    static constexpr int BINS_PER_OCTAVE = 24;

    struct Bin
    {
        uint64_t count{0};
        double sum{0};
    };

    std::vector<Bin> m_bins;
};

} // namespace ns3::rfc5681::lab

#endif // TCP_RFC5681_LAB_HISTOGRAM_H

// SPDX-License-Identifier: GPL-2.0-only

// Each packet makes and frees about eight small objects inside ns-3, and each new socket thousands
// of strings. A list of free blocks for each small size serves them in a fifth of malloc's
// instructions. Memory stays with its size, so the lists never hold more than was once in use.
//
// With thousands of flows, a packet's cost is mostly that of finding its flow's state in memory.
// So new blocks are cut side by side from huge pages, where the system has them.

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <sys/mman.h>
#include <utility>

namespace
{

/// What stands before each object.
union alignas(std::max_align_t) Block {
    std::size_t size; //!< In blocks, while the object lives.
    Block* next;      //!< On a free list.
};

constexpr std::size_t SIZES = 512;
constexpr std::size_t HUGE_PAGE = 2 << 20;

struct Store
{
    std::array<Block*, SIZES> free;
    Block* unused; //!< From here
    Block* end;    //!< to here.
};

thread_local Store g_store{};

/// Returns null if memory has run out.
Block*
CutBlocks(std::size_t count)
{
    if (static_cast<std::size_t>(g_store.end - g_store.unused) < count)
    {
        auto* page = static_cast<Block*>(std::aligned_alloc(HUGE_PAGE, HUGE_PAGE));
        if (page == nullptr)
        {
            return nullptr;
        }
#ifdef MADV_HUGEPAGE
        // Not the first, which is all that a small run needs and which each fork would copy.
        if (g_store.end != nullptr)
        {
            madvise(page, HUGE_PAGE, MADV_HUGEPAGE);
        }
#endif
        g_store.unused = page;
        g_store.end = page + HUGE_PAGE / sizeof(Block);
    }
    return std::exchange(g_store.unused, g_store.unused + count);
}

[[gnu::noinline]] Block*
NewBlocks(std::size_t size)
{
    Block* block = nullptr;
    if (size < SIZES)
    {
        block = CutBlocks(size + 1);
    }
    else if (size < SIZE_MAX / sizeof(Block))
    {
        block = static_cast<Block*>(std::malloc((size + 1) * sizeof(Block)));
    }
    return block != nullptr ? block : throw std::bad_alloc();
}

} // namespace

void*
operator new(std::size_t bytes)
{
    const std::size_t size = bytes / sizeof(Block) + (bytes % sizeof(Block) != 0 ? 1 : 0);
    Block* block = size < SIZES ? g_store.free[size] : nullptr;
    if (block != nullptr)
    {
        g_store.free[size] = block->next;
    }
    else
    {
        block = NewBlocks(size);
    }
    block->size = size;
    return block + 1;
}

// A sanitizer would otherwise pair its own with the operator delete here.
void*
operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept
{
    try
    {
        return operator new(bytes);
    }
    catch (const std::bad_alloc&)
    {
        return nullptr;
    }
}

void
operator delete(void* object) noexcept
{
    if (object == nullptr)
    {
        return;
    }
    Block* block = static_cast<Block*>(object) - 1;
    if (const std::size_t size = block->size; size < SIZES)
    {
        block->next = g_store.free[size];
        g_store.free[size] = block;
    }
    else
    {
        std::free(block);
    }
}

void
operator delete(void* object, std::size_t /*bytes*/) noexcept
{
    operator delete(object);
}

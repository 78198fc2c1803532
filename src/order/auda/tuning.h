#pragma once

#include <cstddef>

#include "base/ids.h"
#include "stream/share.h"

// The constants of Auda's method. None changes the levels: each only trades memory against scratch traffic.
namespace rf::auda {

// The elements in a block, at one for so many bytes of the arena. Smaller blocks cost more fetches and links,
// and larger ones leave more elements waiting in E.
inline constexpr std::size_t kArenaBytesPerBlockElement = 24 << 10;
inline constexpr Word kSmallestBlock = 48;
inline constexpr Word kLargestBlock = 200;
// Blocks are stored in nested groups, each about twice the last, up to so many deep. Then the kernel's
// reading of a block's surroundings brings blocks that the front soon reaches. A device with less than this
// arena has no such cache.
inline constexpr Word kNestingDepth = 7;
inline constexpr std::size_t kLeastArenaForNesting = 256 << 10;
// A cache drops whole pages only. So many blocks to either side of one cover its page, in the store and in
// the table of the elements' numbers.
inline constexpr Word kRetiredReach = 12;

// The last level of a sweep across a grid is as wide as the mean level if it is one side, and twice that if
// it is two. This alone of these constants decides a result, and not for Auda's own method.
inline constexpr double kTwoSidesWidth = 1.5;

// Shares of the spare memory, in the order in which they are taken.

// The directory of the blocks, and their states. Each stays resident within three times this share. They are
// read near the front only, so that otherwise a cache of half the share serves.
inline constexpr Share kBlockDirectoryShare{1, 16};
// The numbers of the previous iteration stay resident if they take no more than the first share. Otherwise a
// cache of the second serves, since a block's numbers are adjacent.
inline constexpr Share kAllNumbersShare{1, 2};
inline constexpr Share kNumberCacheShare{1, 32};
// The links that wait beside E. A block has about a quarter as many words in links as in elements.
inline constexpr Share kLinksShare{1, 8};
// Each of the two lists of blocks that a pass has reached, at one word a block.
inline constexpr Share kReachedBlocksShare{1, 128};

// The last level of a sweep for the far side, which is written over at every level.
inline constexpr Share kLastLevelShare{1, 16};

// The rest are shares of what is left, and B takes the remainder.

// The table of A's nodes. If it overflows, a level takes several passes over E, which costs more than
// anything else. So in a small arena it takes up to the second share, to hold a level three times as long as
// the side of a square mesh. What it leaves of the second share goes to E, which is read in every pass, and
// under block masking holds two to six times as many elements as A and B. If the table overflows all the
// same, it takes the larger of the two parts.
inline constexpr Share kActiveNodesShare{1, 6};
inline constexpr Share kMostActiveNodesShare{3, 4};
inline constexpr std::size_t kTableBytesPerNodeOfSide = 36;
// The elements of A are written once and read once, so an overflow costs little.
inline constexpr Share kActiveElementsShare{1, 16};

// The stream buffers that stay free for the lists that overflow into scratch.
inline constexpr std::size_t kOverflowStreams = 7;
// Those that F writes through, and those that the sorter of B needs in the smallest arena.
inline constexpr std::size_t kFileFStreams = 3;
inline constexpr std::size_t kSorterStreams = 7;

}  // namespace rf::auda

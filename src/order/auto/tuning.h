#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "order/order.h"
#include "stream/share.h"

// The constants of `auto`. Any of them may change the order that it finds. Each comment says what its
// constant trades; unless the comment also derives the value, that was only found by trial.
//
// Work is counted, in words read or links visited, and never timed, so that a run repeats exactly.
namespace rf::tuning {

struct Bounds {
  Word least;
  Word most;

  [[nodiscard]] constexpr Word clamp(std::uint64_t value) const {
    return low_word(std::clamp<std::uint64_t>(value, least, most));
  }
};

// What an --effort buys. A small mesh gets more passes, since they cost little in all.
struct EffortLimits {
  // About how many aggregates to make. More give a smoother reference ordering and a dearer coarse search.
  Word aggregates;
  // The coarse orderings that are grown at random, beside the one from end to end.
  Word random_starts;
  // Divided by the words of the element file, this gives the Sloan passes that the mesh can afford.
  std::uint64_t sloan_words;
  // Within these bounds, each takes one in kPassesPerChoice of those passes.
  Bounds references;
  Bounds final_passes;
  // Beyond the least, as many as read kExchangeWords.
  Bounds exchange_passes;
  // Scales the steps of band relaxation.
  Word band_steps_percent;
};

inline constexpr EffortLimits kFast{.aggregates = 2'000,
                                    .random_starts = 12,
                                    .sloan_words = 0,
                                    .references = {1, 1},
                                    .final_passes = {0, 0},
                                    .exchange_passes = {0, 0},
                                    .band_steps_percent = 25};
inline constexpr EffortLimits kNormal{.aggregates = 10'000,
                                      .random_starts = 60,
                                      .sloan_words = 8'000'000,
                                      .references = {1, 3},
                                      .final_passes = {0, 4},
                                      .exchange_passes = {1, 5},
                                      .band_steps_percent = 100};
inline constexpr EffortLimits kBest{.aggregates = 10'000,
                                    .random_starts = 300,
                                    .sloan_words = 60'000'000,
                                    .references = {2, 6},
                                    .final_passes = {2, 4},
                                    .exchange_passes = {4, 8},
                                    .band_steps_percent = 300};

constexpr const EffortLimits& limits_of(Effort effort) {
  return effort == Effort::fast ? kFast : effort == Effort::best ? kBest : kNormal;
}

// The profile of a small problem takes these limits in place of kNormal. Its factorisation is so quick that
// the last percent, which takes three quarters of the search, would never repay its time.
inline constexpr std::uint64_t kSmallProfileWords = 200'000;
inline constexpr EffortLimits kSmallProfile{.aggregates = 4'000,
                                            .random_starts = 8,
                                            .sloan_words = 0,
                                            .references = {1, 1},
                                            .final_passes = {0, 0},
                                            .exchange_passes = {2, 2},
                                            .band_steps_percent = kNormal.band_steps_percent};

inline const EffortLimits& limits_of(const Problem& problem, const OrderOptions& options) {
  const bool is_small_profile =
      options.objective == Objective::profile && problem.elements.words() <= kSmallProfileWords;
  return is_small_profile && options.effort == Effort::normal ? kSmallProfile : limits_of(options.effort);
}

inline constexpr Word kMostReferences = kBest.references.most;
// Each reference ordering costs a sort and a Sloan pass, and brings one more pass along the winner.
inline constexpr Word kPassesPerChoice = 3;
inline constexpr std::uint64_t kExchangeWords = 3'000'000;
// Up to this many words a mesh is tiny. Its few aggregates tell little, so luck counts, and it is searched
// twice, which takes a fraction of a second. An arena below the second size means a machine too slow for
// that.
inline constexpr std::uint64_t kTinyMeshWords = 80'000;
inline constexpr std::size_t kLeastArenaForSecondSearch = std::size_t{512} << 10;

// Coarsening.

// The elements in an aggregate. A window cannot smooth out the steps that large ones leave in a front.
inline constexpr Bounds kAggregateSize{2, 40};
// The most vertices to order in memory. A larger graph would only refine what the Sloan passes refine anyway.
inline constexpr Word kLargestInCoreGraph = 30'000;
// In memory vertices are paired with an eye to even weights: a pair stays below kHeaviestPair mean
// weights. A vertex of at most kLightVertex may break that rule or join a pair, at a discount on its edge.
inline constexpr double kHeaviestPair = 4;
inline constexpr double kLightVertex = 0.7;
inline constexpr double kIrregularMatchDiscount = 0.25;

// Clusters of nodes.

// They take the place of aggregates on a mesh that would get the largest ones, if their cells fit in this
// share of the memory. The rest must serve the sort of the elements.
inline constexpr Share kClusterCellsShare{2, 3};
// The nodes for each seed, and the readings of the elements in which the seeds spread.
inline constexpr Word kClusterNodes = 20;
inline constexpr Word kClusterPasses = 3;
// Two readings will do if they leave no more than this share of the nodes without a cluster.
inline constexpr Share kUnclusteredShare{1, 50};
// How much farther from its seed a cluster may reach with each reading.
inline constexpr Word kHopsPerClusterPass = 2;
// In mean clusters. Chance alone stays well below this, so a larger one has grown round a hub.
inline constexpr Word kHeaviestCluster = 12;

// Coarse orderings.

// The vertices of the coarsest graph, on which many starts are cheap.
inline constexpr Word kCoarsestSize = 500;
// A random start coarsens on to this size, and keeps the best of a few regions
// grown there. The noise is the most by which chance may raise a vertex's claim to join a region.
inline constexpr Word kGrownSize = 16;
inline constexpr Word kGrowthAttempts = 4;
inline constexpr double kGrowthNoise = 0.5;
// A graph below the first size has few orders, and gets fewer random starts in proportion. One above the
// second gets none, since growing a region costs the square of the size.
inline constexpr Word kSizeForAllStarts = 128;
inline constexpr Word kLargestGrown = 2'000;
// The components share the random starts, but one that is larger than kGrownSize gets at least so many.
inline constexpr Word kLeastStarts = 2;
// Costs on a coarse graph are rough, so spare orderings are carried along up to this size.
inline constexpr Word kSpareOrderings = 3;
inline constexpr Word kLargestWithSpares = 1'500;
// Two orderings count as one if their vertices lie this share of the whole apart on average.
inline constexpr double kAlikeShare = 0.04;
// At each level.
inline constexpr Word kSmoothingRounds = 3;
inline constexpr Word kRefinementRounds = 3;
// Beyond this size the ragged edges of the aggregates outweigh what local refinement finds.
inline constexpr Word kLargestRefined = 4'000;
// To bound its work, local refinement moves a vertex by at most so many places, and stops when a round gains
// less than one part in so many.
inline constexpr Word kFarthestMove = 400;
inline constexpr double kLeastGainDivisor = 500;

// Smoothing the positions of a coarse ordering.

// The part of the way to its neighbours' mean that a vertex goes. All the way, they could swap for ever.
inline constexpr float kSmoothingStep = 0.75F;
// No neighbour counts as farther off than this many mean gaps, so that a limb that waits stays apart.
inline constexpr double kGapLimit = 3;
// The rounds at each streamed level, the finest first. Roughness left at one scale stays in all finer ones,
// and a coarser graph is cheaper to smooth.
inline constexpr std::array<Word, 6> kStreamedSmoothingRounds{6, 10, 17, 29, 50, 85};
// On a mesh of this many elements or more, the window is too shallow to take out long waves, so over-relaxed
// rounds flatten them. Their number goes with the square of the ordering's length in mean gaps.
inline constexpr float kLeastFlattenedWeight = 250'000;
inline constexpr float kFlatteningStep = 1.5F;
inline constexpr double kSquareGapsPerRound = 5'000;
inline constexpr double kMostFlatteningRounds = 100;

// Sloan passes.

// Global priority weights, in nodes of the front for each level. A slight one lets the front find short cuts.
// A strong one copies the reference ordering, which suits the rows of a grid.
inline constexpr double kSlightGlobalWeight = 1.0 / 40;
inline constexpr double kStrongGlobalWeight = 64;
// The depth of the window, in levels. A deep one finds more short cuts, but one that held more than a small
// part of the mesh would let the front stray from the coarse ordering.
inline constexpr double kLeastDepth = 4;
inline constexpr double kMostDepth = 32;
inline constexpr double kWindowsInMesh = 16;
// If the cap keeps the window below this depth, the final passes are repeated, up to so many times, while
// each divides the cost by this ratio.
inline constexpr double kShallowDepth = 2;
inline constexpr Word kMostShallowPasses = 12;
inline constexpr double kPayingRatio = 1.02;
// Below this depth passes cannot smooth out the aggregates, so levels, which are smooth already, may win.
inline constexpr double kUselessDepth = 0.4;
// Rows get a pass only if they cost less than this times the best so far.
inline constexpr double kHopefulRowsRatio = 1.2;
// On a large lattice, the pass along the route is judged after this share of the nodes, and again whenever
// that has doubled. It goes on only if it promises to cost less than so many times what the rows do. The
// margin is for the error of that guess.
inline constexpr Share kTrialShare{1, 8};
inline constexpr double kHopefulPassRatio = 1.04;
// The first levels of a pass say little of the rest, so a mesh with fewer has no trial.
inline constexpr Word kLeastLevelsForTrial = 250;
// Where along a route the search for a far side may start. The very first elements lie in a
// corner, which is equally far from two sides.
inline constexpr std::array<Word, 3> kLevelStartPercents{4, 6, 8};
// Counting the neighbours in an element costs the square of its size, so a wider one is not counted in a
// Sloan pass, and keeps its place in a segment.
inline constexpr Word kWidestElement = 128;

// On a microcontroller the window is always shallow, so passes are many and each gains little. They end at
// this number, or when one gains less than this share.
inline constexpr Word kMostLeanPasses = 24;
inline constexpr double kLeastLeanGain = 0.0005;
// Gains shrink from pass to pass, and all that are to come add up to about so many times the last.
inline constexpr double kLeanGainsToCome = 6;

// The memory of the window, which may take all that is spare.

// Levels vary in size, so the window asks for more levels, larger levels and more nodes than it expects.
inline constexpr double kSpareLevels = 4;
inline constexpr double kLevelSizeMargin = 2;
inline constexpr double kSpareNodes = 4'096;
// The front itself needs slots however shallow the window, but the elements keep the rest of the memory.
inline constexpr double kSlotsPerFrontNode = 2;
inline constexpr double kMostNodeShare = 0.75;
// The ring of elements also holds placed ones until the oldest goes. So it is made too large, and counts as
// full at this share.
inline constexpr double kRingMargin = 2;
inline constexpr Share kFullRingShare{5, 8};

// Local refinement of segments.

// The most that the table of the nodes' first and last uses takes. The segments share the rest.
inline constexpr Share kLifetimesShare{1, 2};
// Longer segments gain little and fall out of the cache. Shorter ones than the second would cost more in
// fronts than sharing the work among threads gains.
inline constexpr std::size_t kMostSegmentBytes = std::size_t{16} << 20;
inline constexpr std::size_t kLeastSharedSegmentBytes = std::size_t{5} << 20;
inline constexpr std::size_t kMostSegments = 4;
// With less memory, the segments beside a Sloan pass would be so short that the fronts lose a percent or two.
inline constexpr std::size_t kLeastRefiningPassBytes = std::size_t{10} << 20;
// Beside a Sloan pass, segments are measured in fronts of the reference ordering. They are given the second
// length if memory allows. Below the first they would gain too little, so refinement then waits for the pass.
inline constexpr double kLeastFrontsInSegment = 3;
inline constexpr double kAmpleFrontsInSegment = 16;
inline constexpr std::size_t kLeastAmpleSegmentBytes = std::size_t{6} << 20;
// A third segment lets the thread of the pass search too, but is worth it only if each keeps this length.
inline constexpr double kLeastFrontsInThreeSegments = 12;
// What a segment reckons for each node, with its elements and its links.
inline constexpr std::size_t kSegmentBytesPerNode = 144;
// In a hurry, a segment whose search gains less than this share lets the next ones pass unsearched: one at
// first, and then twice as many each time, up to a limit. The rows of a lattice leave nothing to gain.
inline constexpr double kLeastSegmentGain = 0.0005;
inline constexpr Word kMostUnsearchedSegments = 8;
// Each pass cuts its first segment short, to so many sixteenths, which shifts all later cuts.
inline constexpr std::array<Word, 4> kFirstSegmentSixteenths{16, 8, 12, 4};

struct RelaxationSchedule {
  // Each is eight steps of descent.
  Word rounds = 4;
  // The first step, in sixteenths of the mean front. An order that is already good loses less to a short one.
  Word stride = 20;
  // Each ranks the pivots afresh, after so many scans of exchanges to and fro.
  Word exchange_rounds = 2;
  Word scans = 2;
  // The variables are taken in the order that suits the processor, which repays arranging them on a large
  // mesh.
  bool hurries = false;
};
// A large mesh gets only the first pass, so that is the cheapest.
inline constexpr RelaxationSchedule kFirstSchedule{
    .rounds = 4, .stride = 14, .exchange_rounds = 2, .scans = 1};
inline constexpr RelaxationSchedule kLaterSchedule{.rounds = 8, .stride = 12, .exchange_rounds = 3};
// Under weights each step costs more, and exchanges find less, since few pivots can move for free.
inline constexpr RelaxationSchedule kFirstWeightedSchedule{
    .rounds = 3, .stride = 14, .exchange_rounds = 1, .scans = 1};
inline constexpr RelaxationSchedule kLaterWeightedSchedule{.rounds = 8, .stride = 12, .exchange_rounds = 1};

// The search of a whole graph for a small front: a few seconds' worth of operations, and more for each link.
inline constexpr std::uint64_t kInCoreWork = 2'000'000'000;
inline constexpr std::uint64_t kInCoreWorkPerLink = 2'000;
// The orders that go on from the many brief starts to a longer search.
inline constexpr std::size_t kFinalists = 4;

// The bandwidth.

// A step of band relaxation reads every element. Small meshes get more steps, up to the most that still pay.
inline constexpr std::uint64_t kBandWords = 200'000'000;
inline constexpr Bounds kBandSteps{80, 500};
// A window no wider than this share of the band does not decide the bandwidth, and is left alone.
inline constexpr Share kToleratedBandShare{2, 3};
// In percent. The slack is the part of the band that an edge may span freely. It grows from step to step, so
// that at last only the longest edges act, and a node moves by kBandStiffness of their excess.
inline constexpr Word kBandStiffness = 80;
inline constexpr Bounds kBandSlack{70, 97};
// In percent. A shallow graph rings if it keeps as much momentum as a deep one needs. The second is the part
// that fades by the last step, so that the order comes to rest.
inline constexpr Bounds kBandMomentum{80, 98};
inline constexpr Word kBandMomentumFade = 30;
// The search of a whole graph visits kBandWork arcs, and scans them all kLeastBandScans times more. A tiny
// component needs less.
inline constexpr std::uint64_t kBandWork = 1'500'000'000;
inline constexpr std::uint64_t kLeastBandScans = 1'000;
inline constexpr std::uint64_t kMostBandScansPerVertex = 400;
// The scans' worth of work that repairing a trial may take without a gain.
inline constexpr std::uint64_t kRepairPatience = 100;

}  // namespace rf::tuning

#pragma once

#include "order/graph/graph_method.h"

namespace rf {

// Kaveh 7.12.3: the nodes of each component in ascending order of the Fiedler vector, the eigenvector of
// the Laplacian's second eigenvalue.
//
// The text names no eigensolver. This one is Knyazev's LOBPCG, preconditioned by the degrees and started
// from the vector of `kRitz`. It warns if it stops at its limit of steps.
extern const GraphMethod kFiedler;

// Kaveh 7.12.4: the same by the best combination of five graph parameters (his v5): the degrees, the
// 1-weighted and 2-weighted degrees, and the distances from two pseudo-peripheral nodes.
//
// The section does not define weighted degrees; here each is the sum, over a node's neighbours, of the one
// before. Each vector loses its mean, after which the Laplacian's lowest mode is the complementary
// Laplacian's highest, so the text's two variants agree.
extern const GraphMethod kRitz;

}  // namespace rf

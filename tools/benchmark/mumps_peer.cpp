// Has MUMPS analyse a positive definite matrix, and factorise it.
//
//   mumps_peer count|factorise MATRIX.mtx natural|default|scotch|pord
//
// It prints JSON: the factor's entries, the operations and the memory as the analysis gives them, and the CPU
// seconds of the analysis and the factorisation.

#include <dmumps_c.h>
#include <suitesparse/cholmod.h>

#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace {

enum class Job { kStart = -1, kAnalyse = 1, kFactorise = 2 };

constexpr int kWorldCommunicator = -987654;
constexpr double kMillion = 1e6;

// MUMPS's manual counts its controls and results from 1, and so do these.
int& icntl(DMUMPS_STRUC_C& mumps, int index) { return mumps.icntl[index - 1]; }
int infog(const DMUMPS_STRUC_C& mumps, int index) { return mumps.infog[index - 1]; }
double rinfog(const DMUMPS_STRUC_C& mumps, int index) { return mumps.rinfog[index - 1]; }

void run_job(DMUMPS_STRUC_C& mumps, Job job) {
  mumps.job = static_cast<int>(job);
  dmumps_c(&mumps);
  if (infog(mumps, 1) >= 0) return;
  std::fprintf(stderr, "MUMPS failed, with INFOG(1) = %d and INFOG(2) = %d\n", infog(mumps, 1),
               infog(mumps, 2));
  std::exit(1);
}

// One triangle, with indices from 1.
cholmod_triplet* read_entries(const char* path, cholmod_common& common) {
  std::FILE* file = std::fopen(path, "r");
  if (file == nullptr) return nullptr;
  cholmod_triplet* entries = cholmod_read_triplet(file, &common);
  std::fclose(file);
  for (std::size_t at = 0; entries != nullptr && at < entries->nnz; ++at) {
    ++static_cast<int*>(entries->i)[at];
    ++static_cast<int*>(entries->j)[at];
  }
  return entries;
}

}  // namespace

int main(int count, char** arguments) {
  const std::map<std::string, int> orderings{{"natural", 1}, {"scotch", 3}, {"pord", 4}, {"default", 7}};
  if (count != 4 || !orderings.contains(arguments[3])) return 2;
  cholmod_common common;
  cholmod_start(&common);
  const cholmod_triplet* entries = read_entries(arguments[2], common);
  if (entries == nullptr) return 2;

  DMUMPS_STRUC_C mumps{};
  mumps.comm_fortran = kWorldCommunicator;
  mumps.par = 1;  // The one process works.
  mumps.sym = 1;  // The matrix is positive definite.
  run_job(mumps, Job::kStart);
  icntl(mumps, 3) = 0;  // No report is printed.
  icntl(mumps, 7) = orderings.at(arguments[3]);
  mumps.n = static_cast<int>(entries->nrow);
  mumps.nnz = static_cast<MUMPS_INT8>(entries->nnz);
  mumps.irn = static_cast<int*>(entries->i);
  mumps.jcn = static_cast<int*>(entries->j);
  mumps.a = static_cast<double*>(entries->x);
  std::vector<int> places(entries->nrow);
  std::iota(places.begin(), places.end(), 1);
  mumps.perm_in = places.data();

  const std::clock_t start = std::clock();
  run_job(mumps, Job::kAnalyse);
  // A count too large for an integer is given in millions, and negated.
  const double fill = infog(mumps, 20) < 0 ? -kMillion * infog(mumps, 20) : infog(mumps, 20);
  std::printf(R"({"fill": %.0f, "fill_operations": %.0f, "memory_bytes": %.0f)", fill, rinfog(mumps, 1),
              kMillion * infog(mumps, 17));
  if (std::string(arguments[1]) == "factorise") {
    run_job(mumps, Job::kFactorise);
    std::printf(R"(, "cpu_seconds": %.3f)", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::puts("}");
}

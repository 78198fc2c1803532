// Fails the first, second, third... call of one kind in a whole job, until a run meets no fault.

#include <gmock/gmock.h>

#include <array>

#include "formats/engine/file_sink.h"
#include "host/codecs/scratch_codec.h"
#include "jobs/apply/apply.h"
#include "jobs/renumber/renumber.h"
#include "jobs/split/split.h"
#include "jobs/stats/stats.h"
#include "jobs/verify/verify.h"
#include "order/registry.h"
#include "stream/lean_codec.h"
#include "stream/side_step.h"
#include "support/cluster_route.h"
#include "support/irregular_meshes.h"
#include "support/matrices.h"
#include "support/mesh_files.h"
#include "support/models.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

enum class Call {
  scratch_read,
  scratch_write,
  scratch_flip,
  open,
  read,
  create,
  write,
  close,
  poll,
  lease,
  unpack
};

struct Fault {
  Call call;
  const char* name;
  Code code;
  const char* words;
};

constexpr const char* kCause = "the test broke it";
constexpr std::array kFaults = {
    Fault{Call::scratch_read, "ScratchRead", Code::io_fault, "cannot read scratch: the test broke it"},
    Fault{Call::scratch_write, "ScratchWrite", Code::io_fault, "cannot write scratch: the test broke it"},
    // A damaged length may lead past the end of the scratch before the checksum is reached.
    Fault{Call::scratch_flip, "FlippedBit", Code::io_fault, "scratch"},
    Fault{Call::open, "Open", Code::io_fault, kCause}, Fault{Call::read, "Read", Code::io_fault, kCause},
    Fault{Call::create, "Create", Code::io_fault, kCause},
    Fault{Call::write, "Write", Code::io_fault, kCause}, Fault{Call::close, "Close", Code::io_fault, kCause},
    Fault{Call::poll, "Cancel", Code::cancelled, "cancelled"},
    Fault{Call::lease, "Lease", Code::over_budget, "not enough memory for "}};
constexpr Fault kUnpackFault{Call::unpack, "Unpack", Code::io_fault, "scratch data came back damaged"};

constexpr std::size_t kNever = SIZE_MAX - 1;

using Contents = std::map<std::string, std::string>;

// Scratch, files, a codec and an observer, of which one call fails: that which follows `spared` of its kind.
class FaultyHost final : public Observer, public Storage, public Files, public Codec {
 public:
  FaultyHost(std::size_t arena_bytes, Call call, std::size_t spared, const Codec* codec = nullptr)
      : memory_(arena_bytes, std::byte{0xA5}), codec_(codec), call_(call), spared_(spared) {
    if (call == Call::lease) workspace.arena().refuse_after(spared);
  }

  bool struck() { return call_ == Call::lease ? !workspace.arena().refusal_pending() : calls_ > spared_; }

  bool cancelled() override { return strikes(Call::poll); }

  IoFault write(std::uint64_t offset, std::span<const std::byte> bytes) override {
    return strikes(Call::scratch_write) ? kCause : storage_.write(offset, bytes);
  }
  IoFault read(std::uint64_t offset, std::span<std::byte> into) override {
    if (strikes(Call::scratch_read)) {
      std::ranges::fill(into, std::byte{0xEE});
      return kCause;
    }
    const IoFault fault = storage_.read(offset, into);
    if (strikes(Call::scratch_flip)) {
      const Word bit = Random(spared_).below(low_word(8 * into.size()));
      into[bit / 8] ^= std::byte{1} << bit % 8;
    }
    return fault;
  }

  [[nodiscard]] std::size_t memory_for(std::size_t frame_bytes) const override {
    return codec_->memory_for(frame_bytes);
  }
  [[nodiscard]] bool start(std::span<std::byte> memory, std::size_t frame_bytes) const override {
    return codec_->start(memory, frame_bytes);
  }
  [[nodiscard]] std::size_t pack(std::span<std::byte> memory, Words words, Content content,
                                 std::span<std::byte> into) const override {
    return codec_->pack(memory, words, content, into);
  }
  [[nodiscard]] bool unpack(std::span<std::byte> memory, std::span<const std::byte> packed,
                            std::span<Word> into) const override {
    if (!strikes(Call::unpack)) return codec_->unpack(memory, packed, into);
    std::ranges::fill(into, 0xEEEEEEEE);
    return false;
  }

  bool exists(std::string_view path) override { return files.exists(path); }
  Status open(std::string_view path, FileHandle& file) override {
    return strikes(Call::open) ? broken() : counted(files.open(path, file));
  }
  Status read(FileHandle file, std::span<char> into, std::size_t& count) override {
    count = 0;
    return strikes(Call::read) ? broken() : files.read(file, into, count);
  }
  Status create(std::string_view path, FileHandle& file) override {
    return strikes(Call::create) ? broken() : counted(files.create(path, file));
  }
  Status write(FileHandle file, std::string_view bytes) override {
    return strikes(Call::write) ? broken() : files.write(file, bytes);
  }
  Status close(FileHandle file) override {
    --open_files;
    (void)files.close(file);
    return strikes(Call::close) ? broken() : Status();
  }

 private:
  bool strikes(Call call) const { return call == call_ && calls_++ == spared_; }
  Status broken() { return workspace.fail(Code::io_fault, kCause); }
  Status counted(Status opened) {
    if (opened.ok()) ++open_files;
    return opened;
  }

  std::vector<std::byte> memory_;
  MemoryStorage storage_;
  const Codec* codec_;
  Call call_;
  std::size_t spared_;
  mutable std::size_t calls_ = 0;

 public:
  Workspace workspace{memory_, *this, codec_ != nullptr ? this : nullptr, this};
  MemoryFiles files{workspace};
  int open_files = 0;
};

struct Job {
  std::string name;
  RenumberRequest request;
  Contents inputs;
  std::size_t arena_kib;
  // Null means `renumber`.
  Status (*command)(Workspace&, Files&, const RenumberRequest&) = nullptr;
  std::size_t stride = 1;
  const Codec* codec = nullptr;
};

void PrintTo(const Job& job, std::ostream* out) { *out << job.name; }
void PrintTo(const Fault& fault, std::ostream* out) { *out << fault.name; }

Job job_of(const char* name, std::string_view method, std::size_t arena_kib, const std::string& input) {
  Job job{name, {}, {{"in", input}}, arena_kib};
  job.request.input.path = "in";
  job.request.output.path = "out";
  job.request.node_key_path = "nodes";
  job.request.method = find_method(method);
  return job;
}

Status run(const Job& job, FaultyHost& host) {
  host.files.content = job.inputs;
  if (job.command != nullptr) return job.command(host.workspace, host, job.request);
  RenumberReport report;
  return renumber(host.workspace, host, job.request, report);
}

// A sweep costs the square of its calls. The plain build fails each in turn, and the slow one a sample.
std::size_t next_to_spare(std::size_t spared) {
#ifdef __SANITIZE_ADDRESS__
  return spared + 1 + spared / 64;
#else
  return spared + 1;
#endif
}

// A host commits the outputs only after a success, so the status is what keeps the old ones.
void sweep(const Job& job, const Fault& fault) {
  FaultyHost sound(job.arena_kib << 10, fault.call, kNever, job.codec);
  ASSERT_TRUE(run(job, sound).ok()) << sound.workspace.message();
  std::size_t failures = 0;
  for (std::size_t spared = 0;; spared = next_to_spare(spared) + job.stride - 1) {
    SCOPED_TRACE(std::string(fault.name) + " " + std::to_string(spared + 1));
    FaultyHost host(job.arena_kib << 10, fault.call, spared, job.codec);
    const std::size_t held_by_codec = host.workspace.arena().used();
    const Status status = run(job, host);
    ASSERT_EQ(host.workspace.arena().used(), held_by_codec);
    ASSERT_EQ(host.open_files, 0);
    if (!host.struck()) {
      EXPECT_GT(failures, 0U);
      EXPECT_TRUE(status.ok() && host.files.content == sound.files.content);
      testing::Test::RecordProperty("calls", std::to_string(spared));
      return;
    }
    // A large arena reads whole sectors, so the bit may be one that no frame uses.
    if (fault.call == Call::scratch_flip && host.workspace.sector_words() > 1 && status.ok()) {
      ASSERT_TRUE(host.files.content == sound.files.content);
      continue;
    }
    ++failures;
    ASSERT_EQ(status.code(), fault.code) << host.workspace.message();
    ASSERT_THAT(std::string(host.workspace.message()), HasSubstr(fault.words));
  }
}

// A cancel stops a stream short just as an I/O fault does, so it stands in for them here.
void sweep_leases_and_polls(const Job& job) {
  for (const Fault& fault : kFaults) {
    if (fault.call == Call::lease || fault.call == Call::poll) sweep(job, fault);
  }
}

std::string grid(Word side) { return gmsh_text(shuffled(quadrilaterals(side, side), 1)); }

std::vector<Job> spilling_jobs() {
  // In several pieces, and with ids far apart, which need look-ups that dense ones do not.
  const std::string ragged = gmsh_text(ragged_mesh(4, 24), 1000003);

  Job auda = job_of("Auda", "auda", 16, ragged);
  auda.request.element_key_path = "elements";
  auda.request.levels_path = "levels";
  auda.request.prefront_path = "prefront";
  auda.request.prefront_slots = true;
  auda.inputs[std::string(auda.request.last_nodes_path = "last")] = "1\n";
  auda.inputs[std::string(auda.request.weights.path = "weights")] = "1 3\n";

  Job converting = job_of("Converting", "auda-king", 16, grid(17));
  converting.request.output.path = "out.vtk";

  Job pieces = job_of("Pieces", "auto", 20, ragged);
  pieces.request.objective = Objective::front;
  pieces.request.options.effort = Effort::fast;

  Job bandwidth = job_of("Bandwidth", "auto", 16, grid(14));
  bandwidth.request.objective = Objective::bandwidth;

  return {auda, converting, job_of("Auto", "auto", 16, grid(17)), pieces, bandwidth};
}

class Faults : public testing::TestWithParam<std::tuple<Job, Fault>> {};

TEST_P(Faults, EachEndsTheJobCleanly) {
  const auto& [job, fault] = GetParam();
  sweep(job, fault);
}

// Every stream lies in scratch, so traffic proves nothing. But only a sort that has outgrown its memory
// leases room for merging, and a refused lease names its purpose.
bool spills(const Job& job) {
  for (std::size_t spared = 0;; ++spared) {
    FaultyHost host(job.arena_kib << 10, Call::lease, spared);
    (void)run(job, host);
    if (!host.struck()) return false;
    if (host.workspace.message().find("memory for merging") != std::string_view::npos) return true;
  }
}

TEST(FaultSweep, TheSpillingJobsSpillForLackOfRoom) {
  for (const Job& job : spilling_jobs()) EXPECT_TRUE(spills(job)) << job.name;
  // A job that never spills is run once for each of its leases, so one short job shows that.
  Job roomy = spilling_jobs()[1];
  roomy.arena_kib = 1024;
  EXPECT_FALSE(spills(roomy)) << roomy.name;
}

std::string name_of_sweep(const testing::TestParamInfo<Faults::ParamType>& test) {
  return std::get<Job>(test.param).name + "_" + std::get<Fault>(test.param).name;
}

INSTANTIATE_TEST_SUITE_P(Spilling, Faults,
                         testing::Combine(testing::ValuesIn(spilling_jobs()), testing::ValuesIn(kFaults)),
                         name_of_sweep);

// They are those that `renumber` takes only on a large mesh. The output is the order and the input's front.
Status take_steps_of_large_mesh(Workspace& workspace, Files& files, const RenumberRequest& /*request*/) {
  static const PlainMesh mesh = irregular_triangles(16, 1);
  Writer records(workspace);
  for (Word index = 0; index < mesh.elements.size(); ++index) records.put(index, mesh.elements[index]);
  const ElementFile elements = records.finish();
  FrontFigures front;
  ElementFile ordered;
  {
    const SideStep measuring(workspace, 16 << 10, [&](Workspace& worker) {
      front = measure_front(worker, elements, mesh.node_count);
    });
    ordered = order_through_clusters(workspace, {elements, mesh.node_count, 3});
  }
  EXPECT_TRUE(!workspace.ok() || ordered.records() == elements.records());
  return write_file(workspace, files, "out", [&](Output& output) {
    output.write_number(front.max);
    Reader reader(workspace, ordered);
    for (Record element; reader.next(element);) output.write_number(element_index(element), 6);
  });
}

TEST(FaultSweep, TheStepsOfALargeMeshEndCleanly) {
  Job job = job_of("Large", "auto", 192, "");
  job.command = take_steps_of_large_mesh;
  for (const Fault& fault : kFaults) {
    if (fault.call != Call::open && fault.call != Call::read) sweep(job, fault);
  }
}

TEST(FaultSweep, SupervariablesEndCleanly) {
  const PlainMesh mesh = with_twins(quadrilaterals(4, 3), 3, 1);
  std::string entries;
  std::size_t count = 0;
  for (const auto& nodes : mesh.elements) {
    for (const Word row : nodes) {
      for (const Word column : nodes)
        entries += std::to_string(row + 1) + ' ' + std::to_string(column + 1) + '\n';
    }
    count += nodes.size() * nodes.size();
  }
  const std::string size = std::to_string(mesh.node_count) + ' ';
  const std::string matrix = "%%MatrixMarket matrix coordinate pattern general\n" + size + size +
                             std::to_string(count) + '\n' + entries;
  for (const auto& [input, objective, arena_kib] : {std::tuple(metis_text(mesh), Objective::bandwidth, 20U),
                                                    {metis_text(mesh), Objective::fill, 256U},
                                                    {matrix, Objective::profile, 20U},
                                                    {grid(4), Objective::front, 20U}}) {
    Job job = job_of("Supervariables", "auto", arena_kib, input);
    job.request.objective = objective;
    job.request.options.effort = objective == Objective::front ? Effort::normal : Effort::fast;
    job.inputs[std::string(job.request.weights.path = "weights")] = "1 3\n2 0\n5 2\n";
    sweep_leases_and_polls(job);
  }
}

// A key that lists the ids from 1 to `count` in a scattered order. The count is no multiple of 7.
std::string scattered_key(Word count) {
  std::string key;
  for (Word place = 0; place < count; ++place) key += std::to_string(place * 7 % count + 1) + '\n';
  return key;
}

template <bool kInverse, bool kNamesColumns>
Status apply_keys(Workspace& workspace, Files& files, const RenumberRequest& named) {
  ApplyRequest request;
  request.input = named.input;
  request.output = named.output;
  request.node_key_path = "nodes";
  request.element_key_path = "elements";
  request.inverse = kInverse;
  if (kNamesColumns) request.table = {"node", "element", {}};
  ApplyReport report;
  return apply(workspace, files, request, report);
}

std::vector<Job> applying_jobs() {
  constexpr Word kSide = 17;
  constexpr Word kNodes = (kSide + 1) * (kSide + 1);
  constexpr Word kElements = kSide * kSide;
  std::string table = "node,element,value\n";
  for (Word row = 0; row < kNodes; ++row)
    table += std::to_string(row + 1) + ',' + std::to_string(row % kElements + 1) + ",0.123456789012345678\n";

  const auto applying = [&](const char* name, const std::string& input, decltype(Job::command) command) {
    Job job = job_of(name, "auda", 16, input);
    job.inputs["nodes"] = scattered_key(kNodes);
    job.inputs["elements"] = scattered_key(kElements);
    job.command = command;
    return job;
  };
  return {applying("Mesh", grid(kSide), apply_keys<false, false>),
          applying("MeshInverse", grid(kSide), apply_keys<true, false>),
          applying("TableRows", table, apply_keys<false, false>),
          applying("TableIds", table, apply_keys<false, true>),
          applying("TableIdsInverse", table, apply_keys<true, true>)};
}

INSTANTIATE_TEST_SUITE_P(Applying, Faults,
                         testing::Combine(testing::ValuesIn(applying_jobs()), testing::ValuesIn(kFaults)),
                         name_of_sweep);

// Each has an arena with room for its codec. The sweep of kUnpackFault fails unless frames are packed.
std::vector<Job> packing_jobs() {
  static const LeanCodec kLeanCodec;
  static const ScratchCodec kHostCodec;
  Job lean = job_of("LeanCodec", "auda", 20, grid(14));
  lean.codec = &kLeanCodec;
  Job host = job_of("HostCodec", "auda", 1024, grid(17));
  host.codec = &kHostCodec;
  return {lean, host};
}

std::vector<Fault> faults_with_a_codec() {
  std::vector<Fault> faults(kFaults.begin(), kFaults.end());
  faults.push_back(kUnpackFault);
  return faults;
}

INSTANTIATE_TEST_SUITE_P(Packing, Faults,
                         testing::Combine(testing::ValuesIn(packing_jobs()),
                                          testing::ValuesIn(faults_with_a_codec())),
                         name_of_sweep);

TEST(FaultSweep, EveryMethodStopsCleanly) {
  for (const Method& method : all_methods()) {
    if (method.is_rectangular) continue;
    SCOPED_TRACE(method.name);
    sweep_leases_and_polls(job_of("", method.name, 128, grid(4)));
  }
}

TEST(FaultSweep, WritersAndReadersStopCleanly) {
  for (const char* path : {"a.2dm", "a.bdf", "a.ele", "a.gr3", "a.graph", "a.inp", "a.mesh", "a.meshb",
                           "a.metis", "a.mtx", "a.slf", "a.vtk", "a.vtu"}) {
    SCOPED_TRACE(path);
    const PlainMesh triangles{{{4, 5, 2}, {0, 1, 3}, {1, 4, 2}, {1, 3, 4}}, 6};
    Job job = job_of("", "auda", 128, gmsh_text(triangles));
    job.request.output.path = path;
    sweep_leases_and_polls(job);

    FaultyHost writer(job.arena_kib << 10, Call::poll, kNever);
    ASSERT_TRUE(run(job, writer).ok());
    job.inputs = writer.files.content;
    job.request.input.path = path;
    job.request.output.path = "out";
    sweep_leases_and_polls(job);
  }
}

TEST(FaultSweep, StatsSplitAndVerifyStopCleanly) {
  Job job = job_of("", "auda", 128, grid(5));
  FaultyHost writer(job.arena_kib << 10, Call::poll, kNever);
  ASSERT_TRUE(run(job, writer).ok());
  job.inputs = writer.files.content;

  job.command = [](Workspace& workspace, Files& files, const RenumberRequest& request) {
    StatsReport report;
    return stats(workspace, files, {.input = request.input, .fill = true}, report);
  };
  sweep_leases_and_polls(job);
  job.command = [](Workspace& workspace, Files& files, const RenumberRequest& request) {
    SplitReport report;
    return split(workspace, files,
                 {request, {.goal = {2}, .part_path = "parts", .epart_path = "epart", .npart_path = "npart"}},
                 report);
  };
  sweep_leases_and_polls(job);
  job.command = [](Workspace& workspace, Files& files, const RenumberRequest& request) {
    VerifyReport report;
    return verify(workspace, files, {request.input, request.output, request.node_key_path, {}}, report);
  };
  sweep_leases_and_polls(job);
}

// Large enough to be clustered. The job is long, so only one call in so many fails.
TEST(FaultSweep, NestedDissectionStopsCleanly) {
  Job job = job_of("", "auto", 160, grid(40));
  job.request.objective = Objective::fill;
  job.request.options.effort = Effort::fast;
  job.request.tree_path = "tree";
  job.stride = 23;
  sweep_leases_and_polls(job);
}

// It has a link, hubs, far springs and nodes to peel, and so takes every way through the search.
TEST(FaultSweep, TheFillOfAnIrregularModelStopsCleanly) {
  PlainMesh mesh = plate_with_means(40);
  const Word plate_nodes = mesh.node_count;
  mesh.elements.push_back(box_of_nodes(0, 41, 9, 1));
  for (const auto& wire : circuit(600).elements)
    mesh.elements.push_back({plate_nodes + wire[0], plate_nodes + wire[1]});
  mesh.node_count += 600;
  Job job = job_of("", "auto", 200, metis_text(shuffled(mesh, 1)));
  job.request.objective = Objective::fill;
  job.request.options.effort = Effort::fast;
  job.request.tree_path = "tree";
  job.stride = 151;
  sweep_leases_and_polls(job);
}

TEST(FaultSweep, RowsAndConstraintsStopCleanly) {
  // It is square, with a dense row and a singleton.
  SparseMatrix matrix{110, 110, {{0, 109}}};
  for (Word row = 1; row < matrix.rows; ++row)
    matrix.entries.insert(matrix.entries.end(),
                          {{0, row - 1}, {row, row * 7 % 109}, {row, (row + 1) * 7 % 109}});
  Job rows = job_of("", "auda", 128, matrix_market_text(matrix));
  rows.request.input.matrix = MatrixView::rows;
  rows.request.prefront_path = "prefront";
  sweep_leases_and_polls(rows);
  rows.request.method = nullptr;
  rows.request.objective = Objective::fill;
  rows.request.options.effort = Effort::fast;
  rows.arena_kib = 256;
  sweep_leases_and_polls(rows);

  const SparseMatrix stokes = stokes_matrix(3);
  Job constraints = job_of("", "auda", 16, matrix_market_text(stokes));
  constraints.request.constraints = ConstraintPlace::after;
  const Entry diagonal = *std::ranges::find(stokes.entries, 4, &Entry::value);
  constraints.inputs[std::string(constraints.request.first_nodes_path = "first")] =
      std::to_string(diagonal.row + 1);
  for (const Fault& fault : kFaults) sweep(constraints, fault);
}

TEST(FaultSweep, TheReportPageStopsCleanly) {
  Job job = job_of("", "auda", 256, grid(4));
  job.request.report_path = "page";
  sweep_leases_and_polls(job);
}

}  // namespace
}  // namespace rf::test

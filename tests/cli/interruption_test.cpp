// Stops the real command from outside: by signals, and by taking away what it writes to.

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <functional>
#include <random>
#include <thread>

#include "cli/program.h"
#include "host/directory.h"
#include "host/os/os.h"

namespace rf::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Arguments = std::vector<const char*>;

class Interruption : public testing::Test {
 protected:
  // `prepare` runs in the new process.
  pid_t start(
      Arguments arguments, const std::function<void()>& prepare = [] {}) {
    arguments.insert(arguments.begin(), command_path());
    arguments.push_back(nullptr);
    const std::string log = logs_ / "log";
    const pid_t child = ::fork();
    if (child < 0) std::abort();
    if (child != 0) return child;
    // Whoever started the tests may ignore these, and the command would inherit that.
    for (int signal = 1; signal <= SIGRTMAX; ++signal) std::signal(signal, SIG_DFL);
    const rlimit no_core{0, 0};
    ::setrlimit(RLIMIT_CORE, &no_core);
    ::dup2(::open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
    ::dup2(STDOUT_FILENO, STDERR_FILENO);
    prepare();
    if (::chdir(directory.path().c_str()) == 0) ::execv(arguments[0], const_cast<char**>(arguments.data()));
    ::_exit(127);
  }
  // The exit status, or minus the signal that ended it.
  static int finish(pid_t child) {
    int status = 0;
    EXPECT_EQ(::waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
  }
  [[nodiscard]] std::string log() const { return logs_.read("log"); }

  void expect_untouched() const {
    EXPECT_THAT(directory.names(), ElementsAre("in.msh", "out.msh"));
    EXPECT_TRUE(directory.read("out.msh") == "old");
  }
  void expect_clean_end_by(int signal) {
    // Enough that writing lasts for seconds.
#ifdef __SANITIZE_ADDRESS__
    const char* const cells = "1000";
#else
    const char* const cells = "3000";
#endif
    const pid_t child = start({"generate", "quad", "--cells", cells, "-o", "out.msh"});
    const auto writing = [&] {
      return directory.names().contains("out.msh.refront-" + std::to_string(child) + "-0.part");
    };
    for (int tries = 0; tries < 30000 && !writing(); ++tries) std::this_thread::sleep_for(2ms);
    EXPECT_TRUE(writing());
    ::kill(child, signal);
    EXPECT_EQ(finish(child), -signal);
    expect_untouched();
  }
  void SetUp() override {
    ASSERT_EQ(finish(start({"generate", "quad", "--cells", "40", "--shuffle", "-o", "in.msh"})), 0) << log();
    directory.write("out.msh", "old");
  }

  Directory directory;

 private:
  Directory logs_;
};

TEST_F(Interruption, ASignalRemovesTheUnfinishedOutputAndIsRaisedAgain) {
  std::vector<int> signals{SIGINT,    SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU, SIGALRM,
                           SIGVTALRM, SIGPROF, SIGIO,  SIGPWR,  SIGABRT, SIGSYS,  SIGTRAP, SIGRTMAX};
#ifndef __SANITIZE_ADDRESS__
  signals.insert(signals.end(), {SIGSEGV, SIGBUS, SIGFPE, SIGILL});
#endif
  for (const int signal : signals) expect_clean_end_by(signal);
}

// A test of its own, since QEMU delivers it as a signal that the C library keeps for itself.
TEST_F(Interruption, ASignalMayBeTheFirstRealTimeOne) { expect_clean_end_by(SIGRTMIN); }

TEST_F(Interruption, ASignalEndsTheWaitForAPipe) {
  const Directory elsewhere;
  const std::string pipe = elsewhere / "pipe";
  ASSERT_EQ(::mkfifo(pipe.c_str(), 0600), 0);
  const pid_t child = start({"renumber", "in.msh", "-o", "out.msh", "--node-key", pipe.c_str()});
  for (int tries = 0; tries < 30000 && directory.names().size() == 2; ++tries)
    std::this_thread::sleep_for(2ms);
  int status = 0;
  do {
    std::this_thread::sleep_for(100ms);
    ::kill(child, SIGUSR1);
  } while (::waitpid(child, &status, WNOHANG) == 0);
  EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGUSR1);
  expect_untouched();
}

TEST_F(Interruption, AClosedPipeIsAnIoFault) {
  const auto into_closed_pipe = [] {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0) ::_exit(127);
    ::close(ends[0]);
    ::dup2(ends[1], STDOUT_FILENO);
  };
  EXPECT_EQ(finish(start({"renumber", "in.msh", "-o", "out.msh", "--node-key", "-"}, into_closed_pipe)), 4);
  EXPECT_THAT(log(), testing::ContainsRegex("cannot write: .*[Pp]ipe"));
  expect_untouched();
  EXPECT_EQ(finish(start({"stats", "in.msh"}, into_closed_pipe)), 4);
}

TEST_F(Interruption, ScratchThatCannotGrowIsAnIoFault) {
  const auto with_small_files = [] {
    const rlimit limit{4096, 4096};
    ::setrlimit(RLIMIT_FSIZE, &limit);
  };
  const char* const cap = os::can_evict_code() ? "4M" : "8M";
  // A mesh as the output would be refused before any scratch is written.
  EXPECT_EQ(finish(start({"renumber", "in.msh", "--node-key", "out.msh", "--memory", cap}, with_small_files)),
            4);
  EXPECT_THAT(log(), AllOf(HasSubstr("too large"), HasSubstr("--scratch")));
  expect_untouched();
}

TEST_F(Interruption, UnusablePathsAreRefusedBeforeTheInputIsRead) {
  directory.write("in.msh", "not a mesh");
  for (const char* option : {"-o", "--node-key", "--element-key", "--prefront", "--report", "--scratch"}) {
    for (const char* path : {"absent/a.msh", "out.msh/a.msh"}) {
      EXPECT_EQ(finish(start({"renumber", "in.msh", option, path})), 4) << option << ' ' << log();
      EXPECT_THAT(log(), AllOf(HasSubstr(path), Not(HasSubstr("in.msh"))));
    }
  }
  expect_untouched();
}

TEST_F(Interruption, AKillLeavesTheOldOutputOrTheWholeNewOne) {
  const Arguments job = {"renumber", "in.msh", "-o", "out.msh", "--node-key", "key", "--method", "auda"};
  const auto began = std::chrono::steady_clock::now();
  ASSERT_EQ(finish(start(job)), 0) << log();
  // The clock only spreads the kills over a run. No check depends on it.
  auto span = std::chrono::duration<double>(std::chrono::steady_clock::now() - began);
  const std::string mesh = directory.read("out.msh");
  const std::string key = directory.read("key");
  std::mt19937 random(1);
  for (int kills = 0; kills < 50 && !HasFailure();) {
    for (const char* name : {"out.msh", "key"}) directory.write(name, "old");
    const pid_t child = start(job);
    std::this_thread::sleep_for(span * std::uniform_real_distribution(0.0, 1.0)(random));
    ::kill(child, SIGKILL);
    const int status = finish(child);
    EXPECT_THAT(status, testing::AnyOf(0, -SIGKILL));
    // About one run in six ends before its kill, which keeps the end of a run within reach.
    span *= status == 0 ? 0.8 : 1.05;
    if (status != 0) ++kills;
    EXPECT_TRUE(directory.read("out.msh") == "old" || directory.read("out.msh") == mesh);
    EXPECT_TRUE(directory.read("key") == "old" || directory.read("key") == key);
    EXPECT_TRUE(directory.read("out.msh") == "old" || directory.read("key") == key);

    EXPECT_EQ(finish(start(job)), 0) << log();
    EXPECT_TRUE(directory.read("out.msh") == mesh && directory.read("key") == key);
  }
  std::set<std::string> names = directory.names();
  RecordProperty("parts_left", std::to_string(std::erase_if(
                                   names, [](const std::string& name) { return name.ends_with(".part"); })));
  EXPECT_THAT(names, ElementsAre("in.msh", "key", "out.msh"));
}

}  // namespace
}  // namespace rf::test

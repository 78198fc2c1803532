// Options that do not go with a job are refused or warned of, and never dropped in silence.

#include <filesystem>

#include "cli/shell.h"
#include "host/options/options.h"
#include "order/registry.h"

namespace rf::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Conflicts : public Command {
 protected:
  void SetUp() override {
    Command::SetUp();
    directory.write("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 3\n2 2\n3 1\n");
    directory.write("tied.inp",
                    "*NODE\n1, 0\n2, 1\n3, 2\n*ELEMENT, TYPE=T2D2\n1, 1, 2\n2, 2, 3\n"
                    "*EQUATION\n2\n1, 1, 1.0, 3, 1, -1.0\n");
    directory.write("deck.bdf", "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nCROD,1,1,1,2\n");
    directory.write("list", "1 2\n");
  }
};

TEST_F(Conflicts, AreRefusedWithTheirReason) {
  for (const auto& [arguments, reason] : std::initializer_list<std::pair<std::string, std::string>>{
           {"strip.metis --slots", "--slots needs --prefront"},
           {"strip.metis --dof 0", "--dof can be 0 only with --weights"},
           {"strip.metis --last list --nodes keep", "--last renumbers nodes"},
           {"strip.metis --nodes keep --minimize profile", "minimize rms or front"},
           {"strip.metis --nodes keep --minimize bandwidth", "minimize rms or front"},
           {"strip.metis --levels l --method rcm", "belongs to --method auda, auda-king"},
           {"strip.metis --tree t", "--tree needs --minimize fill"},
           {"strip.metis --tree t --minimize fill --method rcm", "--tree needs --minimize fill"},
           {"strip.metis --tree t --minimize fill --reverse", "--reverse cannot go with --tree"},
           {"strip.metis --tree t --minimize fill --last list", "--last cannot go with --tree"},
           {"strip.metis --tree t --minimize fill --nodes first-use", "--nodes cannot go with --tree"},
           {"tied.inp --tree t --minimize fill --elements keep", "--elements keep cannot go with --tree"},
           {"strip.metis --tree t --minimize fill -o b.msh", "--tree cannot go with a change of format"},
           {"tied.inp --tree t --minimize fill -o b.rfe", "--tree cannot go with a change of format"},
           {"deck.bdf --tree t --minimize fill", "--tree cannot go with nodes that keep their ids"},
           {"strip.metis --prefront p -o b.msh", "run `refront convert` first"},
           {"tied.inp --levels l", "--levels needs --couplings ignore"},
           {"a.mtx --element-key k", "a.mtx: --element-key does not apply: a matrix has no elements"},
           {"strip.metis --first list --nodes keep", "--first renumbers nodes"},
           {"strip.metis --tree t --minimize fill --first list", "--first cannot go with --tree"},
           {"a.mtx --tree t --minimize fill --constraints after", "after cannot go with --tree"},
           {"strip.metis --constraints after", "--constraints after needs an assembled matrix"},
           {"a.mtx --matrix rows --constraints after", "after cannot go with --matrix rows"},
           {"a.mtx --matrix rows --method k-total", "--matrix rows does not apply to --method k-total"},
           {"a.mtx --matrix rows -o b.graph", "--matrix rows cannot go with a change of format"},
           {"a.mtx --levels l", "--levels does not apply: a matrix"},
           {"a.mtx --prefront p", "--prefront does not apply: a matrix"},
           {"a.mtx --start 1", "--start does not apply: a matrix"},
           {"a.mtx --nodes keep", "--nodes does not apply: a matrix"},
           {"a.mtx --method k-total --tree t", "--tree needs --minimize fill"},
           {"a.mtx --method k-total --levels l", "--levels does not apply to k-total"},
           {"a.mtx --method k-total --elements keep", "--elements keep does not apply to --method k-total"},
           {"a.mtx --method k-star --reverse", "--reverse does not apply to --method k-star"},
           {"a.mtx --method k-star --dof 2", "--dof does not apply to --method k-star"},
       }) {
    EXPECT_THAT(fail(2, "renumber " + arguments), HasSubstr(reason)) << arguments;
  }
}

TEST_F(Conflicts, ThatDoNothingOrUndoTheObjectiveAreWarnedOf) {
  for (const auto& [arguments, warning] : std::initializer_list<std::pair<std::string, std::string>>{
           {"strip.metis --method rcm --minimize front", "--minimize has no effect on --method rcm"},
           {"strip.metis --method rcm --effort normal", "--effort has no effect on --method rcm"},
           {"a.mtx --method k-total --effort best", "--effort has no effect on --method k-total"},
           {"a.mtx --method k-total --couplings ignore", "--couplings has no effect on --method k-total"},
           {"strip.metis --minimize fill --reverse", "--reverse undoes the search"},
           {"strip.metis --minimize profile --reverse", "--reverse undoes the search"},
           {"a.mtx --minimize rms --reverse", "--reverse undoes the search"},
           {"strip.metis --minimize fill --nodes last-use", "--nodes undoes the search"},
           {"strip.metis --minimize bandwidth --nodes first-use", "--nodes undoes the search"},
       }) {
    const Outcome outcome = refront("renumber " + arguments);
    EXPECT_EQ(outcome.status, 0) << arguments;
    EXPECT_THAT(outcome.errors, HasSubstr(warning)) << arguments;
  }
  for (const std::string harmless : {"--reverse", "--minimize bandwidth --reverse", "--nodes first-use"})
    EXPECT_THAT(refront("renumber strip.metis " + harmless).errors, Not(HasSubstr("undoes"))) << harmless;
}

TEST_F(Conflicts, NoMethodDropsASideFileInSilence) {
  for (const Option& option : all_options()) {
    if ((option.commands & Option::kRenumber) == 0 || !option.is(Option::kOutput)) continue;
    for (const Method& method : all_methods()) {
      const std::string arguments = std::string("renumber ") +
                                    (method.is_rectangular ? "a.mtx" : "strip.metis") + " --method " +
                                    std::string(method.name) + " " + std::string(option.name()) + " side";
      const bool succeeded = refront(arguments).status == 0;
      EXPECT_EQ(succeeded, std::filesystem::remove(directory / "side")) << arguments;
    }
  }
}

TEST_F(Conflicts, NamingTheVersionThatAFileHasIsNoChangeOfFormat) {
  succeed("generate tri --cells 4 --shuffle -o a.msh --output-format gmsh41");
  succeed("renumber a.msh -o plain.msh --node-key nodes --element-key elements");
  const std::string original = directory.read("a.msh");
  for (const std::string job : {"renumber", "apply --node-key nodes --element-key elements"}) {
    succeed(job + " a.msh -o a.msh --output-format gmsh41");
    EXPECT_TRUE(directory.read("a.msh") == directory.read("plain.msh")) << job;
    directory.write("a.msh", original);
    EXPECT_THAT(fail(2, job + " a.msh -o a.msh --output-format gmsh22"), HasSubstr("needs another path"));
  }
}

}  // namespace
}  // namespace rf::test

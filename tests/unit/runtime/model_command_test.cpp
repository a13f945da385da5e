#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

constexpr std::array kParameters = {
    ElParameter{"Tellers", "2", kElIntegerParameter}, ElParameter{"Rate", "0.5", kElDoubleParameter},
    ElParameter{"Is_Open", "true", kElBooleanParameter}, ElParameter{"Town", "Oslo", kElTextParameter}};

void bank() {
  el_report(kAt, text("load"), 0);
  el_report(kAt, text("open"), static_cast<double>(el_parameter_integer(kAt, "Is_Open")));
  el_report(kAt, text("load"),
            el_parameter_double(kAt, "Rate") / static_cast<double>(el_parameter_integer(kAt, "Tellers")));
  say(bytesOf(el_parameter_text(kAt, "Town")));
  for (std::int64_t position = 1; position <= el_argument_count(); ++position)
    say("|" + bytesOf(el_argument(kAt, position)));
}

class ModelCommand : public LibraryTest {
 protected:
  struct Finished {
    int status = 0;
    std::string output;
    std::string errors;
  };

  ModelCommand() {
    program_.parameters = kParameters.data();
    program_.parameterCount = kParameters.size();
    program_.run = bank;
  }

  Finished run(std::vector<std::string> words = {}, int outputDescriptor = create("stdout.txt")) {
    words.insert(words.begin(), "out/bank");
    std::vector<char*> argv;
    argv.reserve(words.size());
    for (std::string& word : words) argv.push_back(word.data());
    const Redirection output(STDOUT_FILENO, outputDescriptor);
    const Redirection errors(STDERR_FILENO, create("stderr.txt"));
    const int status = el_main(&program_, static_cast<int>(argv.size()), argv.data());
    return {status, load("stdout.txt"), load("stderr.txt")};
  }

  void expectRefusal(const std::vector<std::string>& words, const std::string& reason) {
    const Finished finished = run(words);
    EXPECT_EQ(finished.status, 2);
    EXPECT_EQ(finished.output, "");
    EXPECT_THAT(finished.errors, AllOf(testing::StartsWith("bank: error: "), HasSubstr(reason)));
  }
};

TEST_F(ModelCommand, PrintsTheOutputAndThenTheResults) {
  const Finished finished = run();
  EXPECT_EQ(finished.status, 0);
  EXPECT_EQ(finished.output, "Oslo\nload = 0.25\nopen = 1\n");
  EXPECT_EQ(finished.errors, "");
}

TEST_F(ModelCommand, SetsParametersAndPassesOtherWordsOn) {
  EXPECT_EQ(run({"a", "--set", "tellers=4", "--set=Rate=3", "-x", "--set", "IS_OPEN=no", "--set", "Town=A=B",
                 "--", "--help"})
                .output,
            "A=B|a|-x|--help\nload = 0.75\nopen = 0\n");
}

TEST_F(ModelCommand, HelpListsOptionsAndDefaultsWithoutRunning) {
  const Finished finished = run({"--help"});
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.output, AllOf(HasSubstr("Usage: bank"), HasSubstr("--seed S"),
                                     HasSubstr("Tellers  an integer, by default 2"),
                                     HasSubstr("by default \"Oslo\""), testing::Not(HasSubstr("load ="))));
}

TEST_F(ModelCommand, WrongUsageStopsBeforeTheRun) {
  expectRefusal({"--set", "Telers=3"}, "did you mean `Tellers`?");
  expectRefusal({"--set", "Zzz=3"}, "`--help` lists");
  expectRefusal({"--set", "Tellers=2.5"}, "needs an integer, but was given \"2.5\"");
  expectRefusal({"--set", "Is_Open=maybe"}, "true or false");
  expectRefusal({"--set", "Rate"}, "Name=Value");
  expectRefusal({"--set", "Rate=1", "--set", "rate=2"}, "set twice");
  expectRefusal({"--seed"}, "needs a value");
  expectRefusal({"--seed", "-1"}, "whole number");
  expectRefusal({"--replication", "0"}, "from 1");
  expectRefusal({"--help=me"}, "takes no value");
}

TEST_F(ModelCommand, TheSeedAndTheReplicationChooseTheNumbers) {
  program_.run = [] { el_write_decimal(kAt, el_random(kAt, 1), 0, 6); };
  EXPECT_EQ(run().output, "0.924530\n");
  const std::string first = run({"--seed", "1"}).output;
  EXPECT_NE(first, "0.924530\n");
  EXPECT_EQ(run({"--replication", "1"}).output, first);
  EXPECT_NE(run({"--replication", "2"}).output, first);
  EXPECT_EQ(run({"--replication", "2", "--seed", "9"}).output, run({"--seed=9", "--replication=2"}).output);
}

TEST_F(ModelCommand, StopKeepsItsStatusAndTheResults) {
  program_.run = [] {
    el_report(kAt, text("n"), 3);
    el_stop(kAt, 7);
  };
  const Finished finished = run();
  EXPECT_EQ(finished.status, 7);
  EXPECT_EQ(finished.output, "n = 3\n");
}

TEST_F(ModelCommand, AnErrorKeepsTheOutputAndDropsTheResults) {
  program_.run = [] {
    bank();
    el_argument(kAt, 1);
  };
  const Finished finished = run();
  EXPECT_EQ(finished.status, 3);
  EXPECT_EQ(finished.output, "Oslo\n");
  EXPECT_THAT(finished.errors, HasSubstr("no `parm.v(1)`"));
}

TEST_F(ModelCommand, LostOutputIsAnError) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  close(ends[0]);
  const Finished piped = run({}, ends[1]);
  EXPECT_EQ(piped.status, 3);
  EXPECT_THAT(piped.errors, HasSubstr("can't write to standard output: Broken pipe"));
  program_.run = [] { el_report(kAt, text("n"), 3); };
  const Finished full = run({}, open("/dev/full", O_WRONLY));
  EXPECT_EQ(full.status, 3);
  EXPECT_THAT(full.errors, HasSubstr("No space"));
}

}  // namespace
}  // namespace elapse::rt

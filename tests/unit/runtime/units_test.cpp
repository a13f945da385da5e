#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

using Units = LibraryTest;

TEST_F(Units, AnUnnamedUnitIsASimuFileAndIsClosedAtTheEnd) {
  inRun([] {
    el_use_output(kAt, 3);
    say("unfinished");
  });
  EXPECT_EQ(load("SIMU03"), "unfinished\n");
}

TEST_F(Units, ClosingGoesBackToTheStandardUnit) {
  save("log.txt", "old\n");
  EXPECT_EQ(outputOf([] {
              openAndUse(1, "log.txt", kOutput | kAppend);
              say("new");
              el_close(kAt, 1);
              EXPECT_EQ(el_output_unit(), 6);
              say("shown");
            }),
            "shown\n");
  EXPECT_EQ(load("log.txt"), "old\nnew\n");
}

TEST_F(Units, ARewoundFileCanBeReadBack) {
  inRun([] {
    openAndUse(1, "scratch.txt", kOutput);
    say("41");
    el_rewind(kAt, 1);
    el_use_output(kAt, 1);  // As at the end of a `using` phrase.
    el_use_input(kAt, 1);
    EXPECT_EQ(el_output_unit(), 6);
    EXPECT_EQ(el_read_free_integer(kAt, ""), 41);
    el_rewind(kAt, 1);
    EXPECT_EQ(el_read_free_integer(kAt, ""), 41);
  });
}

TEST_F(Units, AFailedOpenIsAnErrorUnlessTolerated) {
  EXPECT_EQ(failureOf([] { openAndUse(1, "none.txt", kInput); }),
            "can't open \"none.txt\" for input as unit 1: No such file or directory");
  EXPECT_THAT(failureOf([] { openAndUse(1, ".", kInput); }), HasSubstr("Is a directory"));
  save("some.txt", "");
  inRun([] {
    openAndUse(1, "none.txt", kInput | kNoError);
    EXPECT_NE(get(IoVariable::ROpenErr), 0);
    openAndUse(1, "some.txt", kInput | kNoError);
    EXPECT_EQ(get(IoVariable::ROpenErr), 0);
    openAndUse(2, "no/such.txt", kOutput | kNoError);
    EXPECT_NE(get(IoVariable::WOpenErr), 0);
  });
  EXPECT_THAT(failureOf([] {
                openAndUse(1, "none.txt", kInput | kNoError);
                el_read_free_integer(kAt, "");
              }),
              HasSubstr("none.txt"));
}

TEST_F(Units, MisuseIsExplained) {
  EXPECT_THAT(failureOf([] { el_use_input(kAt, 0); }), HasSubstr("no unit 0"));
  EXPECT_THAT(failureOf([] { el_use_output(kAt, 5); }), HasSubstr("can't be used for output"));
  EXPECT_THAT(failureOf([] { el_open(kAt, 99, nullptr, kOutput, 0); }), HasSubstr("the buffer"));
  EXPECT_THAT(failureReading("", [] { el_use_output(kAt, 1); }), HasSubstr("open for input"));
  EXPECT_THAT(failureReading("", [] { openAndUse(1, "other.txt", kInput); }),
              HasSubstr("already open, on \"data.txt\""));
}

TEST_F(Units, AFullDiskIsReportedAndCostsNoOtherFile) {
  const auto writeBoth = [] {
    openAndUse(1, "/dev/full", kOutput);
    say("lost");
    openAndUse(2, "kept.txt", kOutput);
    say("kept");
  };
  EXPECT_EQ(failureOf(writeBoth), "can't write to /dev/full: No space left on device");
  EXPECT_EQ(load("kept.txt"), "kept\n");
  bool hasGoneOn = false;
  EXPECT_THAT(failureOf([&] {
                writeBoth();
                el_close(kAt, 1);
                hasGoneOn = true;
              }),
              HasSubstr("No space"));
  EXPECT_FALSE(hasGoneOn);
}

TEST_F(Units, WhatWasWrittenSurvivesAnError) {
  EXPECT_THAT(failureOf([] {
                openAndUse(1, "report.txt", kOutput);
                say("so far");
                el_sqrt(kAt, -1);
              }),
              HasSubstr("sqrt.f"));
  EXPECT_EQ(load("report.txt"), "so far\n");
}

TEST_F(Units, TheBufferConvertsBetweenNumbersAndText) {
  inRun([] {
    el_use_output(kAt, 99);
    el_use_input(kAt, 99);
    say("Dock");
    el_write_integer(kAt, 7, 2);
    EXPECT_EQ(bytesOf(el_read_text(kAt, 6, "")), "Dock 7");
    sayLine("2.5");
    EXPECT_EQ(el_read_free_double(kAt, ""), 2.5);
    EXPECT_TRUE(el_data_is_ended(kAt));
    el_read_line(kAt);
    EXPECT_EQ(bytesOf(el_read_text(kAt, 4, "")), "2.5 ");
  });
  EXPECT_THAT(failureOf([] {
                set(IoVariable::Buffer, 3);
                el_use_output(kAt, 99);
                say("four");
              }),
              HasSubstr("buffer.v"));
}

void writeBinarySample(std::int64_t flags = 0) {
  openAndUse(1, "data.bin", kOutput | flags);
  el_write_binary_integer(kAt, INT64_MIN);
  el_write_binary_double(kAt, 0.1);
  el_write_binary_text(kAt, text("Tromsø\r\n"));
  el_close(kAt, 1);
}

void readBinarySample() {
  EXPECT_FALSE(el_data_is_ended(kAt));
  EXPECT_EQ(el_read_binary_integer(kAt, "I"), INT64_MIN);
  EXPECT_EQ(el_read_binary_double(kAt, "X"), 0.1);
  EXPECT_EQ(bytesOf(el_read_binary_text(kAt, "T")), "Tromsø\r\n");
}

TEST_F(Units, BinaryValuesComeBackExactly) {
  inRun([] {
    writeBinarySample(kBinary);
    writeBinarySample(kAppend);
    openAndUse(1, "data.bin", kInput);
    readBinarySample();
    readBinarySample();
    EXPECT_TRUE(el_data_is_ended(kAt));
  });
}

TEST_F(Units, BinaryMismatchesAreErrors) {
  inRun([] { writeBinarySample(); });
  std::string bytes = load("data.bin");
  EXPECT_EQ(failureReading(bytes, [] { el_read_binary_double(kAt, "X"); }),
            "data.txt, value 1: expected a double for `X`, but found an integer");
  EXPECT_THAT(failureReading(bytes, [] { el_read_free_integer(kAt, "I"); }), HasSubstr("is binary"));
  EXPECT_THAT(failureReading("12 13 14 15", readBinarySample), HasSubstr("holds text"));
  EXPECT_THAT(failureReading("12 13 14 15", [] { el_read_binary_integer(kAt, "I"); }),
              HasSubstr("not a binary file"));
  for (std::size_t size = 9; size < bytes.size(); ++size) {
    EXPECT_THAT(failureReading(bytes.substr(0, size), readBinarySample), HasSubstr("expected")) << size;
  }
  bytes[8] = 2;
  EXPECT_THAT(failureReading(bytes, readBinarySample), HasSubstr("this version"));
}

struct FolderHost : Host {
  std::string answer(std::int64_t, std::int64_t, std::int64_t, std::string_view) override { return ""; }
  std::string locateFile(std::string_view name, bool) override { return "beside-" + std::string(name); }
};

TEST_F(Units, ADefinitionUsesItsHostsFilesAndNotTheCompilersStreams) {
  FolderHost host;
  save("beside-fees.txt", "12");
  {
    const Redirection errors(STDERR_FILENO, create("stderr.txt"));
    EXPECT_EQ(failureOf(
                  [] {
                    openAndUse(1, "fees.txt", kInput);
                    el_write_integer(kAt, el_read_free_integer(kAt, ""), 0);
                    el_use_input(kAt, 5);
                  },
                  &host),
              "");
  }
  EXPECT_EQ(load("stderr.txt"), "12\n");
  EXPECT_THAT(failureOf([] { el_data_is_ended(kAt); }, &host), HasSubstr("can't read standard input"));
}

}  // namespace
}  // namespace elapse::rt

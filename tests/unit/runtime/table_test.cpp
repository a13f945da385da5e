#include "runtime/io/table.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "runtime/io/csv.h"

namespace elapse::rt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The numbers in the column Rate, or the refusal.
std::string rates(std::string_view bytes, const std::vector<std::string>& expected = {}) try {
  const Table table(bytes, "t.csv", expected);
  std::string found;
  for (std::size_t row = 0; row < table.rowCount(); ++row)
    found += testing::PrintToString(table.number(row, table.column("Rate"))) + " ";
  return found;
} catch (const TableError& error) {
  return error.what();
}

TEST(Table, ReadsEveryWayOfSavingOneSheet) {
  for (const char* bytes :
       {"Name,Rate\na,0.5\nb,1250\n", "\xEF\xBB\xBFName,Rate\r\na,0.5\r\nb,1250",
        "Name;Rate\na;0,5\nb;1.250\n", "Name\tRate\na\t0,5\nb\t1 250,0\n",
        "sep=|\nName|Rate\na|.5\nb|1'250\n", " NAME , rate \n\na, 0.5\n,\nb,\"1,250\"\n",
        "Rates, 2031\nName;Rate\na;0,5\nb;1250\n", "Rates,,,\n,,,\n,Name,Rate,\n,a,0.5,\n,b,1.25E3,\n",
        ",Name,Rate\n0,\"a\n\"\"x\"\"\",0.5\n1,b,+1250\n", "Rate\n0,5\n1250\n"}) {
    EXPECT_EQ(rates(bytes), "0.5 1250 ") << bytes;
    EXPECT_EQ(rates(bytes, {"Rate"}), "0.5 1250 ") << bytes;
  }
}

TEST(Table, ExpectedNamesFindTheHeaderUnderAnyTitle) {
  EXPECT_EQ(rates("Plan\nRate\n2\n", {"Rate"}), "2 ");
  EXPECT_EQ(rates("Made,today\nName,Rate\na,2\n", {"Rate"}), "2 ");
}

TEST(Table, TheDelimiterOrOtherCellsSettleThreeDecimals) {
  EXPECT_EQ(rates("Name,Rate\na,1.125\n"), "1.125 ");
  EXPECT_EQ(rates("Name;Rate\na;1,125\n"), "1.125 ");
  EXPECT_EQ(rates("Name;Rate\na;1.125\nb;0.5\n"), "1.125 0.5 ");
  EXPECT_THAT(rates("Name;Rate\na;1.125\n"),
              HasSubstr("row 2: `Rate` is \"1.125\", which could mean 1.125 or 1125"));
  EXPECT_THAT(rates("Name,Rate\na,\"1,125\"\n"), HasSubstr("could mean 1125 or 1.125"));
}

TEST(Table, OneStrayByteDoesNotGarbleUtf8) {
  EXPECT_EQ(Table("Name\nZo\xEB Bj\xC3\xB8rn\xC3\xA5s\n", "t.csv", {}).text(0, 0),
            "Zo\u00EB Bj\u00F8rn\u00E5s");
}

TEST(Table, TakesARowWithoutItsLastEmptyCells) {
  EXPECT_EQ(Table("task,duration,after\nA,3\nB,2,A\n", "t.csv", {}).text(0, 2), "");
  EXPECT_EQ(Table("task,duration,after\nB,2,A\nA,3", "t.csv", {}).text(1, 1), "3");
  EXPECT_THAT(rates("Name,Rate,Note\na,1,\nb,2"), HasSubstr("row 3: it has only 2 of the 3 cells"));
}

TEST(Table, NamesTheRowAndTheCause) {
  EXPECT_THAT(rates("Name,Rate\na,1\n\nb,0,5\n"),
              HasSubstr("t.csv, row 4: cell 3 holds \"5\", but has no heading"));
  EXPECT_THAT(rates("Name,Rate\na,1\nb\n"), HasSubstr("row 3: it has only 1 of the 2 cells"));
  EXPECT_THAT(rates("Name,Rate\na,\n"), HasSubstr("row 2: `Rate` needs a number, but the cell is empty"));
  EXPECT_THAT(rates("Name,Rate\na,5%\n"), HasSubstr("holds \"5%\""));
  EXPECT_THAT(rates("Name,Rate\n\"a,1\nb,2\n"), HasSubstr("row 2: a quote is never closed"));
  EXPECT_THAT(rates("Name,Rate\n\"a\"b,1\n"), HasSubstr("row 2: a cell goes on after its closing quote"));
  EXPECT_THAT(rates("Rate,rate\n1,2\n"), HasSubstr("row 1: two columns are named"));
  EXPECT_THAT(rates("Name,Rates\na,1\n"), HasSubstr("the nearest is \"Rates\""));
  EXPECT_THAT(rates("\n,,\n"), HasSubstr("is empty"));
  EXPECT_THAT(rates("PK\3\4"), HasSubstr("save the sheet as CSV"));
}

TEST(CsvCell, KeepsTextFromBeingAFormulaAndReadsBack) {
  EXPECT_EQ(csvCell("=A1"), "'=A1");
  EXPECT_EQ(csvCell("\t@x"), "\"'\t@x\"");
  EXPECT_EQ(csvCell("-2.5"), "-2.5");
  for (const char* text : {"", "a", " a ", "'a", "-a", "a,\"b\"\n", "\r=1", "+1"}) {
    const std::string line = csvCell(text) + ",end";
    std::string_view rest = line;
    const std::vector<std::string> cells = takeCsvRecord(rest, ',').cells;
    EXPECT_THAT(cells, ElementsAre(testing::ResultOf(withoutFormulaGuard, text), "end"));
  }
}

}  // namespace
}  // namespace elapse::rt

#include "runtime/text/message.h"
#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

constexpr std::int64_t kOrder = kElFirstModelClass;

ElNotice* noticeOf(ElRef reference) {
  return reinterpret_cast<ElNotice*>(el_shared.heap + static_cast<std::uint32_t>(reference));
}

ElRef createOrder(ElAt at) {
  const ElRef order = el_object_new(at, kOrder);
  el_notice_init(noticeOf(order));
  return order;
}

void destroyOrder(ElAt at, ElRef order) {
  el_notice_retire(at, noticeOf(order));
  el_object_free(order);
}

// The event reads a size, if its record has one, and writes "time:size".
EL_STEP bool startOrder(ElNotice* notice) {
  destroyOrder(kAt, notice->self);
  const std::int64_t size =
      el_current_is_external() && el_next_field_mode(kAt) == 1 ? el_read_free_integer(kAt, "Size") : 0;
  say(joinParts(el_shared.time, ":", size, " "));
  return true;
}

class ExternalEvent : public LibraryTest {
 protected:
  ExternalEvent() {
    classes_[kOrder] = {"Order",      sizeof(ElNotice), kElEventClass, 1,       createOrder,
                        destroyOrder, startOrder,       nullptr,       nullptr, 1};
    program_.classes = classes_.data();
    program_.classCount = classes_.size();
  }

  static void simulate() {
    el_external_unit(kAt, 1);
    el_start_simulation(kAt);
  }

  std::string timeline(std::string_view records, const Code& code = simulate) {
    save("SIMU01", records);
    return outputOf(code);
  }

  std::string failureWith(std::string_view records) {
    save("SIMU01", records);
    return failureOf([] {
      el_use_output(kAt, 2);
      simulate();
    });
  }

 private:
  std::array<ElClass, kOrder + 1> classes_{};
};

TEST_F(ExternalEvent, TakesAllThreeFormsOfTime) {
  EXPECT_EQ(timeline("order 0.5 1 *\nORDER 2 6 0 2 *\nOrder 3/1/2000 1 30 3 *\norder 70 *",
                     [] {
                       el_origin(kAt, 1, 1, 2000);
                       simulate();
                     }),
            "0.5:1 2.25:2 60.0625:3 70:0 \n");
}

TEST_F(ExternalEvent, UnreadDataIsSkipped) {
  EXPECT_EQ(timeline("order 1.0 5 6\n more words * order 2.0 7* order 2.0*"), "1:5 2:7 2:0 \n");
}

TEST_F(ExternalEvent, AMissingMarkLosesNoRecord) {
  EXPECT_EQ(timeline("order 1.0 5\norder 2.0 6 *"), "1:5 2:6 \n");
}

TEST_F(ExternalEvent, TheMarkCanBeChanged) {
  EXPECT_EQ(timeline("order 1.0 5 * ; order 2.0 6 ;",
                     [] {
                       set(IoVariable::Mark, ';');
                       simulate();
                     }),
            "1:5 2:6 \n");
}

TEST_F(ExternalEvent, UnitsAndInternalNoticesInterleave) {
  save("SIMU02", "order 2.0 20 *");
  EXPECT_EQ(timeline("order 1.0 10 * order 3.0 30 *",
                     [] {
                       el_external_unit(kAt, 1);
                       el_external_unit(kAt, 2);
                       el_schedule_at(kAt, createOrder(kAt), 2.5, "Order");
                       el_simulate_until(kAt, 1.5);
                       EXPECT_EQ(el_input_unit(), 5);
                       el_start_simulation(kAt);
                     }),
            "1:10 2:20 2.5:0 3:30 \n");
}

TEST_F(ExternalEvent, CancellingOneMovesOnToTheNext) {
  EXPECT_EQ(timeline("order 1.0 10 * order 3.0 30 *",
                     [] {
                       el_external_unit(kAt, 1);
                       el_simulate_until(kAt, 0.5);
                       el_cancel(kAt, el_pending_first(kAt, 1), "Order");
                       el_start_simulation(kAt);
                     }),
            "3:30 \n");
}

TEST_F(ExternalEvent, StandardInputIsTheDefault) {
  save("stdin.txt", "42\norder 1.5 7 *\n");
  const Redirection input(STDIN_FILENO, open("stdin.txt", O_RDONLY));
  EXPECT_EQ(outputOf([] {
              EXPECT_EQ(el_read_free_integer(kAt, "Presses"), 42);
              el_start_simulation(kAt);
            }),
            "1.5:7 \n");
}

TEST_F(ExternalEvent, BadRecordsAreExplained) {
  EXPECT_THAT(failureWith("order 1.0 *\noder 2.0 *"),
              AllOf(HasSubstr("SIMU01, line 2"), HasSubstr("did you mean `Order`?")));
  EXPECT_THAT(failureWith("order 2.0 *\norder 1.0 *"),
              AllOf(HasSubstr("line 2"), HasSubstr("order of time")));
  EXPECT_THAT(failureWith("order soon *"), HasSubstr("expected a time for `Order`, but found \"soon\""));
  EXPECT_THAT(failureWith("order 5 100 *"), AllOf(HasSubstr("the hour"), HasSubstr("decimal point")));
  EXPECT_THAT(failureWith("order 2/30/99 0 0 *"), HasSubstr("month/day/year"));
  EXPECT_THAT(failureWith("order 2/3/99 0 0 *"), HasSubstr("origin.r"));
  EXPECT_THAT(failureWith("order"), HasSubstr("end of the data"));
}

}  // namespace
}  // namespace elapse::rt

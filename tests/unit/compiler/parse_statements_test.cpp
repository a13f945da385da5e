#include "compiler/syntax/parser.h"
#include "tests/unit/compiler/parse_fixture.h"

namespace elapse {
namespace {

TEST_F(ParseTest, NamesAndNumbers) {
  EXPECT_EQ(expression("2nd.try. + .busy + cost.. + Cost$ + größe"),
            "((((2nd.try + .busy) + cost) + Cost$) + größe)");
  EXPECT_EQ(expression("F(12, 1.5, .5, 3., 2.5e-3, 1E6)"), "F(12, 1.5, .5, 3., 2.5e-3, 1E6)");
  EXPECT_EQ(expression("Port:Boat'speed(B)(1, *)"), "Port:Boat'speed(B)(1, *)");
  EXPECT_EQ(expression(R"(F('Tick', 'Port:Boat'Sail', "a""b"))"), R"(F('Tick', 'Port:Boat'Sail', "a""b"))");
  EXPECT_EQ(expression(R"(1 '' comment '' + 2 . ; '' "more)"), "(1 + 2)");
}

TEST_F(ParseTest, PastedCharactersWork) {
  EXPECT_EQ(expression("“a” + 1 – 2 ≤ 3 ’’ comment"), R"(((("a" + 1) - 2) <= 3))");
}

TEST_F(ParseTest, Arithmetic) {
  EXPECT_EQ(expression("1 - 2 - 3 * 4 / 5"), "((1 - 2) - ((3 * 4) / 5))");
  EXPECT_EQ(expression("-A ** 2 ** 3"), "(-((A ** 2) ** 3))");
  EXPECT_EQ(expression("A * -B + 2 ** -1"), "((A * (-B)) + (2 ** (-1)))");
  EXPECT_EQ(expression("+(A + B) * cost (K)"), "((A + B) * cost(K))");
}

TEST_F(ParseTest, Relations) {
  EXPECT_EQ(expression("0 < I <= 9 ¬= 2"), "(0 < I <= 9 <> 2)");
  EXPECT_EQ(expression("A eq B ne C ls D lt E gr F gt G le H ge I equals J"),
            "(A = B <> C < D < E > F > G <= H >= I = J)");
  EXPECT_EQ(expression("A is equal to B not equal to C is less than D greater than E"),
            "(A = B <> C < D > E)");
  EXPECT_EQ(expression("A is not greater than B no less than C"), "(A <= B >= C)");
}

TEST_F(ParseTest, Tests) {
  EXPECT_EQ(expression("A is zero or A is not positive and A is negative"),
            "((A = 0) or ((not (A > 0)) and (A < 0)))");
  EXPECT_EQ(expression("the Q is not empty and this Job is in the Q(1)"),
            "((not (Q is empty)) and (Job is in Q(1)))");
  EXPECT_EQ(expression("S is not a Port:Ship reference"), "(not (S is a Port:Ship reference))");
  EXPECT_EQ(expression("data is not ended or card is new or mode is alpha"),
            "(((not data is ended) or card is new) or mode is alpha)");
  EXPECT_EQ(expression("event is internal and process is external"),
            "((not event is external) and event is external)");
  EXPECT_EQ(expression("not I = 0 and J > 0 is false"), "((not (I = 0)) and (not (J > 0)))");
  EXPECT_EQ(expression("not (A or B) is true"), "(not ((A or B) is true))");
}

TEST_F(ParseTest, OperatorWordsAreNamesToo) {
  EXPECT_EQ(expression("not + 1"), "(not + 1)");
  EXPECT_EQ(expression("not - 1"), "(not - 1)");
  EXPECT_EQ(expression("not -1 < or"), "(not ((-1) < or))");
  EXPECT_EQ(expression("is is not in in"), "(not (is is in in))");
  EXPECT_EQ(expression("the + a * data - mode"), "((the + (a * data)) - mode)");
}

TEST_F(ParseTest, Assignments) {
  EXPECT_EQ(statements("let A = 1  B(2) = A > 0  add 1 to A  subtract 2 from A  store A in B  erase S, T"),
            "A = 1; B(2) = (A > 0); A += 1; A -= 2; B := A; erase([S, T])");
  EXPECT_EQ(statements("if = 1  end = 2  loop(3) = end  let let = if"),
            "if = 1; end = 2; loop(3) = end; let = if");
  EXPECT_EQ(statements("X = Y  eq = 1  or = 2  is = 3"), "X = Y; eq = 1; or = 2; is = 3");
  EXPECT_EQ(statements("add file to to  add to to add"), "to += file; add += to");
}

TEST_F(ParseTest, ATestMayStartWithAParenthesis) {
  EXPECT_EQ(statements("if (A + 1) = B  stop  always  while(A) = 1  stop"),
            "if ((A + 1) = B) {stop}; while((A = 1)) {stop}");
  EXPECT_EQ(statements("define if as a 1-dim array  if(1) = 2"), "define([if], _^1); if(1) = 2");
}

TEST_F(ParseTest, TheRestDecidesWhereAStatementEnds) {
  EXPECT_EQ(statements("create A  B = 1"), "create(A); B = 1");
  EXPECT_EQ(statements("create a B  C = 1"), "create(B); C = 1");
  EXPECT_EQ(statements("create A  add 1 to B"), "create(A); B += 1");
  EXPECT_EQ(statements("create A  read X"), "create(A); read([X])");
  EXPECT_EQ(statements("create a called X"), "create(a, X)");
  EXPECT_EQ(statements("return  with = 1  suspend  process = 2  stop  simulation = 3"),
            "return; with = 1; suspend; process = 2; stop; simulation = 3");
  EXPECT_EQ(statements("for I = 1 to N  by = 2"), "up(I, 1, N) {by = 2}");
}

TEST_F(ParseTest, LineEndsDecideWhereBothParse) {
  EXPECT_EQ(statements("create A\nstop"), "create(A); stop");
  EXPECT_EQ(statements("create a stop"), "create(stop)");
  EXPECT_EQ(statements("create a\nShip\nstop"), "create(Ship); stop");
  EXPECT_EQ(statements("X = not\nY = 1"), "X = not; Y = 1");
  EXPECT_EQ(statements("if A = 1 or\nB = 2  stop  always"), "if ((A = 1) or (B = 2)) {stop}");
}

TEST_F(ParseTest, Calls) {
  EXPECT_EQ(statements("call F  perform G(1, 2) yielding A and B  now H giving 1, and X > 2"),
            "call(F); call(G(1, 2), [], [A, B]); call(H, [1, (X > 2)])");
  EXPECT_EQ(statements("return  return with A and B  return (1)"), "return; return((A and B)); return(1)");
  EXPECT_EQ(statements("enter with V  move to V  move from V + 1"), "enter(V); to(V); from((V + 1))");
}

TEST_F(ParseTest, LabelsAndJumps) {
  EXPECT_EQ(statements("'again' 'L(2)''10' go to again  go 'L(2)'  go to L(I)  go to 10"),
            "label(again); label(L, 2); label(10); go([again]); go([L], 2); go([L], I); go([10])");
  EXPECT_EQ(statements("go to A or 'B' or C per I + 1"), "per([A, B, C], (I + 1))");
  EXPECT_EQ(statements("here  jump back  jump ahead  leave  cycle"), "here; back; ahead; leave; cycle");
}

TEST_F(ParseTest, Ifs) {
  EXPECT_EQ(statements("if A, X = 1 else if B X = 2 endif regardless"), "if A {X = 1} else {if B {X = 2}}");
  EXPECT_EQ(statements("if A  X = 1 then if B  X = 2 else X = 3 always  stop"),
            "if A {X = 1; if B {X = 2} else {X = 3}}; stop");
}

TEST_F(ParseTest, OtherwiseAfterATransferNeedsNoCloser) {
  EXPECT_EQ(statements("if A return otherwise X = 1"), "if A {return}; X = 1");
  EXPECT_EQ(statements("if A return otherwise X = 1 always"), "if A {return} else {X = 1}");
  EXPECT_EQ(statements("if A  if B stop else X = 1 always  Y = 2"), "if A {if B {stop}; X = 1}; Y = 2");
  EXPECT_EQ(statements("if A  if B stop else X = 1 always  return otherwise Y = 2"),
            "if A {if B {stop} else {X = 1}; return}; Y = 2");
  EXPECT_EQ(statements("if A  while B do if C leave otherwise X = 1 loop always"),
            "if A {while(B) do {if C {leave}; X = 1}}");
  EXPECT_EQ(statements("if A then if B return otherwise X = 1"), "if A {if B {return}}; X = 1");
  EXPECT_EQ(statements("if A X = 1 otherwise X = 2"), "unclosed-block@1");
  EXPECT_EQ(statements("if A while B return otherwise X = 2"), "unclosed-block@1");
}

TEST_F(ParseTest, TheLayoutSaysWhichOtherwiseHasTheCloser) {
  EXPECT_EQ(statements("\nif A\n if B return\n else X = 1\n always\n if C return\n otherwise\nalways"),
            "if A {if B {return} else {X = 1}; if C {return}}");
}

TEST_F(ParseTest, Select) {
  EXPECT_EQ(statements(R"(select case K case 1, 3 to 5 and -1 X = 1 case "a" default stop endselect)"),
            R"(select(K, [[1, 3..5, (-1)] {X = 1}, ["a"] {}], {stop}))");
}

TEST_F(ParseTest, Loops) {
  EXPECT_EQ(statements("for I = 1 to N by 2, for J back from N to 1, with I > J, unless K, stop"),
            "up(I, 1, N, 2) down(J, N, 1) with((I > J)) unless(K) {stop}");
  EXPECT_EQ(statements(
                "for each Ship called S\nwhile A\nuntil B when C except when D do the following stop repeat"),
            "entities(Ship, S) while(A) until(B) with(C) unless(D) do {stop}");
  EXPECT_EQ(statements("for every S after T of the Q(1) in reverse order stop  for all S from T on Q stop"),
            "reversed(S, Q(1), T, after) {stop}; members(S, Q, T) {stop}");
  EXPECT_EQ(statements("while A do this X = 1 also while B do X = 2 loop stop"),
            "while(A) do {X = 1; while(B) do {X = 2}}; stop");
  EXPECT_EQ(statements("while A if B stop always"), "while(A) {if B {stop}}");
}

TEST_F(ParseTest, FindAndCompute) {
  EXPECT_EQ(statements("for I = 1 to 2 find the first case if none X = 1 else X = 2 always"),
            "up(I, 1, 2) {find} found {X = 2} none {X = 1}");
  EXPECT_EQ(statements("while A find J = the first I, K = 2, if found return otherwise stop"),
            "while(A) {find([J = I, K = 2])} found {return} none {}; stop");
  EXPECT_EQ(statements("while A stop  if found stop always"), "while(A) {stop}; if found {stop}");
  EXPECT_EQ(statements("compute M as the avg, T = max(I) and S as std.dev of X(I)"),
            "compute([mean(M), maximum(T, I), std(S)], X(I))");
}

TEST_F(ParseTest, EntitiesSetsAndArrays) {
  EXPECT_EQ(statements("create a Ship called S(1)  create a(1)  destroy the Ship called S  destroy this Job"),
            "create(Ship, S(1)); create(a(1)); destroy(Ship, S); destroy(Job)");
  EXPECT_EQ(statements("create every Dock(2) and Crane  destroy each Dock"),
            "createAll([Dock(2), Crane]); destroyAll([Dock])");
  EXPECT_EQ(statements("file this S in the Q  file S last in Q  file first before last in Q(1)"),
            "file(S, Q); file(S, Q, last); file(first, Q(1), before, last)");
  EXPECT_EQ(statements("remove the first S from the Q  remove the above S from Q  remove first from Q"),
            "remove(S, Q, first); remove(S, Q); remove(first, Q)");
  EXPECT_EQ(statements("reserve A(*), B as 3, and C(*,*) as -2 to 5 by *  release A, C(1,*)"),
            "reserve([A(*), B] as [3], [C(*, *)] as [(-2)..5, *]); release([A, C(1, *)])");
  EXPECT_EQ(statements("reset the totals of A, B  reset shift and day totals of A"),
            "reset([], [A, B]); reset([shift, day], [A])");
}

TEST_F(ParseTest, Simulation) {
  EXPECT_EQ(statements("schedule a Trip(Car) given 200, 50 in 2 hours with priority 1"),
            "schedule(Trip(Car), in(2, hours), [200, 50], _, 1)");
  EXPECT_EQ(statements("activate an Order called O next  reactivate the Ship at T  cause this E after 1 day"),
            "schedule(Order, now, [], O); reschedule(Ship, at(T)); reschedule(E, in(1))");
  EXPECT_EQ(statements("schedule a call of F given 1 now  schedule a call now"),
            "scheduleCall(F, now, [1]); schedule(call, now)");
  EXPECT_EQ(statements("cancel the above E called N  interrupt the P  resume P  abort process.v"),
            "cancel(E, N); interrupt(P); resume(P); abort(process.v)");
  EXPECT_EQ(statements("wait 3 - T units  work 1 minute  wait days days  wait for forks"),
            "wait((3 - T)); work(1, minutes); wait(days); join");
  EXPECT_EQ(statements(R"(wait until A or B described as "a"  suspend process described as T)"),
            R"(waitUntil((A or B), "a"); suspend(T))");
  EXPECT_EQ(statements("start simulation  simulate until 5  stop simulation"), "start; simulate(5); halt");
  EXPECT_EQ(statements("request 1 unit of Crane(1), with priority 2  relinquish N Crane"),
            "request(1, Crane(1), 2); relinquish(N, Crane)");
  EXPECT_EQ(statements("fork stop endfork  protect X = 1 finally X = 2 endprotect"),
            "fork {stop}; protect {X = 1} finally {X = 2}");
  EXPECT_EQ(statements("let F be a double function given S as a Ship reference and N as an integer return "
                       "with N endfunction"),
            "closure(F, double, [S: Ship reference, N: integer], {return(N)})");
  EXPECT_EQ(statements(R"(fail "dry"  report A  report B as "b")"),
            R"(fail("dry"); report(A); report(B, "b"))");
}

TEST_F(ParseTest, ReadAndWrite) {
  EXPECT_EQ(statements("read A, B(1) using unit 2  read as /  read A as double binary using tape 3"),
            "read([A, B(1)], _, 2); read([], [/]); read([A], binary, 3)");
  EXPECT_EQ(statements("write A, B as 2 i W + 1, d(8,2), e(9,1), t *, t 4, a 1, c 8"),
            "write([A, B], [2i((W + 1)), d(8, 2), e(9, 1), t(*), t(4), a(1), c(8)])");
  EXPECT_EQ(statements(R"(write as b 3, s 2, "x", //, *, + using the buffer)"),
            R"(write([], [b(3), s(2), copy("x"), 2/, *, +], 99))");
  EXPECT_EQ(statements("write as as (5) i 3"), "write([as], [i(3)], _, 5)");
}

TEST_F(ParseTest, Pictures) {
  EXPECT_EQ(statements("print 3 lines with A, thus thus '' comment\n  end ''*\n\n\"**  \nstop"),
            "print([A, thus], <  end ''*\n\n\"**>); stop");
  EXPECT_EQ(statements("if A print 1 line like this always\n*\nstop"), "if A {print([], <*>)}; stop");
  EXPECT_EQ(statements("define Two to mean 2\nprint Two lines as follows\na\nb"), "print([], <a\nb>)");
}

TEST_F(ParseTest, UnitsAndPages) {
  EXPECT_EQ(
      statements(R"(open unit 1 for output, file name is "f", recordsize is 9, binary, noerror, append)"),
      R"(open(1, output, "f", 9, binary, noerror, append))");
  EXPECT_EQ(
      statements("open 1 input\nname = \"n\"  use 1 for input  close unit 1  rewind 1  trace  trace using 6"),
      R"(open(1); name = "n"; use(1); close(1); rewind(1); trace; trace(6))");
  EXPECT_EQ(statements("skip 2 output lines  skip 1 card  skip N fields using 2"),
            "lines(2); records(1); fields(N, 2)");
  EXPECT_EQ(statements("start new page  start new line  start new record  start new output record"),
            "page; lines; records; lines");
  EXPECT_EQ(statements("list A + 1, attributes of Ship called S, attributes of each Ship in Q"),
            "list([(A + 1), attributes(Ship, S), each(Ship, _, Q)])");
  EXPECT_EQ(statements("begin report on a new page begin heading stop end X = 1 end stop"),
            "paged {heading {stop}; X = 1}; stop");
}

TEST_F(ParseTest, OneMessageForEachMistake) {
  EXPECT_EQ(statements("and (X)"), "unknown-statement@1");
  EXPECT_EQ(statements("\nif A > > 1\n X = 1\nalways\nwrte X\nY = (1\nstop"),
            "unexpected-word@2 unknown-statement@5 unfinished-statement@6");
  EXPECT_EQ(statements("\nwhlie A do\n X = 1\nloop"), "unknown-statement@2");
  EXPECT_EQ(statements("\nif A\n X = 1\nalwys\nstop"), "unknown-statement@4");
  EXPECT_EQ(statements("\nfor I = 1 too 3 do X = 1 loop"), "unexpected-word@2");
  EXPECT_EQ(statements("\nwrite A,\n  B + ,\n  C as i 3, /\nstop"), "unexpected-word@3");
  EXPECT_EQ(statements("\nif A\n X = 1\nend if\nstop"), "wrong-closer@4");
}

TEST_F(ParseTest, TheLayoutSaysWhichBlockIsUnclosed) {
  EXPECT_EQ(statements("\nif A\n if B\n  X = 1\n X = 2\nalways"), "unclosed-block@3");
  EXPECT_EQ(statements("\nif A\n if B\n  X = 1\n always"), "unclosed-block@2");
  EXPECT_EQ(statements("\nwhile A do\n if B\n  X = 1\nloop"), "unclosed-block@3");
  EXPECT_EQ(statements("\nif A\n while B do\n  X = 1\n  always\n loop\nalways"), "stray-marker@5");
  EXPECT_EQ(statements("\nif A\n while B do\nalways\n loop"), "unclosed-block@3");
}

}  // namespace
}  // namespace elapse

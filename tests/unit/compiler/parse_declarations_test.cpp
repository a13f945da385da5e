#include "compiler/syntax/parser.h"
#include "tests/unit/compiler/parse_fixture.h"

namespace elapse {
namespace {

TEST_F(ParseTest, Variables) {
  EXPECT_EQ(declarations("define A, B and C as a 2-dimensional, saved Port:Ship reference array"),
            "define([A, B, C], Port:Ship reference^2, saved)");
  EXPECT_EQ(declarations("define as as a variable  define X as a integer2 dummy variable"),
            "define([as]); dummy([X], integer2)");
  EXPECT_EQ(declarations("define X as a real, stream 3 variable monitored on the left and right"),
            "define([X], real, _, left, right, 3)");
  EXPECT_EQ(declarations("define P as a control process reference variable"),
            "define([P], process reference)");
  EXPECT_EQ(declarations("define N as an integer parameter with default -2"),
            "parameter([N], integer, (-2))");
  EXPECT_EQ(declarations("define F as a double subprogram variable given 1 text argument"),
            "subprogram([F], double, [text]->_)");
  EXPECT_EQ(declarations(R"(define A = 1, B and C = "c" as constants)"), R"(constants([A(1), B, C("c")]))");
  EXPECT_EQ(
      declarations("normally, mode is undefined, dim = 1 and type is saved  normally generator is modern"),
      "normally(undefined^1, saved); normally(_, _, modern)");
}

TEST_F(ParseTest, Routines) {
  EXPECT_EQ(declarations("define F as a text function given a 1-dimensional text argument and 2 real values"),
            "function([F], text, [text^1, real, real]->_)");
  EXPECT_EQ(declarations("define R as a routine with 0 arguments yielding 1 value  define S as a routine"),
            "routine([R], _, []->[_]); routine([S])");
  EXPECT_EQ(declarations("define A, B as process methods yielding a double argument"),
            "process method([A, B], _, _->[double])");
  EXPECT_EQ(declarations(R"(define H as a double foreign function named "hypot" in "libm")"),
            "foreign function([H], double, _, hypot, libm)");
}

TEST_F(ParseTest, Sets) {
  EXPECT_EQ(declarations("define Q as a LIFO set  define R as a 1-dim set"), "lifo([Q]); set([R], [], 1)");
  EXPECT_EQ(declarations("define Q as a set ranked by low A, then by high B then by C without f, l "
                         "attributes and without ff routines"),
            "set([Q], [low A, high B, high C])");
}

TEST_F(ParseTest, Entities) {
  EXPECT_EQ(declarations("temporary entities permanent entities include A event notices\n include B, C "
                         "processes are D resources"),
            "temporary; permanent([A]); events([B, C]); processes([D]); resources");
  EXPECT_EQ(declarations("every Job has a size a station and may belong to a Q and some R, owns the S"),
            "every Job [size, station, in Q, in R, owns S]");
  EXPECT_EQ(
      declarations(
          "every Row, Col has a cost function, a A random step variable and a B random linear variable"),
      "every Row, Col [function cost, step A, linear B]");
  EXPECT_EQ(declarations("every Job has a A(1/2) in word 2, (a B(1-8), a C(*/4)) and a D"),
            "every Job [A, B, C, D]");
  EXPECT_EQ(declarations("every Job has a size\nthe system has a clock"), "every Job [size]; system [clock]");
  EXPECT_EQ(declarations("external events are A  exogenous processes are B  external event unit is 5"),
            "external([A]); externalProcesses([B]); external([], [5])");
  EXPECT_EQ(declarations("priority order is A, B  break A ties by high X then by low Y"),
            "order([A, B]); ties(A, [high X, low Y])");
}

TEST_F(ParseTest, Classes) {
  EXPECT_EQ(declarations("begin class F every F is a A and a P:B, has a M method, a R process method, and "
                         "overrides the L the class owns a A'Q end"),
            "begin(F); every F [is A, is P:B, method M, process R, overrides L]; class [owns A'Q]; end");
  EXPECT_EQ(declarations("every Span has a begin, an end and a main\ndefine end as a variable"),
            "every Span [begin, end, main]; define([end])");
}

TEST_F(ParseTest, HooksAndStatistics) {
  EXPECT_EQ(declarations("after creating a Ship, call Launch  before filing and removing from any Q call C"),
            "after([create], Ship, Launch); before([file, remove], Q, C)");
  EXPECT_EQ(declarations(
                "before activating, canceling, interrupting a P call C  after changing the Ship'Load call C"),
            "before([schedule, cancel, interrupt], P, C); after([change], Ship'Load, C)");
  EXPECT_EQ(
      declarations("tally N as the number and M = the daily mean, H(0 to 9 by W) as the histogram of X"),
      "tally([number(N), mean(M, daily), histogram(H, _, 0, 9, W)], X)");
  EXPECT_EQ(declarations("accumulate S as ssq, V as the var of n.Q"),
            "accumulate([ssq(S), variance(V)], n.Q)");
}

TEST_F(ParseTest, Headings) {
  EXPECT_EQ(program("routine for F(A, B) yielding C end subroutine G the A and B end routine to\nX = 1 end"),
            "routine(F, [A, B], [C]) {}; routine(G, [A, B]) {}; routine(to) {X = 1}");
  EXPECT_EQ(program("left function F end right routine F end function F given A end"),
            "left(F) {}; right(F) {}; function(F, [A]) {}");
  EXPECT_EQ(program("upon E giving A saving the event notice end process P end"),
            "event(E, [A], [], saving) {}; process(P) {}");
  EXPECT_EQ(program("methods for the Ship class method M end process method Ship'Sail(D) end initialize end"),
            "methods(Ship); method(M) {}; processMethod(Ship'Sail, [D]) {}; initialize {}");
}

TEST_F(ParseTest, MainNeedsNoHeading) {
  EXPECT_EQ(program("process = 1\nend\nroutine R end"), "main {process = 1}; routine(R) {}");
  EXPECT_EQ(program("main end\nX = 1\nend"), "outside-routine@2");
}

TEST_F(ParseTest, AMissingEndCostsOneMessage) {
  EXPECT_EQ(program("routine A\n X = 1\nroutine B\nend"), "unclosed-routine@1");
  EXPECT_EQ(program("preamble\n define X as a variable\nmain\nend"), "unclosed-preamble@1");
  EXPECT_EQ(program("preamble\n begin class A\nend\nmain\nend"), "unclosed-class@2");
  EXPECT_EQ(program("rotine A\n X = 1\nend\nmain\nend"), "unknown-statement@1");
}

TEST_F(ParseTest, Substitution) {
  EXPECT_EQ(program("preamble\ndefine Idle to mean Zero + 1 '' comment\ndefine zero to mean 0\nend\nmain X = "
                    "IDLE + \"idle\" end"),
            R"(main {X = ((0 + 1) + "idle")})");
  EXPECT_EQ(program("main\ndefine & to mean and\ndefine please to mean\nplease X = A & B\nend\nroutine R "
                    "please = 1 end"),
            "main {X = (A and B)}; routine(R) {please = 1}");
  EXPECT_EQ(program("main\ndefine N to mean 1\nX = N\ndefine N to mean 2\nsuppress substitution X = N\nX = "
                    "N\nresume substitution\nX = N end"),
            "main {X = 1; X = 2; X = N; X = 2}");
  EXPECT_EQ(
      program("main\nsubstitute these 4 lines for Show\nprint 1 line thus\nShow\n\nX = 1\nShow stop end"),
      "main {print([], <Show>); X = 1; stop}");
  EXPECT_EQ(program("main\ndefine A to mean B\ndefine B to mean A\nX = A + A end"),
            "circular-substitution@4");
}

TEST_F(ParseTest, CardNumbersAreIgnored) {
  EXPECT_EQ(
      program("preamble            0010\nlast column is 20   0020\nend                 0030\nmain            "
              "    0040\nprint 1 line thus   0050\n*                   0060\nend                 0070"),
      "main {print([], <*>)}");
}

}  // namespace
}  // namespace elapse

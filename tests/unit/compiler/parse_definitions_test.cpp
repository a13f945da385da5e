#include "compiler/syntax/parser.h"
#include "tests/unit/compiler/parse_fixture.h"

namespace elapse {
namespace {

TEST_F(ParseTest, Templates) {
  EXPECT_EQ(program("statement s #A definition expand X = #A + #(F(1)) ##B ##(C) ###A endexpand end"),
            "statement `s #A` {expand(<X =>#A<+>@F(1)<#B #(C) #>#A)}");
  EXPECT_EQ(program("macro m definition expand once for K in the preamble a endexpand expand as routines "
                    "expand b endexpand endexpand end"),
            "macro `m` {expandPreamble(<a>, K); expandRoutines(<expand b endexpand>)}");
  EXPECT_EQ(
      program(R"(declaration d definition diagnose warning "w" at A  expand = 1  expand = 2 endexpand end)"),
      R"(declaration `d` {warning("w", A); expand = 1; expand(<= 2>)})");
  EXPECT_EQ(program("statement p definition expand print 1 line thus\nendexpand #A\nendexpand end"),
            "statement `p` {expand(<print 1 line thus\nendexpand #A\n>)}");
}

TEST_F(ParseTest, SlotsOfEachKind) {
  define("statement put #E if #C:condition into #V:variable of #N:name at #K:number as #T:text like #M:mode");
  EXPECT_EQ(statements(R"(put A + 1 if A or B into C(1) of P:S'x at -2.5 as "t" like 1-dim text)"),
            R"(put!(E<A + 1> C<A or B> V<C(1)> N<P:S'x> K<- 2.5> T<"t"> M<1 - dim text>))");
}

TEST_F(ParseTest, ASlotGivesBackWhatThePrototypeNeeds) {
  define("statement assume #A = #B and #C ( #D )");
  EXPECT_EQ(statements("assume X = Y + 1 and F(1) (2)"), "assume!(A<X> B<Y + 1> C<F(1)> D<2>)");
  define("statement show #Value");
  EXPECT_EQ(statements("show A > 1 and B  show A  B = 1"),
            "show!(Value<A > 1 and B>); show!(Value<A>); B = 1");
}

TEST_F(ParseTest, OptionalAndRepeatedParts) {
  define("statement log { #V [ as #W ] }, ... [ { twice #X } ... ] [ #Way:{ up | far down } ]");
  EXPECT_EQ(statements("log 1, 2 as 3 FAR Down"), "log!(V<1><2> W<><3> X Way<far down>)");
  EXPECT_EQ(statements("log 1 twice 2 twice 3"), "log!(V<1> W<> X<2><3> Way<>)");
  define("statement turn { left #A | right #A #B }");
  EXPECT_EQ(statements("turn left 1  turn right 2 3"), "turn!(A<1> B<>); turn!(A<2> B<3>)");
}

TEST_F(ParseTest, AnOptionalWordThatStartsAStatementStaysOnTheLine) {
  define("statement idle [ until #C:condition ] [ quietly ]");
  EXPECT_EQ(statements("idle until A\nstop"), "idle!(C<A>); stop");
  EXPECT_EQ(statements("idle\nuntil A stop"), "idle!(C<>); until(A) {stop}");
  EXPECT_EQ(statements("idle\nquietly"), "idle!(C<>)");
  define("statement tick [ #N ]");
  EXPECT_EQ(statements("tick\nX = 1  tick  Y = 2  tick 3  tick\nstop"),
            "tick!(N<>); X = 1; tick!(N<>); Y = 2; tick!(N<3>); tick!(N<>); stop");
}

TEST_F(ParseTest, ASlotLeavesTheNextStatementButAWordTakesItsLine) {
  define("statement route { #Stop:name } ...");
  define("statement seize #R [ otherwise #S:statements endseize ]");
  define("statement stage [ #N:name ] #S:statements endstage");
  EXPECT_EQ(statements("route A\nB\nroute C\nstop"), "route!(Stop<A><B>); route!(Stop<C>); stop");
  EXPECT_EQ(statements("seize A\notherwise stop endseize"), "seize!(R<A> S<stop>)");
  EXPECT_EQ(statements("if B seize A\notherwise stop always"), "if B {seize!(R<A> S<>)} else {stop}");
  EXPECT_EQ(statements("stage\nstop\nendstage"), "stage!(N<> S<stop>)");
}

TEST_F(ParseTest, ADefinitionReservesNoWord) {
  define("statement swap #A:variable with #B:variable");
  EXPECT_EQ(statements("swap = 1  swap(2) = swap  swap swap with with"),
            "swap = 1; swap(2) = swap; swap!(A<swap> B<with>)");
}

TEST_F(ParseTest, TheLongestMatchWins) {
  define("statement wait #T units or until #C:condition");
  define("statement stop #N:name at once");
  define("statement file #X twice");
  EXPECT_EQ(statements("wait 1 units  wait 2 units or until A"), "wait(1); wait!(T<2> C<A>)");
  EXPECT_EQ(statements("stop  stop Pump at once  file A twice  file A in Q"),
            "stop; stop!(N<Pump>); file!(X<A>); file(A, Q)");
}

TEST_F(ParseTest, Ties) {
  define("statement moor #S:Ship");
  define("statement moor #T:Tug");
  define("statement release #X:variable");
  EXPECT_EQ(statements("moor A"), "moor!(S<A>)|(T<A>)");
  EXPECT_EQ(statements("release A"), "ambiguous-with-built-in@1");
  EXPECT_EQ(statements("release A, B"), "release([A, B])");
}

TEST_F(ParseTest, BlocksNest) {
  define("statement try #A:statements [ else #B:statements ] endtry");
  define("statement repeat #Body:statements until #C:condition");
  EXPECT_EQ(statements("try try stop endtry if A stop else X = 1 always else endtry = 1 endtry"),
            "try!(A<try stop endtry if A stop else X = 1 always> B<endtry = 1>)");
  EXPECT_EQ(statements("try create A endtry"), "try!(A<create A> B<>)");
  EXPECT_EQ(statements("repeat for I = 1 to 2 until B do stop loop if A return otherwise X = 1 until X > 0"),
            "repeat!(Body<for I = 1 to 2 until B do stop loop if A return otherwise X = 1> C<X > 0>)");
  EXPECT_EQ(statements("while A do stop repeat  X = 1"), "while(A) do {stop}; X = 1");
  EXPECT_EQ(statements("try print 1 line thus\nendtry\nendtry"), "try!(A<print 1 line thus\nendtry\n> B<>)");
  EXPECT_EQ(statements("while A try stop stop endtry"), "while(A) {try!(A<stop stop> B<>)}");
  EXPECT_EQ(statements("\ntry\n X = 1\nstop"), "unclosed-use@2");
}

TEST_F(ParseTest, Macros) {
  define("macro square ( #X )");
  define("macro twice #X");
  define("macro mean of #N:name");
  EXPECT_EQ(statements("X = square(square(1) + 2) * 3"), "X = (square!(X<square(1) + 2>) * 3)");
  EXPECT_EQ(statements("if twice A + 1 > 3 and mean of B - 1 > 0 stop always"),
            "if ((twice!(X<A + 1>) > 3) and ((mean!(N<B>) - 1) > 0)) {stop}");
  EXPECT_EQ(statements("compute M as the mean of X  define twice as a variable"),
            "compute([mean(M)], X); define([twice])");
  EXPECT_EQ(statements("write twice as i 3  twice = square"), "write([twice], [i(3)]); twice = square");
  EXPECT_EQ(statements("X = twice\nY = 1"), "X = twice; Y = 1");
  EXPECT_EQ(statements("X = square(1, 2)"), "X = square(1, 2)");
  EXPECT_EQ(statements("X = mean of 3"), "prototype-mismatch@1");
}

TEST_F(ParseTest, Declarations) {
  EXPECT_EQ(program("preamble\n declaration station #N:name #D:declarations end definition end\n station A\n "
                    " begin class B end\n  define X as a variable\n end\n define Y as a variable\nend"),
            "declaration `station #N:name #D:declarations end` {}; station!(N<A> D<begin class B end\ndefine "
            "X as a variable>); define([Y])");
  EXPECT_EQ(program("declaration greet #N:name definition end greet A main end"),
            "declaration `greet #N:name` {}; greet!(N<A>); main {}");
}

TEST_F(ParseTest, GroupsAreOperandsOrPlaces) {
  EXPECT_EQ(expansion("X = {A + 1} * {B}  {C(1)} = {D}(2)"), "{X = ((A + 1) * B); C(1) = D(2)}");
  EXPECT_EQ(expansion(R"(write A, {B + 1} as {"x"}, i {W * 2})"),
            R"({write([A, (B + 1)], [copy("x"), i((W * 2))])})");
  EXPECT_EQ(expansion("if {A + 1} = B  return with {A or B}  always"),
            "{if ((A + 1) = B) {return((A or B))}}");
  EXPECT_EQ(expansion("schedule a {Trip(Car)} now  for each {S} in {Q(1)}  create {a}  stop"),
            "{schedule(Trip(Car), now); members(S, Q(1)) {create(a)}; stop}");
}

TEST_F(ParseTest, FaultyPrototypes) {
  EXPECT_EQ(program("statement #A definition end"), "malformed-prototype@1");
  EXPECT_EQ(program("statement s [ a definition end"), "malformed-prototype@1");
  EXPECT_EQ(program("statement s #A #A definition end"), "malformed-prototype@1");
  EXPECT_EQ(program("statement s #A, ... definition end"), "malformed-prototype@1");
  EXPECT_EQ(program("statement s #A + #B definition end"), "malformed-prototype@1");
  EXPECT_EQ(program("statement s #A:statements definition end"), "ambiguous-prototype@1");
  EXPECT_EQ(program("statement s #A:statements [ x ] definition end"), "ambiguous-prototype@1");
  EXPECT_EQ(program("statement s { [ a ] } ... definition end"), "ambiguous-prototype@1");
  EXPECT_EQ(program("statement s { #A | #B } definition end"), "ambiguous-prototype@1");
  EXPECT_EQ(program("statement s [ #A ] [ #B ] definition end"), "ambiguous-prototype@1");
  EXPECT_EQ(program("statement s [ definition end\nmain s 1\nend"), "malformed-prototype@1");
}

}  // namespace
}  // namespace elapse

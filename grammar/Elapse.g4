// The phrases of Elapse. A phrase is a simple statement, a declaration, a heading, or one marker of a block such as
// `if C` or `always`; compiler/syntax finds where each phrase ends and nests the blocks.
//
// Tokens come from compiler/syntax/lexer.cpp, since pictures and `last column` depend on physical lines.
// Every quoted word here except `and` is also a `name`.
grammar Elapse;

options { contextSuperClass = TreeNode; }
@parser::postinclude {#include "compiler/syntax/tree_node.h"}

tokens {
  WORD, INTEGER, REAL, TEXT, QUOTED, PICTURE,
  MACRO,                    // A whole use of a macro.
  GROUP_OPEN, GROUP_CLOSE,  // Around what an expansion inserted.
  NEGATION,                 // `not` before a parenthesis, where it could otherwise be a subscripted name.
  OTHER
}

// ---- Entry points ----

assignmentPhrase  : assignment EOF ;
statementPhrase   : statement EOF ;
declarationPhrase : declaration EOF ;
headingPhrase     : heading EOF ;
expandPhrase      : expandHeading EOF ;
conditionPhrase   : condition EOF ;
modePhrase        : fullMode EOF ;

// ---- Names and lists ----

name
  : ~( 'and' | INTEGER | REAL | TEXT | QUOTED | PICTURE | MACRO | GROUP_OPEN | GROUP_CLOSE | NEGATION | OTHER
     | '+' | '-' | '*' | '/' | '**' | '(' | ')' | ',' | ':' | '\'' | '=' | '<>' | '<' | '<=' | '>' | '>=' )
  ;
path      : parts+=name (colon=':' parts+=name)? ('\'' parts+=name)? ;
separator : ',' 'and'? | 'and' ;
names     : name (separator name)* ;
paths     : path (separator path)* ;
places    : place (separator place)* ;
values    : value (separator value)* ;

// ---- Expressions and conditions ----
// Runs of operators are flat here, so that a long sum needs no deep recursion. expression_builder.cpp applies the
// precedence: `**`, signs, `* /`, `+ -`, relations and tests, `not`, `and`, `or`.

condition : clauses+=clause (operators+=('and' | 'or') clauses+=clause)* ;
guard     : clauses+=clause (','? operators+=('and' | 'or') clauses+=clause)* ;  // Where no list goes on.
value     : clauses+=clause (operators+='or' clauses+=clause)* ;  // In a list, `and` separates.
clause
  : negations+=('not' | NEGATION)*
    ( input=inputTest
    | ('the' | 'this') subject=place check=test
    | sides+=expression (relations+=relation sides+=expression)* check=test?
    )
    truths+=truth*
  ;
truth : 'is' negated='not'? kind=('true' | 'false') ;
relation
  : kind=('=' | '<>' | '<' | '<=' | '>' | '>=')
  | 'is'? negated=('not' | 'no')?
    ( kind=('eq' | 'equals' | 'ne' | 'ls' | 'lt' | 'gr' | 'gt' | 'le' | 'ge')
    | kind='equal' 'to'
    | kind=('less' | 'greater') 'than' (orEqual='or' 'equal' 'to')?
    )
  ;
test
  : 'is' negated='not'?
    ( kind=('zero' | 'positive' | 'negative' | 'empty' | 'internal' | 'external' | 'endogenous' | 'exogenous')
    | kind='in' ('a' | 'an' | 'some')? thing
    | kind=('a' | 'an') path 'reference'
    )
  ;
inputTest
  : kind='data' 'is' negated='not'? state='ended'
  | kind=('card' | 'record') 'is' negated='not'? state='new'
  | kind='mode' 'is' negated='not'? state=('integer' | 'real' | 'alpha' | 'text')
  | kind=('event' | 'process') 'is' negated='not'? state=('internal' | 'external' | 'endogenous' | 'exogenous')
  ;

expression : operands+=operand (operators+=('+' | '-' | '*' | '/' | '**') operands+=operand)* ;
operand    : signs+=('+' | '-')* (literal=(INTEGER | REAL | TEXT) | named=place | '(' inner=condition ')') ;
place
  : (root=path | whole=(MACRO | QUOTED) | '\'' routine=path '\'' | GROUP_OPEN inner=condition GROUP_CLOSE)
    lists+=arguments*
  ;
arguments : '(' (items+=argument (',' 'and'? items+=argument)*)? ')' ;
argument  : '*' | inner=condition ;
thing     : ('the' | 'this')? place ;

// ---- Modes ----

fullMode   : dimensions ','? modeName? | modeName ;
dimensions : INTEGER '-'? ('dimensional' | 'dim') ;
modeName
  : 'signed'? kind=('integer' | 'integer2' | 'integer4')
  | kind=('real' | 'double' | 'alpha' | 'text' | 'boolean' | 'pointer' | 'subprogram')
  | path kind='reference'
  ;
signature
  : ','? ('given' | 'giving' | 'with') given=argumentModes ((',' | 'and')? 'yielding' yielded=argumentModes)?
  | ','? 'yielding' yielded=argumentModes
  ;
argumentModes : argumentMode (separator argumentMode)* ;
argumentMode  : count=(INTEGER | 'a' | 'an') fullMode? ('argument' | 'arguments' | 'value' | 'values')? ;

// ---- Declarations that routines may hold too ----

defineVariables
  : 'define' names 'as' ('a' | 'an')? (property ','?)*
    ( ('variable' | 'variables' | 'array' | 'arrays') signature?
      (','? 'monitored' 'on' side ('and' 'on'? side)?)?
    | parameter=('parameter' | 'parameters') (','? 'with' 'default' value)?
    )
  ;
property : modeName | dimensions | kind=('dummy' | 'saved' | 'recursive' | 'control') | kind='stream' operand ;
side     : 'the'? kind=('left' | 'right') ;

defineConstants : 'define' constant (separator constant)* 'as' ('a' | 'an')? ('constant' | 'constants') ;
constant        : name ('=' expression)? ;

normally : 'normally' ','? setting (separator? setting)* ;
setting
  : kind='mode' ('is' | '=') (modeName | choice='undefined')
  | kind=('dimension' | 'dim') ('is' | '=') choice=INTEGER
  | kind='type' ('is' | '=') choice=('saved' | 'recursive')
  | kind='generator' ('is' | '=') choice=('modern' | 'classic')
  ;

lastColumn : 'last' 'column' ('is' | '=') INTEGER ;  // The lexer has already obeyed it.

// ---- Statements ----

assignment : target=place '=' source=condition ;

statement
  : defineVariables | defineConstants | normally | lastColumn
  | let | add | erase | call | returnFrom | monitor | label | goTo | simple | find | compute
  | ifHeading | selectHeading | caseHeading | loopHeading | closureHeading | sectionHeading | marker
  | createOrDestroy | createOrDestroyEvery | fileIn | removeFrom | reserve | release | resetTotals
  | schedule | noticeAction | waitTime | waitUntil | suspend | simulateUntil | request
  | fail | report | diagnose
  | read | write | print | list | skip | startNew | open | use | unitAction
  ;

let   : 'let' assignment ;
add
  : kind='add' expression 'to' place
  | kind='subtract' expression 'from' place
  | kind='store' expression 'in' place
  ;
erase : 'erase' places ;

call       : ('call' | 'perform' | 'now') place (givenValues | ('the' | 'this') values)? (','? 'yielding' places)? ;
givenValues : ','? ('given' | 'giving') values ;
returnFrom : 'return' ('with' condition | '(' condition ')')? ;
monitor    : 'enter' kind='with' place | 'move' kind='to' place | 'move' kind='from' condition ;

label : QUOTED | '\'' name '\'' ;
goTo
  : 'go' 'to'? destination
    ('(' expression ')' | (('or' | separator) destination)* per='per' expression)?
  ;
destination : name | INTEGER | REAL | QUOTED ;

simple
  : kind=('leave' | 'cycle' | 'here' | 'stop')
  | 'jump' kind=('ahead' | 'back')
  | 'start' 'simulation'
  | 'stop' kind='simulation'
  | 'wait' 'for' kind='forks'
  ;

find    : 'find' ('the'? 'first' 'case' | finding (separator finding)*) ','? ;
finding : place '=' 'the'? 'first'? value ;

compute     : 'compute' computation (separator computation)* 'of' expression ;
computation : place ('as' | '=') 'the'? statistic ('(' expression ')')? ;
statistic
  : 'number' | 'num' | 'sum' | 'mean' | 'average' | 'avg' | 'sum.of.squares' | 'ssq' | 'mean.square' | 'msq'
  | 'variance' | 'var' | 'std.dev' | 'std' | 'maximum' | 'max' | 'minimum' | 'min'
  ;

// ---- The markers of blocks ----

ifHeading     : 'then'? 'if' guard ','? ;
selectHeading : 'select' 'case' expression ;
caseHeading   : 'case' caseRange (separator caseRange)* ;
caseRange     : low=expression ('to' high=expression)? ;

loopHeading : 'also'? loopPhrase (','? loopPhrase | ','? selection)* ','? ;
loopPhrase
  : 'for' place ('=' | backward='back' 'from') from=expression 'to' to=expression ('by' step=expression)?
  | 'for' ('each' | 'every' | 'all') path
    ( ('called' place)?
    | (origin=('from' | 'after') from=expression)? ('of' | 'in' | 'on' | 'at') thing
      (','? 'in' backward='reverse' 'order')?
    )
  | ('while' | 'until') guard
  ;
selection : ('with' | 'when' | 'unless' | 'except' 'when') guard ;

closureHeading
  : 'let' place 'be' ('a' | 'an') fullMode? ('function' | 'routine')
    ('given' closureParameter (separator closureParameter)*)?
  ;
closureParameter : name 'as' ('a' | 'an')? fullMode ;

sectionHeading : 'begin' (kind='report' (newPage='on' 'a'? 'new' 'page')? | kind='heading') ;

marker
  : 'else' | 'otherwise' | 'always' | 'endif' | 'regardless'
  | 'default' | 'endselect'
  | 'do' ('this' | 'the' 'following')? | 'loop' | 'repeat'
  | 'fork' | 'endfork'
  | 'protect' | 'finally' | 'endprotect'
  | 'endfunction' | 'endroutine'
  | 'end'
  ;

// ---- Entities, sets and arrays ----

createOrDestroy
  : 'create' ('a' | 'an')? subject=place ('called' called=place)?
  | 'destroy' ('the' 'above'? | 'this')? subject=place ('called' called=place)?
  ;
createOrDestroyEvery : ('create' | 'destroy') ('each' | 'every' | 'all') places ;

fileIn
  : 'file' member=thing (position=('first' | 'last') | position=('before' | 'after') neighbour=thing)?
    'in' set=thing
  ;
removeFrom : 'remove' 'the'? (position=('first' | 'last') | 'this' | 'above')? place 'from' thing ;

reserve     : 'reserve' reservation (separator reservation)* ;
reservation : places 'as' extent ('by' extent)* ;
extent      : '*' | (low=expression 'to')? high=expression ;
release     : 'release' places ;
resetTotals : 'reset' 'the'? names? ('totals' | 'total') ('of' places)? ;

// ---- Simulation ----

schedule
  : ('schedule' | 'activate' | 'reschedule' | 'cause' | 'reactivate')
    ( 'a' routineValue='call' ('of' | 'to') subject=place ('called' called=place)?
    | (fresh=('a' | 'an') | 'the' 'above'? | 'this')? subject=place ('called' called=place)?
    )
    givenValues? ','?
    (when=('now' | 'next') | when='at' time=expression | when=('in' | 'after') time=expression timeUnit)
    priority?
  ;
priority : ','? 'with' 'priority' expression ;
timeUnit : 'units' | 'unit' | 'days' | 'day' | 'hours' | 'hour' | 'minutes' | 'minute' ;

noticeAction
  : ('cancel' | 'interrupt' | 'resume' | 'abort') ('the' | 'this')? 'above'? subject=place ('called' called=place)?
  ;
waitTime      : ('wait' | 'work') expression timeUnit ;
waitUntil     : 'wait' 'until' condition description? ;
suspend       : 'suspend' 'process'? description? ;
description   : ','? 'described' 'as' expression ;
simulateUntil : 'simulate' 'until' expression ;
request
  : 'request' expression (('units' | 'unit') 'of'?)? place priority?
  | 'relinquish' expression (('units' | 'unit') 'of'?)? place
  ;

fail   : 'fail' expression ;
report : 'report' value ('as' expression)? ;

// ---- The bodies of definitions ----

diagnose      : 'diagnose' kind=('error' | 'warning') message=expression ('at' slot=expression)? ;
expandHeading : 'expand' ('once' 'for' expression)? ('in' 'the' where='preamble' | 'as' where='routines')? ;

// ---- Input and output ----

read   : 'read' (places layout? | layout) usingUnit? ;
write  : 'write' values? layout usingUnit? ;
layout : 'as' ('double'? binary='binary' | ('(' expression ')')? format (separator format)*) ;
format
  : repeat=INTEGER?
    ( kind=('i' | 'a' | 'c' | 'b' | 's' | 't') width=expression
    | kind='t' star='*'
    | kind=('d' | 'e') '(' width=expression ',' decimals=expression ')'
    | kind='/' more+='/'*
    | kind=('*' | '+' | TEXT)
    )
  | repeat=INTEGER '(' format (separator format)* ')'
  ;
usingUnit : 'using' device ;
device    : 'the' 'buffer' | ('unit' | 'tape')? expression ;

print
  : 'print' INTEGER paired='double'? ('lines' | 'line') ('with' values)? ','?
    ('thus' | 'as' 'follows' | 'like' 'this') pictures+=PICTURE+
  ;

list : 'list' listItem (separator listItem)* usingUnit? ;
listItem
  : 'attributes' 'of'
    (each=('each' | 'every' | 'all') place (('in' | 'of') thing)? | ('the' | 'this')? place ('called' expression)?)
  | expression
  ;

skip       : 'skip' expression skipped usingUnit? ;
startNew   : 'start' 'new' ('page' | skipped) usingUnit? ;
skipped
  : direction=('input' | 'output')?
    kind=('lines' | 'line' | 'records' | 'record' | 'cards' | 'card' | 'fields' | 'field')
  ;

open : 'open' device 'for'? direction=('input' | 'output') (','? openOption)* ;
openOption
  : 'file'? kind='name' ('is' | '=') expression
  | (kind='recordsize' | 'record' kind='size') ('is' | '=')? expression
  | kind=('binary' | 'noerror' | 'append')
  ;
use        : 'use' device 'for' direction=('input' | 'output') ;
unitAction : ('close' | 'rewind') device | 'trace' ('using' device)? ;

// ---- Preamble declarations ----

declaration
  : defineVariables | defineConstants | normally | lastColumn
  | defineRoutines | defineSets | entitySection | describe | external | priorityOrder | breakTies | hook | collect
  | report | beginClass | end
  ;

defineRoutines
  : 'define' names 'as' ('a' | 'an')? (routineProperty ','?)*
    kind=('routine' | 'routines' | 'subroutine' | 'subroutines' | 'function' | 'functions' | 'method' | 'methods')
    signature? (','? 'named' symbol=TEXT)? (','? 'in' library=TEXT)?
  ;
routineProperty : modeName | dimensions | kind=('process' | 'foreign' | 'nonsimscript' | 'releasable') ;

defineSets
  : 'define' names 'as' ('a' | 'an')? (dimensions ','?)? discipline=('fifo' | 'lifo')? ('set' | 'sets')
    (','? 'ranked' rankKeys)? (separator? deletion)*
  ;
rankKeys : 'by' rankKey (','? 'then' 'by'? rankKey)* ;
rankKey  : direction=('high' | 'low')? path ;
deletion : 'without' names ('attributes' | 'attribute' | 'routines' | 'routine') ;

entitySection
  : ( kind=('temporary' | 'permanent') ('entities' | 'entity')
    | kind='event' ('notices' | 'notice')
    | kind=('events' | 'processes' | 'resources')
    )
    inclusion?
  | kind=('event' | 'process' | 'resource') inclusion
  ;
inclusion : ('include' | 'includes' | 'are' | 'is') names ;

describe : ('every' paths | 'the' whole=('system' | 'subsystem' | 'class')) ','? trait (separator? trait)* ;
trait
  : ('may' | 'can')?
    ( kind=('has' | 'have') (article attribute | sharedStorage) (nextArticle attribute | separator sharedStorage)*
    | (kind=('owns' | 'own') | kind=('belongs' | 'belong') 'to') article path (nextArticle path)*
    )
  | kind='is' article path (separator article path)*
  | kind=('overrides' | 'override') article overridden (separator article overridden)*
  ;
article     : 'a' | 'an' | 'the' | 'some' ;
nextArticle : separator article | 'a' | 'an' | 'some' ;  // Published code sometimes drops the comma.
attribute
  : path
    ( kind='function' | kind='process' 'method' | kind='method'
    | kind='random' ('step' | linear='linear')? ('variable' | 'variables')
    )?
    storage*
  | sharedStorage
  ;
sharedStorage : '(' article? attribute (separator article? attribute)* ')' storage* ;
storage       : '(' (INTEGER | '*') ('/' | '-') INTEGER ')' | 'in' ('word' | 'array') INTEGER ;
overridden    : path ('process'? 'method')? ;

external
  : ('external' | 'exogenous')
    ( kind=('events' | 'event' | 'processes' | 'process') inclusion
    | ('event' | 'process')? ('units' | 'unit') ('are' | 'is') values
    )
  ;
priorityOrder : 'priority' 'order' 'is' paths ;
breakTies     : 'break' path 'ties' rankKeys ;

hook
  : ('before' | 'after') hookAction (separator hookAction)* ('a' | 'an' | 'the' | 'any')? subject=path
    ','? 'call' routine=path
  ;
hookAction
  : 'creating' | 'destroying' | ('filing' | 'removing') ('in' | 'from')?
  | 'scheduling' | 'activating' | 'causing' | 'canceling' | 'cancelling' | 'interrupting' | 'changing'
  ;

collect : ('tally' | 'accumulate') collected (separator collected)* 'of' 'the'? path ;
collected
  : result=name
    ( ('as' | '=') 'the'? qualifier=name? statistic
    | '(' low=expression 'to' high=expression 'by' width=expression ')' ('as' | '=') 'the'? qualifier=name? 'histogram'
    )
  ;

beginClass : 'begin' 'class' name ;
end        : 'end' ;

// ---- Headings ----

heading : routineHeading | methodsHeading ;
routineHeading
  : kind=('main' | 'initialize')
  | ( hand=('left' | 'right')? kind=('routine' | 'subroutine' | 'function') ('to' | 'for')?
    | kind=('event' | 'upon' | 'process') ('to' | 'for')?
    | process='process'? kind='method'
    )
    path
    (','? ('given' | 'giving' | 'the' | 'this') given=names | '(' given=names? ')')?
    (','? 'yielding' yielded=names)?
    (','? saving='saving' 'the'? 'event'? 'notice')?
  ;
methodsHeading : 'methods' 'for' 'the'? path 'class' ;

// The Java that stands in Viskit's files: expressions in attributes, and statements in code blocks.
grammar JavaSubset;

// ---- Entry points ----

wholeBlock  : statement* EOF ;
wholeValues : values? EOF ;
wholeType   : typeName dimension* EOF ;  // Viskit sizes an array in its type: `int[sizes.length]`.

// ---- Types ----

typeName  : PRIMITIVE | NAME ('.' NAME)* (generic='<' (type (',' type)*)? '>')? ;
type      : typeName (ranks+='[' ']')* ;
dimension : '[' expression? ']' ;

// ---- Statements ----

statement
  : kind='{' statement* '}'
  | kind='if' '(' expression ')' statement ('else' statement)?
  | kind='while' '(' expression ')' statement
  | kind='for' '(' (declaration | first=values)? ';' expression? ';' step=values? ')' statement
  | kind=('break' | 'continue' | 'return') ';'
  | declaration ';'
  | expression? ';'
  ;
declaration : 'final'? type declarator (',' declarator)* ;
declarator  : NAME ('=' expression)? ;

// ---- Expressions ----
// A run of binary operators is flat here; java_parser.cpp applies their precedence.

values : expression (',' expression)* ;
expression
  : unary (binary unary)*
    ( kind='?' expression ':' expression
    | kind=('=' | '+=' | '-=' | '*=' | '/=' | '%=') expression
    )?
  ;
binary : '||' | '&&' | '|' | '^' | '&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%' ;
unary
  : prefix=('+' | '-' | '++' | '--' | '!') unary
  | '(' PRIMITIVE ')' unary
  | ('(' type ')')? primary suffix*
  ;
suffix : kind='.' NAME arguments? | kind='[' expression ']' | kind=('++' | '--') ;
primary
  : kind=(INTEGER | REAL | STRING)
  | kind=NAME arguments?
  | kind='(' expression ')'
  | kind='new' typeName (arguments | dimension+ elements?)
  | elements
  ;
arguments : '(' values? ')' ;
elements  : '{' (values ','?)? '}' ;

// ---- Words ----

PRIMITIVE : 'boolean' | 'byte' | 'char' | 'short' | 'int' | 'long' | 'float' | 'double' ;

// No rule takes these. They are tokens so that the message can name the construct.
UNSUPPORTED
  : 'switch' | 'case' | 'do' | 'try' | 'catch' | 'throw' | 'class' | 'import' | 'instanceof' | 'super' | 'assert'
  | 'synchronized' | 'public' | 'protected' | 'private' | 'static' | 'void' | '->' | '::' | '<<' | '~' | '@'
  | '\'' ('\\' . | ~['\\\n]) '\''
  ;

NAME    : [a-zA-Z_$\u00C0-\uFFFD] [a-zA-Z_$0-9\u00C0-\uFFFD]* ;
INTEGER : (DIGITS | '0' [xX] [0-9a-fA-F_]+) [lL]? ;
REAL    : (DIGITS '.' DIGITS? | '.' DIGITS) EXPONENT? [fFdD]? | DIGITS (EXPONENT [fFdD]? | [fFdD]) ;
STRING  : '"' ('\\' . | ~["\\\n])* '"' ;

COMMENT : ('//' ~[\n]* | '/*' .*? '*/') -> channel(HIDDEN) ;
BLANK   : [ \t\r\n\f]+ -> skip ;
OTHER   : . ;

fragment DIGITS   : [0-9] [0-9_]* ;
fragment EXPONENT : [eE] [+-]? DIGITS ;

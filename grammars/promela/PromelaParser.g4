// Reads tokens in which macros and inlines are expanded and implied semicolons are written out.
parser grammar PromelaParser;

options { tokenVocab = PromelaLexer; }

program: (unit | separator)* EOF;

unit: proctype | init | never | events | ltl | typedef | mtypes | declaration;

proctype
  : (ACTIVE ('[' count = expression ']')?)? (PROCTYPE | D_PROCTYPE) PROCTYPE_NAME
    '(' (declaration (';' declaration)*)? ')' priority? (PROVIDED '(' enabler = expression ')')? block
  ;
init: INIT priority? block;
never: NEVER NAME? block;
events: TRACE block;
ltl: LTL NAME? '{' expression ';'? '}';
priority: PRIORITY NUMBER;

typedef: TYPEDEF TYPE_NAME '{' (declaration ';'*)+ '}';
mtypes: MTYPE (':' group = NAME)? '='? '{' (names += NAME ','*)+ '}';

declaration: VISIBILITY? type declarator (',' declarator)*;
type: TYPE | TYPE_NAME | MTYPE (':' NAME)?;
declarator: NAME (':' width = NUMBER | '[' length = expression ']')? ('=' initializer)?;
initializer
  : '[' capacity = expression ']' OF '{' type (',' type)* '}'
  | '{' arguments '}'
  | value = expression
  ;

block: '{' sequence '}';
sequence: step (separator+ step)* separator*;
separator: ';' | '->';

step
  : declaration
  | EXCLUSIVE reference (',' reference)*
  | main = statement (UNLESS escape = statement)?
  ;

statement
  : NAME ':' statement?                                                     # labelled
  | IF option+ FI                                                           # selection
  | DO option+ OD                                                           # repetition
  | FOR '(' counter = reference (':' range | IN over = reference) ')' ';'? block # forLoop
  | SELECT '(' reference ':' range ')'                                      # selectValue
  | (ATOMIC | D_STEP)? block                                                # compound
  | BREAK                                                                   # breakOut
  | GOTO NAME                                                               # jump
  | ELSE                                                                    # otherwise
  | ASSERT expression                                                       # assertion
  | RETURN expression                                                       # returnValue
  | PRINTF '(' STRING (',' arguments)? ')'                                  # printText
  | PRINTM '(' expression ')'                                               # printName
  | SET_PRIORITY '(' expression ',' expression ')'                          # setPriority
  | expression effect?                                                      # simple
  ;

option: '::' sequence;
range: expression '..' expression;

effect
  : '=' (expression | block)                                  # assignment
  | ('++' | '--')                                             # increment
  | ('!' | '!!') arguments ('(' arguments ')')?               # send
  | ('?' | '??') (patterns | '<' patterns '>')                # receive
  ;

arguments: expression (',' expression)*;
patterns: pattern (',' patterns | '(' patterns ')')? | '(' patterns ')';
pattern: reference | EVAL '(' expression ')' | '-'? literal;

// Precedence is applied to the flat list afterwards.
expression: operand (infix operand)*;
infix: OPERATOR | '-' | '<' | '>' | TEMPORAL_INFIX;

operand
  : ('!' | '!!' | '~' | '-' | TEMPORAL_PREFIX) operand                       # prefixed
  | '(' expression ('->' expression ':' expression)? ')'                     # parenthesised
  | literal                                                                  # constant
  | BUILTIN                                                                  # builtin
  | CHANNEL_TEST '(' reference ')'                                           # channelTest
  | PROCESS_QUERY '(' expression ')'                                         # processQuery
  | RUN PROCTYPE_NAME '(' arguments? ')' priority?                           # run
  | PROCTYPE_NAME ('[' expression ']')? ('@' NAME | ':' reference)           # remote
  | reference (('?' | '??') '[' patterns ']')?                               # variable
  ;

literal: NUMBER | CHARACTER | TRUTH;
reference: selector ('.' selector)*;
selector: NAME ('[' expression ']')?;

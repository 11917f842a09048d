lexer grammar AlloyLexer;

// Given by parse/tokens.ts, to tokens whose role depends on their neighbours.
tokens { QUANTIFIER, COMPREHENSION, LABEL }

MODULE: 'module'; OPEN: 'open'; AS: 'as'; PRIVATE: 'private'; EXACTLY: 'exactly';
SIG: 'sig'; ABSTRACT: 'abstract'; EXTENDS: 'extends'; ENUM: 'enum'; VAR: 'var'; DISJ: 'disj';
FACT: 'fact'; ASSERT: 'assert'; PRED: 'pred'; FUN: 'fun'; LET: 'let';
RUN: 'run'; CHECK: 'check'; FOR: 'for'; BUT: 'but'; EXPECT: 'expect'; STEPS: 'steps';

ALL: 'all'; SUM: 'sum'; INT: 'int'; NO: 'no'; SOME: 'some'; LONE: 'lone'; ONE: 'one'; SET: 'set'; SEQ: 'seq';
IN: 'in'; ELSE: 'else';
NOT: 'not' | '!';
CONNECTIVE: 'and' | '&&' | 'or' | '||' | 'iff' | '<=>';
IMPLIES: 'implies' | '=>';
TEMPORAL_PREFIX: 'always' | 'eventually' | 'after' | 'historically' | 'once' | 'before';
TEMPORAL_INFIX: 'until' | 'releases' | 'since' | 'triggered';
COMPARISON: '<' | '>' | '<=' | '=<' | '>=';
OPERATOR: '&' | '++' | '<:' | ':>' | '<<' | '>>' | '>>>' | ';' | 'fun/' ('add' | 'sub' | 'mul' | 'div' | 'rem');
PREFIX: '~' | '^' | '*' | '#';

ARROW: '->'; PLUS: '+'; MINUS: '-'; EQUALS: '='; DOT: '.'; AT: '@'; BAR: '|'; COMMA: ','; COLON: ':';
LBRACE: '{'; RBRACE: '}'; LBRACKET: '['; RBRACKET: ']'; LPAREN: '('; RPAREN: ')';
PRIME: ['\u2018\u2019];

NAME: WORD ('/' WORD)*;
NUMBER: [0-9] [0-9_]* | '0x' [0-9a-fA-F_]+ | '0b' [01_]+;
STRING: '"' (~["\\\n] | '\\' ["\\n])* '"';

COMMENT: ('/*' .*? '*/' | ('//' | '--') ~[\n]*) -> skip;
SPACE: [ \t\n\f\u00a0]+ -> skip;

fragment WORD: [a-zA-Z_$\u00c0-\u1fff\u3040-\ud7ff] [a-zA-Z0-9_$"\u00c0-\u1fff\u3040-\ud7ff]*;

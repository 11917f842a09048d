// Scans text for the preprocessor, so it accepts anything. Words become keywords after macros are expanded.
lexer grammar PromelaLexer;

tokens {
  ACTIVE, ASSERT, ATOMIC, BREAK, BUILTIN, CHANNEL_TEST, D_PROCTYPE, D_STEP, DO, ELSE, EVAL, FI, FOR, GOTO, IF, IN,
  INIT, LTL, MTYPE, NEVER, OD, OF, PRINTF, PRINTM, PRIORITY, PROCESS_QUERY, PROCTYPE, PROVIDED, RETURN, RUN,
  SELECT, SET_PRIORITY, TRACE, TRUTH, TYPE, TYPEDEF, UNLESS, VISIBILITY, EXCLUSIVE,
  PROCTYPE_NAME, TYPE_NAME, TEMPORAL_PREFIX, TEMPORAL_INFIX
}

NAME: [a-zA-Z_] [a-zA-Z_0-9]*;
NUMBER: [0-9] [a-zA-Z_0-9]*;
CHARACTER: '\'' ('\\' ~'\n' | ~['\\\n]) '\'';
STRING: '"' ('\\' . | ~["\\\n])* '"';

OPTION: '::';
COLON: ':';
SEMICOLON: ';';
ARROW: '->';
COMMA: ',';
RANGE: '..';
DOT: '.';
AT: '@';
OPEN: '(';
CLOSE: ')';
OPEN_BRACKET: '[';
CLOSE_BRACKET: ']';
OPEN_BRACE: '{';
CLOSE_BRACE: '}';
ASSIGN: '=';
INCREMENT: '++';
DECREMENT: '--';
SORTED_SEND: '!!';
BANG: '!';
RANDOM_RECEIVE: '??';
RECEIVE: '?';
TILDE: '~';
MINUS: '-';
LESS: '<';
GREATER: '>';
OPERATOR: '||' | '&&' | '==' | '!=' | '<=' | '>=' | '<<' | '>>' | [+*/%&|^];

PASTE: '##';
HASH: '#';
NEWLINE: '\n';
COMMENT: '/*' .*? '*/' -> skip;
OPEN_COMMENT: '/*';
LINE_COMMENT: '//' ('\\\n' | ~'\n')* -> skip;
SPACE: ([ \t\f\u000B] | '\\' [ \t]* '\n')+ -> skip;
OTHER: .;

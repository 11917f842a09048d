// Predicates and expressions share the rule `formula`, a flat list of operands and operators; priorities and
// the difference between the two are settled afterwards. DEFINITIONS clauses are cut out before parsing,
// because a body may be a formula or a substitution.
parser grammar BParser;

options { tokenVocab = BLexer; }

machine: (MACHINE | REFINEMENT) NAME parameters? clause* END EOF;
definitionHead: NAME parameters? EOF;
wholeFormula: list EOF;
wholeSubstitution: sequence EOF;
wholeTemporal: temporal EOF;
wholeAutomaton: automatonState (SEMICOLON automatonState)* EOF;

clause
  : REFINES reference
  | REFERENCES reference (COMMA reference)*
  | NAMES names
  | PROPERTIES formula
  | INVARIANT formula
  | ASSERTIONS formula (SEMICOLON formula?)*
  | SETS equation (SEMICOLON equation?)*
  | VALUES equation (SEMICOLON equation?)*
  | FREETYPES freeType (SEMICOLON freeType?)*
  | INITIALISATION sequence
  | OPERATIONS (operation (SEMICOLON operation?)*)?
  ;

reference: NAME ('(' list ')')?;
equation: NAME ('=' formula)?;
freeType: NAME parameters? '=' reference (COMMA reference)*;
operation: (names OUTPUT)? NAME parameters? refined? '=' parallel;
refined: NAME names;
parameters: '(' names ')';
names: NAME (COMMA NAME)*;

sequence: parallel (SEMICOLON parallel?)*;
parallel: statement (PARALLEL statement)*;

statement
  : NOTHING # Skip
  | BEGIN sequence END # Block
  | CHECKED formula THEN sequence END # Checked
  | IF formula THEN sequence (ELSIF formula THEN sequence)* (ELSE sequence)? END # If
  | (SELECT | WHEN) formula THEN sequence (WHEN formula THEN sequence)* (ELSE sequence)? END # Select
  | CASE formula OF EITHER list THEN sequence (OR list THEN sequence)* (ELSE sequence)? END END # Case
  | CHOICE sequence (OR sequence)* END # Choice
  | (ANY names WHERE formula THEN | LET names BE formula IN) sequence END # Any
  | VAR names IN sequence END # Var
  | WHILE formula DO sequence (INVARIANT formula)? (VARIANT formula)? END # While
  | target (COMMA target)* (
      ASSIGN formula (COMMA formula)*
      | BECOMES_MEMBER formula
      | COLON '(' formula ')'
      | OUTPUT target
    )? # Simple
  ;

target: NAME suffix*;

formula: operand ((INFIX | '=' | COLON | MINUS) operand)*;
// Between brackets, `;` and `||` are operators on relations.
nested: operand ((INFIX | '=' | COLON | MINUS | SEMICOLON | PARALLEL) operand)*;
list: nested (COMMA nested)*;
operand: MINUS* primary suffix*;
suffix: '(' list ')' | '[' nested ']' | QUOTE NAME | INVERSE;

primary
  : (NAME | INTEGER | REAL | STRING | EMPTY_SET | EMPTY_SEQUENCE) # Atom
  | '(' list ')' # Group
  | '[' list? ']' # Items
  | '{' (list (BAR formula | DOT formula BAR nested)?)? '}' # Braces
  | QUANTIFIER bound DOT '(' formula ')' # Quantified
  | BINDER bound DOT '(' formula BAR nested ')' # Binder
  | RECORD '(' field (COMMA field)* ')' # Record
  | IF formula THEN formula (ELSIF formula THEN formula)* ELSE formula END # Conditional
  | LET names BE formula IN formula END # Let
  ;

bound: names | '(' names ')';
field: NAME COLON nested | '(' NAME COLON nested ')';

temporal: temporalOperand (TEMPORAL_INFIX temporalOperand)*;

temporalOperand
  : TEMPORAL_PREFIX temporalOperand # Prefixed
  | '(' temporal ')' # TemporalGroup
  | TEMPORAL_ATOM # TemporalAtom
  | braced # Holds
  | '[' action ']' temporalOperand? # Taken
  | ON_ACTIONS '(' action (COMMA (action | braced))* ')' # OnActions
  | ON_FORMULA '(' braced ')' # OnFormula
  | QUANTIFIER bound DOT '(' braced TEMPORAL_INFIX temporal ')' # TemporalQuantified
  ;

braced: '{' formula '}';
// The infix operators stand for `or` between operations, and for `*`, which is every step.
action: (reference (INFIX reference)* | INFIX) (ON_FORMULA '(' braced ')')?;

automatonState: NAME NAME? COLON (automatonEdge (COMMA automatonEdge)*)?;
automatonEdge: braced INFIX NAME;

/* expect: well-definedness */
/* In TLA+, -1 % 2 is 1. */
MACHINE NegativeModulo
VARIABLES n
INVARIANT n : -1..1
INITIALISATION n := 1
OPERATIONS
  down = SELECT n >= 0 THEN n := n - 1 END;
  wrap = n := n mod 2
END

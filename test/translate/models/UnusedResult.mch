/* expect: well-definedness */
/* The result is no part of the state, and is evaluated all the same. */
MACHINE UnusedResult
VARIABLES n
INVARIANT n : -1..1
INITIALISATION n := 1
OPERATIONS
  down = SELECT n >= 0 THEN n := n - 1 END;
  r <-- peek = r := 1 / n
END

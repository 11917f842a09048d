/* expect: ok 3 */
/* TLC follows both sides of a disjunction in an action, and B evaluates the right one only if it must. */
MACHINE Guarded
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS step = SELECT n = 0 or 6 / n > 2 THEN n := (n + 1) mod 3 END
END

/* expect: temporal */
/* Such a step is a step of its operation, so it is enough for fairness. */
MACHINE FairIdling
DEFINITIONS ASSERT_LTL == "SF(step) => F {n = 2}"
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS
  step = n :: {n, (n + 1) mod 3}
END

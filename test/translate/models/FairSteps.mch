/* expect: ok 3 */
/* Fairness forces one of two operations that have the same steps. */
MACHINE FairSteps
DEFINITIONS ASSERT_LTL == "WF(one) => G F [one]"
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS
  one = n := (n + 1) mod 3;
  two = n := (n + 1) mod 3
END

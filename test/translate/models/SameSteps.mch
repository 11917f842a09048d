/* expect: temporal */
/* Every step of one is a step of the other in TLA+, yet a run can avoid either. */
MACHINE SameSteps
DEFINITIONS ASSERT_LTL == "WF(two) => G F [one]"
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS
  one = n := (n + 1) mod 3;
  two = n := (n + 1) mod 3
END

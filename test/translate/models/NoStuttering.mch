/* expect: ok 3 */
/* A B machine does not stutter unless an operation does. */
MACHINE NoStuttering
DEFINITIONS ASSERT_LTL == "G F {n = 2}"
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS
  step = n := (n + 1) mod 3
END

/* expect: temporal */
/* An operation that changes nothing may be taken for ever. */
MACHINE Idling
DEFINITIONS ASSERT_LTL == "G F {n = 2}"
VARIABLES n
INVARIANT n : 0..2
INITIALISATION n := 0
OPERATIONS
  step = n := (n + 1) mod 3;
  idle = SELECT n = 1 THEN skip END
END

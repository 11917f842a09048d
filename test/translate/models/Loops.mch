/* expect: ok 9 */
/* A long loop, a nondeterministic one, and one that may go round for ever. */
MACHINE Loops
VARIABLES sum, seen
INVARIANT sum : {0, 1, 4501500} & seen <: 1..2
INITIALISATION sum := 0 || seen := {}
OPERATIONS
  add = SELECT sum = 0 & seen = {} THEN
    VAR i IN
      i := 0;
      WHILE i < 3000 DO i := i + 1; sum := sum + i INVARIANT i : 0..3000 VARIANT 3000 - i END
    END
  END;
  gather = VAR go IN
    go := TRUE; seen := {}; sum := 0;
    WHILE go = TRUE DO
      CHOICE go := FALSE OR sum := 1 - sum OR ANY n WHERE n : 1..2 THEN seen := seen \/ {n} END END
    END
  END
END

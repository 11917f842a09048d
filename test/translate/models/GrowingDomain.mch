/* expect: invariant */
/* EXCEPT would silently ignore the key 3. */
MACHINE GrowingDomain
VARIABLES f
INVARIANT f : 1..2 --> BOOL
INITIALISATION f := (1..2) * {FALSE}
OPERATIONS
  inside(k) = PRE k : 1..2 THEN f(k) := TRUE END;
  outside(k) = PRE k : 2..3 THEN f(k) := TRUE END
END

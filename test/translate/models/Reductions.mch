/* expect: ok 3 */
MACHINE Reductions
SETS PID
DEFINITIONS
  scope_PID == 1..4;
  SCOPE == card(inside) < 4;
  VIAB_STEP_SCOPE == card(inside) < 3 or inside = inside$0;
  VIAB_SYMMETRY == PID >->> PID;
  VIAB_VIEW == inside
VARIABLES inside, entries
INVARIANT inside <: PID & entries : NATURAL
INITIALISATION inside := {} || entries := 0
OPERATIONS enter(p) = PRE p : PID THEN inside := inside \/ {p} || entries := entries + 1 END
END

/* expect: ok 8 */
/* Every name here is reserved in TLA+, or is taken by the translation. */
MACHINE Integers
SETS Seq = {a_1, b_1}; S
CONSTANTS WF_x
PROPERTIES WF_x = rec(`CASE`: 1, `größe`: 2)
VARIABLES Init, vars, `VIAB_GOAL`
INVARIANT Init : Seq & vars : S & `VIAB_GOAL` : {1} >-> 1..2
INITIALISATION Init := a_1 || vars :: S || `VIAB_GOAL` := [WF_x'`CASE`]
OPERATIONS
  Next(Len) = PRE Len : Seq THEN Init := Len END;
  Range = `VIAB_GOAL`(1) := WF_x'`größe`
END

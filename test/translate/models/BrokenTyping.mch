/* expect: invariant */
/* The invariant says that owner is a function, and that is just what fails. */
MACHINE BrokenTyping
VARIABLES owner
INVARIANT owner : BOOL +-> 1..2
INITIALISATION owner := {}
OPERATIONS give(k, v) = PRE k : BOOL & v : 1..2 THEN owner := owner \/ {k |-> v} END
END

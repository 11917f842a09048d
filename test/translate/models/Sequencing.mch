/* expect: ok 25 */
/* Later statements, and the definitions that they call, see what earlier ones assigned. */
MACHINE Sequencing
DEFINITIONS /*@definition */ total == x + y
VARIABLES x, y
INVARIANT x : 0..4 & y : 0..4
INITIALISATION x := 0; y := x + 1
OPERATIONS
  swap = VAR t IN t := x; x := y; y := t END;
  mix = BEGIN
    IF x < y THEN x := x + 1 ELSE y := 0 END;
    CHOICE x := total mod 5 OR skip END;
    y := (total + 1) mod 5
  END;
  r <-- pick = BEGIN ANY n WHERE n : 0..x THEN r := n END; SELECT r > 1 THEN x := r - 1 END END
END

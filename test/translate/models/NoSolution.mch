/* expect: assumption */
MACHINE NoSolution
CONSTANTS c
PROPERTIES c : 1..3 & c * c = 2
END

"""Facts that have been put right since the release, by section and case, each with its reason.

The record itself is never written again from later code.
"""

CORRECTED = {
    # The line is the moments about A without the wall's. That it halves the load is chance.
    ("inputs 1", "157 18 By - 28.8(9) - 7(9) = 0"): {
        "verdict": "not right, false, moment left out, simple span"
    },
    # "Lever arm missing" needed a number for another rod's force, and the line has none to spare.
    ("inputs 4", "112 ΣM_A = 0: 11 F_C - 23(6.5) = 0"): {
        "verdict": "not right, false, force left out, redundant ignored"
    },
    # The spring's give is in the line, so it was not taken as rigid. The units are wrong.
    ("inputs 4", "179 13.5(3.4)^4/(8*9.2) - R_B(3.4)^3/(3*9.2) = R_B/1250"): {
        "verdict": "not right, false, power of ten"
    },
    # The line has no term for D to be reversed in. Reversing D's settlement does make these equal.
    ("rigid bar", "29 plain one_way=0.4"): {
        "R_A = R_B": "not right, false, false symmetry, cause reversed"
    },
    # A length that was computed as σL/E was labelled 12 MPa·m/GPa, which is 12 mm.
    ("book", "example 41"): {
        "figure": "A; B; concrete; wires; 10 mm; 12 mm; 200 kN (C); 200 kN (T); 30; 4 m; 4 m; −2 mm"
    },
}

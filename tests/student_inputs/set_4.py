"""Model-labelled inputs in the style of students, written without sight of the checker."""

import sympy

import statics_kit as sk


def sign_arm():
    return sk.RigidBar(
        "4.2 m",
        [
            sk.Pin("A", "0 m"),
            sk.Rod("brass", "1.4 m", length="1.1 m", area="520 mm2", E="103 GPa"),
            sk.Rod("steel", "3.1 m", length="1.9 m", area="340 mm2", E="200 GPa"),
        ],
        [sk.PointLoad("37 kN", "4.2 m")],
    )


def three_hangers():
    return sk.RigidBar(
        "11 ft",
        [
            sk.Rod("A", "0 ft", length="6 ft", area="0.6 in2", E="29000 ksi"),
            sk.Rod("B", "4 ft", length="4.5 ft", area="0.85 in2", E="29000 ksi"),
            sk.Rod("C", "11 ft", length="6 ft", area="0.6 in2", E="29000 ksi"),
        ],
        [sk.PointLoad("23 kip", "6.5 ft")],
    )


def post_and_tie():
    return sk.RigidBar(
        "9 ft",
        [
            sk.Pin("O", "0 ft"),
            sk.Rod(
                "post", "3.5 ft", length="20 in", area="1.75 in2", E="10600 ksi", anchored="below"
            ),
            sk.Rod("tie", "9 ft", length="56 in", area=sk.circle("0.75 in"), E="29000 ksi"),
        ],
        [sk.DistributedLoad("2.6 kip/ft")],
    )


def cooled_rod():
    return sk.RigidBar(
        "2.7 m",
        [
            sk.Pin("A", "0 m"),
            sk.Rod(
                "steel",
                "0.9 m",
                length="1.3 m",
                area="410 mm2",
                E="200 GPa",
                heat="-35 degC",
                alpha="11.7e-6 /degC",
            ),
            sk.Rod("aluminum", "2.1 m", length="1.6 m", area="780 mm2", E="70 GPa"),
        ],
        [sk.PointLoad("44 kN", "2.7 m")],
    )


def filled_pipe():
    return sk.Axial(
        [
            sk.Bar("steel", length="2.6 m", area=sk.tube("219 mm", "203 mm"), E="200 GPa"),
            sk.Bar("concrete", length="2.6 m", area=sk.circle("203 mm"), E="26 GPa"),
        ],
        fixed=["A"],
        loads={"B": "-940 kN"},
        upright=True,
    )


def stepped_shaft():
    return sk.Axial(
        [
            sk.Bar("AB", length="14 in", area="1.3 in2", E="29000 ksi"),
            sk.Bar("BC", length="22 in", area="2.1 in2", E="15000 ksi"),
            sk.Bar("CD", length="17 in", area="1.6 in2", E="10000 ksi"),
        ],
        fixed=["A", "D"],
        loads={"B": "26 kip", "C": "11 kip"},
    )


def heated_gap():
    return sk.Axial(
        [
            sk.Bar(
                "copper",
                ("A", "B"),
                length="420 mm",
                area="1150 mm2",
                E="117 GPa",
                heat="85 degC",
                alpha="17e-6 /degC",
            ),
            sk.Bar(
                "aluminum",
                ("B", "C"),
                length="310 mm",
                area="1650 mm2",
                E="72 GPa",
                heat="85 degC",
                alpha="23e-6 /degC",
            ),
            sk.Gap("gap", ("C", "D"), "0.45 mm"),
        ],
        fixed=["A", "D"],
    )


def short_bolt():
    return sk.Axial(
        [
            sk.Bar(
                "bolt",
                length="16 in",
                area=sk.circle("0.875 in"),
                E="29000 ksi",
                misfit="-0.018 in",
            ),
            sk.Bar("sleeve", length="16 in", area="1.45 in2", E="15000 ksi"),
        ],
        fixed=["A"],
    )


def slack_wire():
    return sk.RigidBar(
        "1.8 m",
        [
            sk.Pin("A", "0 m"),
            sk.Rod("B", "0.7 m", length="1.25 m", area="38 mm2", E="200 GPa", only="tension"),
            sk.Rod(
                "C",
                "1.5 m",
                length="1.25 m",
                area="38 mm2",
                E="200 GPa",
                only="tension",
                misfit="1.6 mm",
            ),
        ],
        [sk.PointLoad("6.4 kN", "1.8 m")],
    )


def part_loaded_prop():
    return sk.Beam(
        "7.4 m",
        "200 GPa",
        "118e6 mm4",
        [sk.Fixed("A", "0 m"), sk.Roller("B", "7.4 m")],
        [sk.DistributedLoad("16 kN/m", "0 m", "4.6 m")],
    )


def built_in_ramp():
    return sk.Beam(
        "17 ft",
        "29000 ksi",
        "245 in4",
        [sk.Fixed("A", "0 ft"), sk.Fixed("B", "17 ft")],
        [sk.DistributedLoad(("0 kip/ft", "3.3 kip/ft"))],
    )


def two_spans():
    return sk.Beam(
        "11.6 m",
        "200 GPa",
        "164e6 mm4",
        [sk.Pin("A", "0 m"), sk.Roller("B", "5.2 m"), sk.Roller("C", "11.6 m")],
        [sk.DistributedLoad("21 kN/m", "0 m", "5.2 m"), sk.PointLoad("58 kN", "8.4 m")],
    )


def sinking_prop():
    return sk.Beam(
        "19 ft",
        "29000 ksi",
        "510 in4",
        [sk.Fixed("A", "0 ft"), sk.Roller("B", "19 ft", settlement="0.625 in")],
        [sk.DistributedLoad("1.7 kip/ft")],
    )


def sprung_tip():
    return sk.Beam(
        "3.4 m",
        "200 GPa",
        "46e6 mm4",
        [sk.Fixed("A", "0 m"), sk.Spring("B", "3.4 m", stiffness="1250 kN/m")],
        [sk.DistributedLoad("13.5 kN/m")],
    )


def roof_truss():
    return sk.Truss(
        {
            "A": ("0 m", "0 m"),
            "B": ("3.6 m", "0 m"),
            "C": ("8.4 m", "0 m"),
            "D": ("3.6 m", "2.7 m"),
        },
        ["AB", "BC", "AD", "BD", "CD"],
        {"A": "pin", "C": "roller"},
        {"B": ("0 kN", "-46 kN"), "D": ("17 kN", "0 kN")},
        area="920 mm2",
        E="200 GPa",
    )


def three_ties():
    return sk.Truss(
        {
            "A": ("-5 ft", "12 ft"),
            "B": ("0 ft", "12 ft"),
            "C": ("5 ft", "12 ft"),
            "D": ("0 ft", "0 ft"),
        },
        [sk.Bar("AD", area="0.8 in2"), sk.Bar("BD", area="1.25 in2"), sk.Bar("CD", area="0.8 in2")],
        {"A": "pin", "B": "pin", "C": "pin"},
        {"D": ("0 kip", "-42 kip")},
        E="29000 ksi",
    )


def symbolic_prop():
    P, L, E, I = sympy.symbols("P L E I", positive=True)
    return sk.Beam(L, E, I, [sk.Fixed("A", 0), sk.Roller("B", L)], [sk.PointLoad(P, 2 * L / 3)])


def symbolic_walls():
    P, L, A, E = sympy.symbols("P L A E", positive=True)
    return sk.Axial(
        [sk.Bar("BC", length=L, area=2 * A, E=E), sk.Bar("CD", length=3 * L / 2, area=A, E=E)],
        fixed=["B", "D"],
        loads={"C": P},
    )


# structure, result, name or position, what is typed, label
VALUES = [
    (sign_arm, "force", "steel", "39.2 kN (T)", "right"),
    (sign_arm, "stress", "brass", "σ_br = 46.4 MPa", "right"),
    (sign_arm, "reaction", "A", "26.35 kN down", "right"),
    (sign_arm, "deflection", "4.2 m", "1.486 mm ↓", "right"),
    (sign_arm, "force", "steel", "31.1 kN", "equal elongations"),
    (sign_arm, "force", "brass", "Pbr = 64.0 kN", "triangle inverted"),
    (sign_arm, "stress", "steel", "127.0 MPa", "lengths dropped"),
    (sign_arm, "force", "brass", "18.80 kN tension", "triangle on forces"),
    (three_hangers, "force", "B", "F_B = 10.25 kips", "right"),
    (three_hangers, "stress", "C", "16,440 psi", "right"),
    (three_hangers, "elongation", "A", "0.01195 in.", "right"),
    (three_hangers, "force", "A", "7.67 kips", "equal forces"),
    (three_hangers, "force", "C", "FC = 13.59 kip (T)", "force left out"),
    (post_and_tie, "force", "post", "11.44 kip (C)", "right"),
    (post_and_tie, "force", "tie", "7250 lb", "right"),
    (post_and_tie, "stress", "post", "-6.53 ksi", "right"),
    (post_and_tie, "force", "tie", "10.14 kip", "diameter as radius"),
    (post_and_tie, "stress", "tie", "1.82 ksi", "intensity as force"),
    (cooled_rod, "stress", "steel", "142.7 N/mm^2", "right"),
    (cooled_rod, "force", "aluminum", "Pal = 31 490 N", "right"),
    (cooled_rod, "elongation", "aluminum", "9.23 x 10^-4 m", "right"),
    (cooled_rod, "force", "steel", "33.5 kN", "cause ignored"),
    (filled_pipe, "force", "steel", "524 kN compression", "right"),
    (filled_pipe, "stress", "concrete", "σc = −12.85 MPa", "right"),
    (filled_pipe, "elongation", "steel", "1.285 mm shorter", "right"),
    (filled_pipe, "stress", "concrete", "25.0 MPa (C)", "equal stresses"),
    (filled_pipe, "force", "steel", "-488.7 kN", "gross area"),
    (filled_pipe, "force", "concrete", "897 kN (C)", "wrong area"),
    (filled_pipe, "displacement", "B", "5.21 mm down", "series for parallel"),
    (stepped_shaft, "reaction", "A", "26.95 kip ←", "right"),
    (stepped_shaft, "force", "BC", "953 lb T", "right"),
    (stepped_shaft, "displacement", "C", "0.0107 in to the right", "right"),
    (stepped_shaft, "force", "AB", "21.5 kip", "load left out"),
    (stepped_shaft, "reaction", "D", "9.315 kips left", "areas dropped"),
    (stepped_shaft, "stress", "CD", "6.28 ksi tension", "sign"),
    (stepped_shaft, "stress", "AB", "27.03 ksi", "other"),
    (heated_gap, "force", "copper", "-133.1 kN", "right"),
    (heated_gap, "stress", "aluminum", "80.7 Mpa compressive", "right"),
    (heated_gap, "elongation", "copper", "+0.191 mm", "right"),
    (heated_gap, "force", "copper", "212 kN (C)", "cause ignored"),
    (heated_gap, "stress", "aluminum", "-175.9 MPa", "cause reversed"),
    (heated_gap, "elongation", "copper", "0.607 mm", "wrong contact"),
    (short_bolt, "force", "bolt", "10.9 k", "right"),
    (short_bolt, "stress", "sleeve", "7.51 ksi (comp.)", "right"),
    (short_bolt, "stress", "bolt", "32.6 ksi", "taken as rigid"),
    (short_bolt, "force", "bolt", "8.36 kips (T)", "properties swapped"),
    (short_bolt, "stress", "sleeve", "-18.11 ksi", "wrong area"),
    (slack_wire, "force", "C", "T_C = 4.57 kN", "right"),
    (slack_wire, "stress", "B", "176 MPa", "right"),
    (slack_wire, "force", "B", "16.46 kN", "wrong contact"),
    (slack_wire, "elongation", "B", "0.00110 mm", "power of ten"),
    (part_loaded_prop, "reaction", "B", "Rb = 12.0 kN", "right"),
    (part_loaded_prop, "reaction_moment", "A", "80.4 kN-m CCW", "right"),
    (part_loaded_prop, "moment", "0 m", "80.4 kNm hogging", "right"),
    (part_loaded_prop, "shear", "6 m", "V = -12.01 kN", "right"),
    (part_loaded_prop, "reaction", "B", "9.56 kN up", "wrong standard case"),
    (part_loaded_prop, "moment", "0 m", "80.4 kN·m", "sagging for hogging"),
    (part_loaded_prop, "reaction", "A", "RA = 73.6 - 12.01 = 51.59 kN", "other"),
    (built_in_ramp, "reaction", "A", "8.415 kips ↑", "right"),
    (built_in_ramp, "reaction_moment", "B", "47.7 kip-ft clockwise", "right"),
    (built_in_ramp, "moment", "0 ft", "-381.5 kip-in", "right"),
    (built_in_ramp, "reaction", "B", "18.7 kip", "simple span"),
    (built_in_ramp, "reaction_moment", "A", "79.5 k-ft", "triangle as rectangle"),
    (built_in_ramp, "moment", "17 ft", "-2.805 kip-ft", "power of L"),
    (built_in_ramp, "reaction", "A", "8.145 kips", "other"),
    (two_spans, "reaction", "B", "108.1 kN", "right"),
    (two_spans, "moment", "5.2 m", "M_B = -70.2 kN.m", "right"),
    (two_spans, "moment", "8.4 m", "57.7 kNm (sagging)", "right"),
    (two_spans, "reaction", "C", "18,03 kN", "right"),
    (two_spans, "reaction", "B", "83.6 kN", "simple span"),
    (two_spans, "reaction", "A", "Ra = 68.1 kN", "sign"),
    (two_spans, "moment", "8.4 m", "67.7 kNm", "other"),
    (sinking_prop, "reaction", "B", "By = 12.11 - 2.34 = 9.77 kips", "right"),
    (sinking_prop, "reaction_moment", "A", "121.2 ft-k", "right"),
    (sinking_prop, "reaction", "B", "12.11 kips", "cause ignored"),
    (sinking_prop, "reaction_moment", "A", "32.3 kip-ft ccw", "cause reversed"),
    (sinking_prop, "reaction", "B", "-16.0 kip", "feet for inches"),
    (sprung_tip, "reaction", "B", "11.02kN", "right"),
    (sprung_tip, "deflection", "3.4 m", "8.82 mm downward", "right"),
    (sprung_tip, "slope", "3.4 m", "-0.00269 rad", "right"),
    (sprung_tip, "reaction", "B", "17.2 kN", "taken as rigid"),
    (sprung_tip, "reaction_moment", "A", "59.3 kNm", "lever arm"),
    (sprung_tip, "deflection", "3.4 m", "-7.25 mm", "other"),
    (roof_truss, "force", "AD", "AD = 34.7 kN C", "right"),
    (roof_truss, "force", "BC", r"44.8\,\text{kN}", "right"),
    (roof_truss, "force", "AD", "26.03 kN (C)", "sine for cosine"),
    (roof_truss, "force", "CD", "51.4 kN (T)", "sign"),
    (roof_truss, "stress", "BD", "0.050 MPa", "power of ten"),
    (three_ties, "force", "BD", "20.93 kips tension", "right"),
    (three_ties, "force", "BD", "16.32 kip", "areas dropped"),
    (three_ties, "force", "AD", "F_AD = 11.87 kip", "equal elongations"),
    (three_ties, "force", "BD", "20.09 kips", "not resolved"),
    (symbolic_prop, "reaction", "B", "14P/27", "right"),
    (symbolic_prop, "reaction_moment", "A", r"\frac{4PL}{27}", "right"),
    (symbolic_prop, "reaction", "A", "R_A = 0.481P", "right"),
    (symbolic_prop, "reaction", "B", "5P/16", "wrong standard case"),
    (symbolic_prop, "reaction", "A", "P/3", "wall moment left out"),
    (symbolic_walls, "force", "CD", "P/4 (C)", "right"),
    (symbolic_walls, "displacement", "C", "3PL/(8AE)", "right"),
    (symbolic_walls, "force", "BC", "P/2", "false symmetry"),
]

# structure, what is typed, label
EQUATIONS = [
    (sign_arm, "+↺ ΣM_A = 0; 1.4F_br + 3.1F_st - 37(4.2) = 0", "right"),
    (sign_arm, "δ_brass/1.4 = δ_steel/3.1", "right"),
    (sign_arm, "Pst(1900)/(340*200000) = (3.1/1.4)*Pbr(1100)/(520*103000)", "right"),
    (sign_arm, "Ay + Fbrass + Fsteel = 37", "right"),
    (sign_arm, "F_brass + F_steel = 37 kN", "reaction left out"),
    (sign_arm, "1.4 dL_brass = 3.1 dL_steel", "triangle inverted"),
    (sign_arm, "1.4Pbr + 1.7Pst = 37(4.2)", "lever arm"),
    (sign_arm, "Fst(1.9)/340 = (3.1/1.4)(Fbr)(1.1)/520", "moduli dropped"),
    (three_hangers, "FA + FB + FC = 23", "right"),
    (three_hangers, "F_B(4') + F_C(11') = 23k(6.5')", "right"),
    (three_hangers, "(δB - δA)/4 = (δC - δA)/11", "right"),
    (three_hangers, "F_A = F_C", "false symmetry"),
    (three_hangers, "ΣM_A = 0: 11 F_C - 23(6.5) = 0", "force left out"),
    (three_hangers, "delta_A = delta_B", "equal elongations"),
    (post_and_tie, "3.5 P_post + 9 P_tie = 2.6(9)(4.5)", "right"),
    (post_and_tie, "ΔL_post = -(3.5/9) ΔL_tie", "right"),
    (post_and_tie, "Oy + Fpost + Ftie - 23.4 = 0", "right"),
    (post_and_tie, "3.5Fpost + 9Ftie = 2.6(4.5)", "intensity as force"),
    (post_and_tie, "F_post/3.5 = F_tie/9", "triangle on forces"),
    (post_and_tie, "ΣMo = 3.5 P_post + 9 P_tie - (2.6)(9)(6) = 0", "resultant misplaced"),
    (cooled_rod, "0.9Pst + 2.1Pal = 44(2.7) = 118.8", "right"),
    (cooled_rod, r"\delta_{al} = \frac{2.1}{0.9}\delta_{st}", "right"),
    (
        cooled_rod,
        "(Fst*1300/(410*200000) - 11.7e-6*35*1300)/900 = Fal*1600/(780*70000)/2100",
        "right",
    ),
    (
        cooled_rod,
        "(Fst*1300/(410*200000) + 11.7e-6*35*1300)/0.9 = (Fal*1600/(780*70000))/2.1",
        "cause reversed",
    ),
    (cooled_rod, "(PL/AE)st / 0.9 = (PL/AE)al / 2.1", "cause ignored"),
    (cooled_rod, "0.9 F_steel + 2.1 F_al = 181.8", "other"),
    (filled_pipe, "Ps + Pc = 940", "right"),
    (filled_pipe, "σ_s/200 = σ_c/26", "right"),
    (filled_pipe, "(PL/AE)steel = (PL/AE)concrete", "right"),
    (filled_pipe, "sigma_steel = sigma_concrete", "equal stresses"),
    (filled_pipe, "Ps/(5303*26) = Pc/(32365*200)", "properties swapped"),
    (filled_pipe, "Ps(2600)/(5303(200)) = Pc(2600)/((π/4)(219^2)(26))", "gross area"),
    (stepped_shaft, "Ra + Rd = 26 + 11", "right"),
    (stepped_shaft, "δ_AB + δ_BC + δ_CD = 0", "right"),
    (
        stepped_shaft,
        "14RA/(1.3*29000) + 22(RA - 26)/(2.1*15000) + 17(RA - 37)/(1.6*10000) = 0",
        "right",
    ),
    (stepped_shaft, "R_A + R_D - 26 = 0", "load left out"),
    (stepped_shaft, "F_BC = F_AB + 26", "sign"),
    (
        stepped_shaft,
        "N_AB/(1.3*29000) + N_BC/(2.1*15000) + N_CD/(1.6*10000) = 0",
        "lengths dropped",
    ),
    (heated_gap, "P_cu = P_al", "right"),
    (heated_gap, "δ_cu + δ_al = 0.45 mm", "right"),
    (heated_gap, "0.6069 + 0.6061 - R_A(420)/(1150(117)) - R_A(310)/(1650(72)) = 0.45", "right"),
    (heated_gap, "dL_copper + dL_aluminum = 0", "cause ignored"),
    (heated_gap, "σ_cu = 117000(17e-6)(85)", "heated alone"),
    (short_bolt, "0.6013σ_bolt = 1.45σ_sleeve", "right"),
    (short_bolt, "F_bolt + F_sleeve = 0", "right"),
    (short_bolt, "δ_b + δ_s = 0.018 in", "right"),
    (short_bolt, "Pb(16)/(0.6013*29000) = 0.018", "taken as rigid"),
    (short_bolt, "Fb(16)/(π(0.875)^2(29000)) + Fs(16)/(1.45(15000)) = 0.018", "diameter as radius"),
    (slack_wire, "0.7T_B + 1.5T_C = 6.4 × 1.8", "right"),
    (slack_wire, "(ΔL_C + 1.6 mm)/1.5 = ΔL_B/0.7", "right"),
    (slack_wire, "(ΔL_C - 1.6 mm)/1.5 = ΔL_B/0.7", "cause reversed"),
    (slack_wire, "TB*0.7 = TC*1.5 + 6.4*1.8", "sign"),
    (part_loaded_prop, "+↑ ΣFy = 0: Ay + By - 16(4.6) = 0", "right"),
    (part_loaded_prop, "M_A + 7.4R_B - 73.6(2.3) = 0", "right"),
    (part_loaded_prop, "RB(7.4)^3/(3EI) = 16(4.6)^3(4*7.4 - 4.6)/(24EI)", "right"),
    (part_loaded_prop, "7.4 Rb = 16(4.6)(2.3)", "wall moment left out"),
    (part_loaded_prop, "MA + By(7.4) - 73.6(3.7) = 0", "resultant misplaced"),
    (part_loaded_prop, "Ra + Rb = 16", "intensity as force"),
    (built_in_ramp, "R_A + R_B = (1/2)(3.3)(17)", "right"),
    (built_in_ramp, "M_A - M_B + 17R_B - 28.05(2/3)(17) = 0", "right"),
    (built_in_ramp, "EI y'' = RA x - MA - 3.3x^3/(6*17)", "right"),
    (built_in_ramp, "Ay + By = 3.3(17)", "triangle as rectangle"),
    (built_in_ramp, "MA + MB + 17By - 28.05(17/3) = 0", "resultant misplaced"),
    (built_in_ramp, "RA + RB = 0.5(3.3)(19)", "other"),
    (two_spans, "R1 + R2 + R3 = 21(5.2) + 58 = 167.2", "right"),
    (two_spans, "2M_B(5.2 + 6.4) = -21(5.2)^3/4 - 3(58)(6.4)^2/8", "right"),
    (two_spans, "M_B = 6.4Rc - 58(3.2)", "right"),
    (two_spans, "5.2RB + 11.6RC = 109.2(2.6) + 58(3.2)", "lever arm"),
    (two_spans, "Ay + Cy = 109.2 + 58", "reaction left out"),
    (two_spans, "2M_B(11.6) = -21(5.2)^2/4 - 3(58)(6.4)^2/8", "power of L"),
    (two_spans, "RA + RB + RC = 109.2 + 85", "other"),
    (sinking_prop, "MA = 1.7(19)²/2 - 19RB", "right"),
    (sinking_prop, "(1.7/12)(228)^4/(8*29000*510) - Rb(228)^3/(3*29000*510) = 0.625", "right"),
    (sinking_prop, "1.7(228)^4/(8*29000*510) - Rb(228)^3/(3*29000*510) = 0.625", "feet for inches"),
    (sinking_prop, "wL^4/(8EI) - R_B L^3/(3EI) = 0", "cause ignored"),
    (sinking_prop, "M(x) = Ra*x + Ma - 1.7x^2/2", "sagging for hogging"),
    (sprung_tip, "13.5(3.4)^4/(8*9200) - R_B(3.4)^3/(3*9200) = R_B/1250", "right"),
    (sprung_tip, "Ra = 45.9 kN - Rb", "right"),
    (sprung_tip, "13.5(3.4)^4/(8EI) = Rb(3.4)^3/(3EI)", "taken as rigid"),
    (sprung_tip, "13.5(3.4)^4/(8*9.2) - R_B(3.4)^3/(3*9.2) = R_B/1250", "power of ten"),
    (roof_truss, "Ay + F_AD sin(36.87°) = 0", "right"),
    (roof_truss, "8.4Cy = 46(3.6) + 17(2.7)", "right"),
    (roof_truss, "BC = (4.8/5.507)CD", "right"),
    (roof_truss, "Cy + F_CD cos(29.36°) = 0", "sine for cosine"),
    (roof_truss, "ΣM_A = 0 → Cy(8.4) - 46(3.6) = 0", "load left out"),
    (roof_truss, "8.4Cy - 46(3.6) + 17(2.7) = 0", "sign"),
    (three_ties, "dL_AD = dL_BD*cos(22.62)", "right"),
    (three_ties, "2F_AD(12/13) + F_BD = 42", "right"),
    (three_ties, "F_AD/0.8 = (F_BD/1.25)cos^2(22.62°)", "right"),
    (three_ties, "AD + BD + CD = 42", "not resolved"),
    (three_ties, "δ_BD = δ_AD cos 22.62°", "triangle inverted"),
    (three_ties, "F_BD + 2F_AD sin(22.6°) - 42 = 0", "sine for cosine"),
    (symbolic_prop, "Ma + Rb*L = 2PL/3", "right"),
    (symbolic_prop, "R_B L^3/(3EI) = P(2L/3)^2(3L - 2L/3)/(6EI)", "right"),
    (symbolic_prop, "R_B L^3/(3EI) = P(2L/3)^3/(3EI)", "wrong standard case"),
    (symbolic_prop, "R_B L - P(2L/3) = 0", "wall moment left out"),
    (symbolic_walls, "F_BC - F_CD = P", "right"),
    (symbolic_walls, "R_B L/(2AE) = R_D(1.5L)/(AE)", "right"),
    (symbolic_walls, "F_BC*L/(AE) + F_CD*(3L/2)/(AE) = 0", "areas dropped"),
    (symbolic_walls, "R_B L/(2AE) = R_D(2.5L)/(AE)", "other"),
]

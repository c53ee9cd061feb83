"""Model-labelled inputs in the style of students, written without sight of the checker."""

import sympy

import statics_kit as sk


def hung_girder():
    return sk.RigidBar(
        length="2.7 m",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Rod("steel", "1.1 m", length="1.4 m", area=sk.circle("16 mm"), E="200 GPa"),
            sk.Rod("aluminum", "2.1 m", length="0.9 m", area=sk.circle("22 mm"), E="70 GPa"),
        ],
        loads=[sk.PointLoad("38 kN", "2.7 m")],
    )


def three_hangers():
    rod = {"length": "30 in", "area": "0.35 in^2", "E": "29000 ksi"}
    return sk.RigidBar(
        length="54 in",
        supports=[
            sk.Rod("AB", "0 in", **rod),
            sk.Rod("CD", "24 in", **rod),
            sk.Rod("EF", "54 in", **rod),
        ],
        loads=[sk.PointLoad("13 kip", "15 in")],
    )


def reinforced_post():
    return sk.Axial(
        bars=[
            sk.Bar("steel", length="4.5 ft", area="7.95 in^2", E="29000 ksi"),
            sk.Bar("concrete", length="4.5 ft", area="136.05 in^2", E="3800 ksi"),
        ],
        fixed=["A"],
        loads={"B": "-265 kip"},
        upright=True,
    )


def stepped_rod():
    return sk.Axial(
        bars=[
            sk.Bar("AB", length="180 mm", area="1250 mm^2", E="200 GPa"),
            sk.Bar("BC", length="140 mm", area="840 mm^2", E="200 GPa"),
            sk.Bar("CD", length="260 mm", area="700 mm^2", E="105 GPa"),
        ],
        fixed=["A", "D"],
        loads={"B": "64 kN", "C": "42 kN"},
    )


def heated_pair():
    return sk.Axial(
        bars=[
            sk.Bar(
                "bronze",
                ("A", "B"),
                length="13 in",
                area="2.2 in^2",
                E="15e6 psi",
                heat="165 degF",
                alpha="12e-6 /degF",
            ),
            sk.Bar(
                "aluminum",
                ("B", "C"),
                length="19 in",
                area="2.9 in^2",
                E="10.6e6 psi",
                heat="165 degF",
                alpha="12.9e-6 /degF",
            ),
            sk.Gap("gap", ("C", "D"), "0.025 in"),
        ],
        fixed=["A", "D"],
    )


def rod_near_wall():
    return sk.Axial(
        bars=[
            sk.Bar("AB", length="450 mm", area=sk.circle("12 mm"), E="200 GPa"),
            sk.Bar("BC", length="750 mm", area=sk.circle("12 mm"), E="200 GPa"),
            sk.Gap("gap", ("C", "D"), "0.18 mm"),
        ],
        fixed=["A", "D"],
        loads={"B": "26 kN"},
    )


def bolt_and_sleeve():
    return sk.Axial(
        bars=[
            sk.Bar(
                "bolt", length="240 mm", area=sk.circle("14 mm"), E="200 GPa", misfit="-0.35 mm"
            ),
            sk.Bar("sleeve", length="240 mm", area=sk.tube("30 mm", "20 mm"), E="73.1 GPa"),
        ],
        fixed=["A"],
    )


def platform_on_posts():
    return sk.RigidBar(
        length="1.8 m",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Rod(
                "brass",
                "0.7 m",
                length="320 mm",
                area="960 mm^2",
                E="101 GPa",
                anchored="below",
                heat="35 degC",
                alpha="18e-6 /degC",
            ),
            sk.Rod(
                "steel", "1.8 m", length="320 mm", area="620 mm^2", E="200 GPa", anchored="below"
            ),
        ],
        loads=[sk.DistributedLoad("85 kN/m")],
    )


def slack_wire():
    wire = {"area": "0.05 in^2", "E": "29000 ksi", "only": "tension"}
    return sk.RigidBar(
        length="7 ft",
        supports=[
            sk.Pin("A", "0 ft"),
            sk.Rod("B", "3 ft", length="50 in", misfit="0.04 in", **wire),
            sk.Rod("C", "5.5 ft", length="50 in", **wire),
        ],
        loads=[sk.PointLoad("850 lb", "7 ft")],
    )


def propped_joist():
    return sk.Beam(
        length="18 ft",
        E="29000 ksi",
        I="245 in^4",
        supports=[sk.Fixed("A", "0 ft"), sk.Roller("B", "18 ft")],
        loads=[sk.DistributedLoad("1.6 kip/ft"), sk.PointLoad("7 kip", "9 ft")],
    )


def built_in_beam():
    return sk.Beam(
        length="6.4 m",
        E="200 GPa",
        I="84.9e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Fixed("B", "6.4 m")],
        loads=[sk.DistributedLoad("22 kN/m", "0 m", "3.2 m")],
    )


def settling_pier():
    return sk.Beam(
        length="11 m",
        E="200 GPa",
        I="129e6 mm^4",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Roller("B", "5.5 m", settlement="14 mm"),
            sk.Roller("C", "11 m"),
        ],
        loads=[sk.DistributedLoad("17 kN/m")],
    )


def sprung_cantilever():
    return sk.Beam(
        length="2.6 m",
        E="200 GPa",
        I="9.45e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Spring("B", "2.6 m", stiffness="480 kN/m")],
        loads=[sk.DistributedLoad("7.5 kN/m")],
    )


def roof_truss():
    return sk.Truss(
        joints={
            "A": ("0 ft", "0 ft"),
            "B": ("12 ft", "0 ft"),
            "C": ("21 ft", "0 ft"),
            "D": ("12 ft", "9 ft"),
        },
        bars=["AB", "BC", "AD", "BD", "CD"],
        supports={"A": "pin", "C": "roller"},
        loads={"B": ("0 lb", "-1400 lb"), "D": ("650 lb", "0 lb")},
        area="0.75 in^2",
        E="29000 ksi",
    )


def three_wires():
    return sk.Truss(
        joints={
            "A": ("0 m", "0 m"),
            "B": ("-1.2 m", "1.6 m"),
            "C": ("0 m", "1.6 m"),
            "D": ("1.2 m", "1.6 m"),
        },
        bars=["AB", "AC", "AD"],
        supports={"B": "pin", "C": "pin", "D": "pin"},
        loads={"A": ("0 kN", "-46 kN")},
        area="180 mm^2",
        E="200 GPa",
    )


def ramp_load():
    w0, L, E, I = sympy.symbols("w0 L E I", positive=True)
    return sk.Beam(
        length=L,
        E=E,
        I=I,
        supports=[sk.Roller("A", 0), sk.Fixed("B", L)],
        loads=[sk.DistributedLoad((0, w0))],
    )


def two_cables():
    P, a, L, A, E = sympy.symbols("P a L A E", positive=True)
    return sk.RigidBar(
        length=4 * a,
        supports=[
            sk.Pin("O", 0),
            sk.Rod("B", a, length=L, area=A, E=E),
            sk.Rod("C", 3 * a, length=2 * L, area=A, E=E),
        ],
        loads=[sk.PointLoad(P, 4 * a)],
    )


# structure, result, name or position, what is typed, label
VALUES = [
    (hung_girder, "force", "steel", "Pst = 19.6 kN", "right"),
    (hung_girder, "stress", "aluminum", "101.5 MPa (T)", "right"),
    (hung_girder, "reaction", "A", "20.2 kN down", "right"),
    (hung_girder, "elongation", "aluminum", "1.305 x 10^-3 m", "right"),
    (hung_girder, "force", "steel", "46.0 kN", "triangle inverted"),
    (hung_girder, "force", "aluminum", "F_al = 32.4 kN (T)", "equal elongations"),
    (hung_girder, "stress", "steel", "136.0 MPa", "lengths dropped"),
    (hung_girder, "stress", "aluminum", "σ = 25.4 MPa", "diameter as radius"),
    (three_hangers, "force", "AB", "F_AB = 6.87 kip", "right"),
    (three_hangers, "force", "EF", "1598 lb tension", "right"),
    (three_hangers, "stress", "AB", "σ_AB = 2.41 ksi", "other"),
    (three_hangers, "force", "CD", "4.33 kips", "equal forces"),
    (reinforced_post, "force", "steel", "81.7 kip (C)", "right"),
    (reinforced_post, "stress", "concrete", "σc = -1.347 ksi", "right"),
    (reinforced_post, "stress", "steel", "10,280 psi compression", "right"),
    (reinforced_post, "elongation", "concrete", "-0.01914 in.", "right"),
    (reinforced_post, "stress", "concrete", "1.295 ksi (C)", "gross area"),
    (reinforced_post, "force", "steel", "Pst = -14.6 kip", "moduli dropped"),
    (reinforced_post, "force", "concrete", "30.7 kips compression", "areas dropped"),
    (reinforced_post, "elongation", "steel", "-0.00160 in", "feet for inches"),
    (stepped_rod, "reaction", "A", "84.1 kN ←", "right"),
    (stepped_rod, "force", "CD", "N_CD = -21.87 kN", "right"),
    (stepped_rod, "displacement", "C", "0.0774 mm to the right", "right"),
    (stepped_rod, "stress", "BC", "24.0 N/mm^2", "right"),
    (stepped_rod, "reaction", "A", "73.4 kN ←", "moduli dropped"),
    (stepped_rod, "reaction", "D", "R_D = -9.05 kN", "load left out"),
    (stepped_rod, "stress", "CD", "31.2 MPa (T)", "sign"),
    (stepped_rod, "force", "AB", "48.1 kN", "other"),
    (heated_pair, "force", "bronze", "40.7 kips (C)", "right"),
    (heated_pair, "stress", "aluminum", "-14.03 ksi", "right"),
    (heated_pair, "elongation", "bronze", "9.71 × 10⁻³ in", "right"),
    (heated_pair, "force", "aluminum", "65.4 kips (C)", "cause ignored"),
    (heated_pair, "elongation", "aluminum", "0.0404 in.", "heated alone"),
    (heated_pair, "force", "bronze", "P = -171.2 kip", "series for parallel"),
    (rod_near_wall, "reaction", "D", "F_D = 6.36 kN ←", "right"),
    (rod_near_wall, "force", "AB", "19 640 N", "right"),
    (rod_near_wall, "displacement", "B", "0.391mm", "right"),
    (rod_near_wall, "force", "AB", "26.0 kN", "wrong contact"),
    (rod_near_wall, "reaction", "D", "9.75 kN to the left", "cause ignored"),
    (rod_near_wall, "force", "BC", "9.411 kN (C)", "other"),
    (bolt_and_sleeve, "stress", "bolt", "141 MPa", "right"),
    (bolt_and_sleeve, "force", "sleeve", "21.7 kN compressive", "right"),
    (bolt_and_sleeve, "elongation", "sleeve", "0.181 mm shorter", "right"),
    (bolt_and_sleeve, "force", "bolt", "Fb = 28.1 kN", "gross area"),
    (bolt_and_sleeve, "stress", "bolt", "93.2 MPa (T)", "properties swapped"),
    (bolt_and_sleeve, "force", "bolt", "7.06 kN", "wrong area"),
    (platform_on_posts, "force", "brass", "75.4 kN (C)", "right"),
    (platform_on_posts, "stress", "steel", "−76.1 MPa", "right"),
    (platform_on_posts, "reaction", "A", "Ay = 30.4 kN ↑", "right"),
    (platform_on_posts, "stress", "steel", "-144.6 MPa", "cause reversed"),
    (platform_on_posts, "force", "steel", "-16.8 kN", "intensity as force"),
    (slack_wire, "force", "B", "0", "right"),
    (slack_wire, "force", "C", "T_C = 1.08 kip", "right"),
    (slack_wire, "force", "C", "1321 lb", "wrong contact"),
    (slack_wire, "stress", "C", "13.4 ksi", "lever arm"),
    (propped_joist, "reaction", "B", "By = 12.99 kip", "right"),
    (propped_joist, "reaction_moment", "A", "88.4 kip·ft CCW", "right"),
    (propped_joist, "moment", "0 ft", "-1061 kip-in", "right"),
    (propped_joist, "deflection", "9 ft", "0.303 in down", "right"),
    (propped_joist, "reaction", "B", "17.9 kip", "simple span"),
    (propped_joist, "moment", "0 ft", "88.4 kip-ft", "sagging for hogging"),
    (propped_joist, "reaction_moment", "A", "58.95 kip·ft", "wrong standard case"),
    (propped_joist, "deflection", "9 ft", "0.000175 in ↓", "feet for inches"),
    (built_in_beam, "reaction", "A", "57.2 kN upward", "right"),
    (built_in_beam, "reaction_moment", "B", "23.5 kN·m clockwise", "right"),
    (built_in_beam, "moment", "0 m", "51.6 kNm hogging", "right"),
    (built_in_beam, "shear", "5 m", "V = -13.2 kN", "right"),
    (built_in_beam, "reaction", "A", "Ra = 52.8 kN", "simple span"),
    (built_in_beam, "reaction_moment", "B", "23.5 kN.m anticlockwise", "sign"),
    (built_in_beam, "moment", "3.2 m", "70.4 kN·m", "wall moment left out"),
    (built_in_beam, "reaction_moment", "A", "M_A = 63.4 kNm", "wrong standard case"),
    (settling_pier, "reaction", "B", "103.8 kN", "right"),
    (settling_pier, "moment", "5.5 m", "M_B = -28.5 kN·m", "right"),
    (settling_pier, "reaction", "A", "28.5 kN ↑", "cause reversed"),
    (settling_pier, "moment", "5.5 m", "28.5 kNm sagging", "sagging for hogging"),
    (settling_pier, "reaction", "B", "By = 12.7 kN", "other"),
    (sprung_cantilever, "reaction", "B", "4.37 kN", "right"),
    (sprung_cantilever, "deflection", "2.6 m", "v_B = -9.11 mm", "right"),
    (sprung_cantilever, "slope", "2.6 m", "-0.00380 rad", "right"),
    (sprung_cantilever, "reaction", "B", "7.31 kN", "taken as rigid"),
    (sprung_cantilever, "deflection", "2.6 m", "3.50 mm downward", "power of L"),
    (sprung_cantilever, "reaction_moment", "A", "25.35 kN-m", "reaction left out"),
    (roof_truss, "force", "CD", "1525 lb (C)", "right"),
    (roof_truss, "force", "AB", "AB = 1.08 kip T", "right"),
    (roof_truss, "stress", "AD", "-714 psi", "right"),
    (roof_truss, "force", "AD", "402 lb (C)", "sine for cosine"),
    (roof_truss, "force", "CD", "F_CD = -1079 lb", "not resolved"),
    (roof_truss, "force", "BC", "1171 lb (T)", "lever arm"),
    (three_wires, "force", "AC", "22.7 kN (tension)", "right"),
    (three_wires, "stress", "AB", "80.8 Mpa", "right"),
    (three_wires, "force", "AC", "20.2 kN", "lengths dropped"),
    (three_wires, "stress", "AB", "161.6 MPa", "force left out"),
    (three_wires, "stress", "AC", "0.126 MPa", "power of ten"),
    (ramp_load, "reaction", "A", "w0L/10", "right"),
    (ramp_load, "reaction_moment", "B", "w0*L^2/15 clockwise", "right"),
    (ramp_load, "reaction", "A", "w0*L/6", "simple span"),
    (ramp_load, "reaction_moment", "B", "-w0L/15", "power of L"),
    (two_cables, "force", "B", "8P/11", "right"),
    (two_cables, "elongation", "C", "24PL/(11AE)", "right"),
    (two_cables, "force", "C", "6P/5", "triangle on forces"),
]

# structure, what is typed (one equation), label
EQUATIONS = [
    (hung_girder, "+↺ ΣM_A = 0; F_st(1.1) + F_al(2.1) - 38(2.7) = 0", "right"),
    (hung_girder, "δ_steel/1.1 = δ_aluminum/2.1", "right"),
    (hung_girder, "Fal(900)/(380.1*70) = (2.1/1.1)*Fst(1400)/(201.1*200)", "right"),
    (hung_girder, "1.1 δ_st = 2.1 δ_al", "triangle inverted"),
    (hung_girder, "Fst + Fal = 38 kN", "reaction left out"),
    (hung_girder, "1.1Pst + 1.0Pal = 38(2.7)", "lever arm"),
    (hung_girder, "F_steel/1.1 = F_aluminum/2.1", "triangle on forces"),
    (three_hangers, "+↑ΣFy = 0; F_AB + F_CD + F_EF - 13 = 0", "right"),
    (three_hangers, "(δ_AB - δ_EF)/54 = (δ_CD - δ_EF)/30", "right"),
    (three_hangers, "-FAB(24) + 13(9) + FEF(30) = 0", "right"),
    (three_hangers, "F_AB = F_EF", "false symmetry"),
    (three_hangers, "24 F_CD + 54 F_EF = 13(39)", "lever arm"),
    (three_hangers, "δ_CD = (δ_AB + δ_EF)/2", "false symmetry"),
    (reinforced_post, "Pst + Pconc = 265 kip", "right"),
    (reinforced_post, "Ps(54)/(7.95*29000) = Pc(54)/(136.05*3800)", "right"),
    (reinforced_post, "(PL/AE)steel = (PL/AE)concrete", "right"),
    (reinforced_post, "σ_st = (29/3.8) σ_c", "right"),
    (reinforced_post, "σ_steel = σ_concrete", "equal stresses"),
    (reinforced_post, "Ps/(7.95(29000)) = Pc/(144(3800))", "gross area"),
    (reinforced_post, "P_st(54)/(7.95*3800) = P_c(54)/(136.05*29000)", "properties swapped"),
    (reinforced_post, "Pst = Pc = 265/2", "equal forces"),
    (stepped_rod, "R_A + R_D = 64 + 42 = 106 kN", "right"),
    (stepped_rod, "δ_AB + δ_BC + δ_CD = 0", "right"),
    (
        stepped_rod,
        "RA(180)/(1250·200) + (RA - 64)(140)/(840·200) + (RA - 106)(260)/(700·105) = 0",
        "right",
    ),
    (stepped_rod, "Ra + Rd = 64", "load left out"),
    (stepped_rod, "F_AB/(1250*200) + F_BC/(840*200) + F_CD/(700*105) = 0", "lengths dropped"),
    (stepped_rod, "N_BC = N_AB + 64", "sign"),
    (heated_pair, "ΔL_br + ΔL_al = 0.025 in", "right"),
    (heated_pair, "0.06618 - R_A(13)/(2.2*15e6) - R_A(19)/(2.9*10.6e6) = 0.025", "right"),
    (heated_pair, "F_bronze = F_aluminum", "right"),
    (heated_pair, "δ_bronze + δ_aluminum = 0", "cause ignored"),
    (heated_pair, "Fbr(13)/(2.2*15e6) + Fal(19)/(2.9*10.6e6) = 0.06618 + 0.025", "cause reversed"),
    (heated_pair, "dL_al = 12.9e-6(165)(19)", "heated alone"),
    (rod_near_wall, "-F_A - F_D + 26(10^3) = 0", "right"),
    (
        rod_near_wall,
        "F_A(0.45)/(π(0.006)^2(200e9)) - F_D(0.75)/(π(0.006)^2(200e9)) = 0.00018",
        "right",
    ),
    (rod_near_wall, "\\delta_{AB} + \\delta_{BC} = 0.18\\,\\text{mm}", "right"),
    (rod_near_wall, "F_A(0.45) - F_D(0.75) = 0.00018(π(0.012)^2)(200e9)", "diameter as radius"),
    (rod_near_wall, "FA(450)/(113.1*200000) - FD(750)/(113.1*200000) = 0", "cause ignored"),
    (rod_near_wall, "(0.45F_A - 0.75F_D)/(113.1e-6*200e9) = 0.18", "power of ten"),
    (bolt_and_sleeve, "δ_bolt = 0.35 - δ_sleeve", "right"),
    (bolt_and_sleeve, "F_bolt + F_sleeve = 0", "right"),
    (bolt_and_sleeve, "Fb(240)/(153.9*200) + Fs(240)/(392.7*73.1) = 0.35", "right"),
    (bolt_and_sleeve, "ΔL_b = ΔL_s", "cause ignored"),
    (bolt_and_sleeve, "Fb(240)/(153.9*200) + Fs(240)/(392.7*73.1) = 0.53", "other"),
    (platform_on_posts, "0.7Fbr + 1.8Fst = 85(1.8)(0.9)", "right"),
    (platform_on_posts, "dL_brass = (0.7/1.8) dL_steel", "right"),
    (platform_on_posts, "Ay + Fbr + Fst - 153 = 0", "right"),
    (
        platform_on_posts,
        "ΣM_A = 0: F_br(0.7) + F_st(1.8) - 85(1.8)(1.8) = 0",
        "resultant misplaced",
    ),
    (platform_on_posts, "δ_br = δ_st", "equal elongations"),
    (platform_on_posts, "A_y + F_brass + F_steel = 85", "intensity as force"),
    (slack_wire, "T_B(3') + T_C(5.5') = 850 lb(7')", "right"),
    (slack_wire, "δ_C = F_C(50)/(0.05(29×10^6))", "right"),
    (slack_wire, "(δ_B + 0.04)/3 = δ_C/5.5", "wrong contact"),
    (slack_wire, "3TB + 5.5TC = 5590", "other"),
    (propped_joist, "Ay + By = 1.6(18) + 7", "right"),
    (propped_joist, "↺+ ΣM_A = 0; M_A + 18B_y - 28.8(9) - 7(9) = 0", "right"),
    (propped_joist, "R_B(18)^3/(3EI) = 1.6(18)^4/(8EI) + 5(7)(18)^3/(48EI)", "right"),
    (propped_joist, "18 By - 28.8(9) - 7(9) = 0", "wall moment left out"),
    (propped_joist, "Rb(18)^3/(3EI) = 1.6(18)^4/(8EI) + 7(9)^3/(3EI)", "wrong standard case"),
    (propped_joist, "By*18^3/3 = 1.6*18^3/8 + 5*7*18^3/48", "power of L"),
    (propped_joist, "R_A + R_B = 1.6 + 7", "intensity as force"),
    (built_in_beam, "R_A + R_B = 22 kN/m × 3.2 m", "right"),
    (built_in_beam, "MA - MB + 6.4RB - 70.4(1.6) = 0", "right"),
    (built_in_beam, "M_A = 11(22)(6.4)²/192", "right"),
    (built_in_beam, "M_A + M_B + R_B(6.4) - 22(3.2)(3.2) = 0", "resultant misplaced"),
    (built_in_beam, "Ay = By", "false symmetry"),
    (built_in_beam, "6.4 R_A = 70.4(4.8)", "wall moment left out"),
    (settling_pier, "2R_A + R_B = 187", "right"),
    (settling_pier, "5(17)(11)^4/(384*25800) - By(11)^3/(48*25800) = 0.014", "right"),
    (settling_pier, "R1 + R2 + R3 = 17(11)", "right"),
    (settling_pier, "M_B = 5.5 R_A - 17(5.5)^2/2", "right"),
    (settling_pier, "5(17)(11^4)/(384EI) = R_B(11^3)/(48EI)", "cause ignored"),
    (settling_pier, "5(17)(11)^4/(384*25800) - Rb(11)^3/(48*25800) = 14", "power of ten"),
    (settling_pier, "ΣM_A: 11Cy - 187(5.5) = 0", "reaction left out"),
    (sprung_cantilever, "7.5(2.6)^4/(8*1890) - R_B(2.6)^3/(3*1890) = R_B/480", "right"),
    (sprung_cantilever, "Ma = 19.5(1.3) - 2.6Rb", "right"),
    (sprung_cantilever, "7.5(2.6)^4/(8*1890) - R_B(2.6)^3/(3*1890) = 480R_B", "other"),
    (sprung_cantilever, "M_A - 2.6 R_B - 19.5(1.3) = 0", "sign"),
    (roof_truss, "ΣM_A = 0; Cy(21) - 1400(12) - 650(9) = 0", "right"),
    (roof_truss, "F_CD sin45° + C_y = 0", "right"),
    (roof_truss, "Ay - (3/5)F_AD = 0", "right"),
    (roof_truss, "A_y + F_AD cos(36.87°) = 0", "sine for cosine"),
    (roof_truss, "21Cy = 1400(12)", "load left out"),
    (roof_truss, "F_BC + F_CD = 0", "not resolved"),
    (three_wires, "2F_AB(4/5) + F_AC = 46", "right"),
    (three_wires, "F_AB = F_AC cos^2(36.87°)", "right"),
    (three_wires, "δ_AD = δ_AC cos 36.87°", "right"),
    (three_wires, "FAB + FAC + FAD = 46", "not resolved"),
    (three_wires, "δ_AB = δ_AC", "equal elongations"),
    (three_wires, "2 T_AB sin(36.87°) + T_AC - 46 = 0", "sine for cosine"),
    (ramp_load, "R_A + R_B = w0 L/2", "right"),
    (ramp_load, "EI y'' = R_A x - w0 x^3/(6L)", "right"),
    (ramp_load, "\\frac{R_A L^3}{3EI} = \\frac{w_0 L^4}{30EI}", "right"),
    (ramp_load, "M_B - R_A L + (w0 L/2)(2L/3) = 0", "resultant misplaced"),
    (ramp_load, "Ay + By = w0*L", "triangle as rectangle"),
    (ramp_load, "R_A L^3/(3EI) = w0 L^4/(8EI)", "wrong standard case"),
    (two_cables, "T_B a + T_C(3a) = P(4a)", "right"),
    (two_cables, "F_C(2L)/(AE) = 3F_B L/(AE)", "right"),
    (two_cables, "δ_B = 3δ_C", "triangle inverted"),
    (two_cables, "F_B + F_C - P = 0", "reaction left out"),
]

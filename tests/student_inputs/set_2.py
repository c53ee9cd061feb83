"""Model-labelled inputs in the style of students, written without sight of the checker."""

import sympy

import statics_kit as sk


def hinged_bar():
    return sk.RigidBar(
        length="4.2 m",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Rod("steel", "1.5 m", length="1.2 m", area="450 mm^2", E="200 GPa"),
            sk.Rod("bronze", "3.3 m", length="1.8 m", area="720 mm^2", E="83 GPa"),
        ],
        loads=[sk.PointLoad("64 kN", "4.2 m")],
    )


def three_hangers():
    return sk.RigidBar(
        length="11 ft",
        supports=[
            sk.Rod("A", "0 ft", length="6 ft", area="0.6 in^2", E="29000 ksi"),
            sk.Rod("B", "4 ft", length="6 ft", area="0.6 in^2", E="29000 ksi"),
            sk.Rod("C", "11 ft", length="6 ft", area="0.6 in^2", E="29000 ksi"),
        ],
        loads=[sk.PointLoad("17 kip", "6.5 ft")],
    )


def rod_and_warm_post():
    return sk.RigidBar(
        length="3.4 m",
        supports=[
            sk.Pin("O", "0 m"),
            sk.Rod(
                "aluminum",
                "1.1 m",
                length="0.75 m",
                area="1150 mm^2",
                E="70 GPa",
                anchored="below",
                heat="35 °C",
                alpha="23e-6 /°C",
            ),
            sk.Rod("steel", "2.6 m", length="1.6 m", area="320 mm^2", E="200 GPa"),
        ],
        loads=[sk.PointLoad("46 kN", "3.4 m")],
    )


def concrete_column():
    # 320 mm square overall, with 3930 mm^2 of reinforcement
    return sk.Axial(
        bars=[
            sk.Bar("steel", length="2.7 m", area="3930 mm^2", E="200 GPa"),
            sk.Bar("concrete", length="2.7 m", area="98470 mm^2", E="22 GPa"),
        ],
        fixed=["A"],
        loads={"B": "-1150 kN"},
        upright=True,
    )


def core_and_collar():
    return sk.Axial(
        bars=[
            sk.Bar("brass", length="14 in", area=sk.circle("1.25 in"), E="15000 ksi"),
            sk.Bar("aluminum", length="14 in", area=sk.tube("2.25 in", "1.25 in"), E="10400 ksi"),
        ],
        fixed=["A"],
        loads={"B": "-38 kip"},
        upright=True,
    )


def stepped_bar():
    return sk.Axial(
        bars=[
            sk.Bar("AB", length="450 mm", area="880 mm^2", E="70 GPa"),
            sk.Bar("BC", length="300 mm", area="1650 mm^2", E="200 GPa"),
            sk.Bar("CD", length="380 mm", area="1100 mm^2", E="83 GPa"),
        ],
        fixed=["A", "D"],
        loads={"B": "135 kN", "C": "72 kN"},
    )


def heated_gap():
    return sk.Axial(
        bars=[
            sk.Bar(
                "copper",
                ("A", "B"),
                length="22 in",
                area="1.8 in^2",
                E="16e6 psi",
                heat="95 °F",
                alpha="9.6e-6 /°F",
            ),
            sk.Bar(
                "steel",
                ("B", "C"),
                length="16 in",
                area="1.25 in^2",
                E="29e6 psi",
                heat="95 °F",
                alpha="6.5e-6 /°F",
            ),
            sk.Gap("gap", ("C", "D"), "0.012 in"),
        ],
        fixed=["A", "D"],
    )


def bolt_and_sleeve():
    return sk.Axial(
        bars=[
            sk.Bar("bolt", length="650 mm", area="380 mm^2", E="200 GPa", misfit="-0.55 mm"),
            sk.Bar("sleeve", length="650 mm", area="940 mm^2", E="83 GPa"),
        ],
        fixed=["A"],
    )


def slack_wire():
    return sk.Axial(
        bars=[
            sk.Bar("short", length="45 ft", area="0.08 in^2", E="29e6 psi", only="tension"),
            sk.Bar(
                "long",
                length="45 ft",
                area="0.08 in^2",
                E="29e6 psi",
                only="tension",
                misfit="0.35 in",
            ),
        ],
        fixed=["A"],
        loads={"B": "2700 lb"},
    )


def propped_girder():
    return sk.Beam(
        length="18 ft",
        E="29000 ksi",
        I="341 in^4",
        supports=[sk.Fixed("A", "0 ft"), sk.Roller("B", "18 ft")],
        loads=[sk.DistributedLoad("1.4 kip/ft"), sk.PointLoad("9 kip", "12 ft")],
    )


def restrained_beam():
    return sk.Beam(
        length="7 m",
        E="200 GPa",
        I="86e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Fixed("B", "7 m")],
        loads=[sk.DistributedLoad("16 kN/m", "0 m", "4 m")],
    )


def two_spans():
    return sk.Beam(
        length="9 m",
        E="200 GPa",
        I="64e6 mm^4",
        supports=[sk.Pin("A", "0 m"), sk.Roller("B", "5.4 m"), sk.Roller("C", "9 m")],
        loads=[sk.DistributedLoad("13 kN/m", "0 m", "5.4 m"), sk.PointLoad("34 kN", "7.2 m")],
    )


def settled_prop():
    return sk.Beam(
        length="5.5 m",
        E="200 GPa",
        I="112e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Roller("B", "5.5 m", settlement="14 mm")],
        loads=[sk.DistributedLoad("19 kN/m")],
    )


def spring_cantilever():
    return sk.Beam(
        length="7 ft",
        E="30e6 psi",
        I="21.4 in^4",
        supports=[sk.Fixed("A", "0 ft"), sk.Spring("B", "7 ft", stiffness="4800 lb/in")],
        loads=[sk.DistributedLoad("540 lb/ft")],
    )


def triangular_load():
    w, L, E, I = sympy.symbols("w L E I", positive=True)
    return sk.Beam(
        length=L,
        E=E,
        I=I,
        supports=[sk.Fixed("A", 0), sk.Roller("B", L)],
        loads=[sk.DistributedLoad((w, 0))],
    )


def bar_between_walls():
    P, a, b, E, S = sympy.symbols("P a b E A", positive=True)
    return sk.Axial(
        bars=[sk.Bar("AC", length=a, area=S, E=E), sk.Bar("CB", length=b, area=S, E=E)],
        fixed=["A", "B"],
        loads={"C": P},
    )


def three_bars():
    return sk.Truss(
        joints={
            "A": ("-2.1 m", "2.8 m"),
            "B": ("0 m", "2.8 m"),
            "C": ("2.1 m", "2.8 m"),
            "D": ("0 m", "0 m"),
        },
        bars=["AD", "BD", "CD"],
        supports={"A": "pin", "B": "pin", "C": "pin"},
        loads={"D": ("0 kN", "-87 kN")},
        area="410 mm^2",
        E="200 GPa",
    )


def roof_truss():
    return sk.Truss(
        joints={
            "A": ("0 ft", "0 ft"),
            "B": ("12 ft", "5 ft"),
            "C": ("24 ft", "0 ft"),
            "D": ("12 ft", "0 ft"),
        },
        bars=["AB", "BC", "AD", "DC", "BD"],
        supports={"A": "pin", "C": "roller"},
        loads={"B": ("3.5 kip", "0 kip"), "D": ("0 kip", "-11 kip")},
        area="1.44 in^2",
        E="29000 ksi",
    )


# structure, result, name or position, what is typed, label
VALUES = [
    (hinged_bar, "force", "steel", "Pst = 57.0 kN", "right"),
    (hinged_bar, "stress", "bronze", "77.1 MPa (T)", "right"),
    (hinged_bar, "reaction", "A", "48.6 kN down", "right"),
    (hinged_bar, "elongation", "bronze", "1.673 mm", "right"),
    (hinged_bar, "force", "steel", "90.79 kN", "equal elongations"),
    (hinged_bar, "force", "bronze", "Pbr = 25.0 kN", "triangle inverted"),
    (hinged_bar, "stress", "steel", "94.51 MPa", "lengths dropped"),
    (hinged_bar, "force", "bronze", "67.5 kN (T)", "triangle on forces"),
    (three_hangers, "stress", "B", "3.15 ksi", "other"),
    (three_hangers, "force", "A", "3610 lb", "right"),
    (three_hangers, "force", "C", "F_C = 8.13 kips tension", "right"),
    (three_hangers, "displacement", "C", "0.0337 in. ↓", "right"),
    (three_hangers, "force", "B", "5.67 kips", "equal forces"),
    (three_hangers, "elongation", "C", "0.00280 in", "feet for inches"),
    (rod_and_warm_post, "stress", "aluminum", "78.2 MPa compression", "right"),
    (rod_and_warm_post, "force", "steel", "22 120 N", "right"),
    (rod_and_warm_post, "force", "steel", "40.6 kN", "cause ignored"),
    (rod_and_warm_post, "stress", "aluminum", "56.35 MPa (C)", "heated alone"),
    (concrete_column, "force", "concrete", "744 kN (C)", "other"),
    (concrete_column, "stress", "concrete", "8.57 MPa (C)", "right"),
    (concrete_column, "force", "steel", "306 kN compressive", "right"),
    (concrete_column, "displacement", "B", "1.05 mm downward", "right"),
    (concrete_column, "stress", "concrete", "8.33 MPa (C)", "gross area"),
    (concrete_column, "stress", "steel", "-11.23 MPa", "equal stresses"),
    (concrete_column, "force", "steel", "1036 kN (C)", "areas dropped"),
    (concrete_column, "elongation", "concrete", "-0.00105 mm", "power of ten"),
    (core_and_collar, "stress", "brass", "-12,130 psi", "right"),
    (core_and_collar, "force", "aluminum", "23.1 kip (C)", "right"),
    (core_and_collar, "elongation", "brass", "0.01132 in shortening", "right"),
    (core_and_collar, "stress", "brass", "3.03 ksi (C)", "diameter as radius"),
    (core_and_collar, "displacement", "B", "0.0475 in down", "series for parallel"),
    (core_and_collar, "force", "aluminum", "26.3 kip (C)", "moduli dropped"),
    (stepped_bar, "reaction", "A", "79.5 kN ←", "right"),
    (stepped_bar, "reaction", "D", "R2 = 127.5 kN to the left", "right"),
    (stepped_bar, "stress", "BC", "-33.6 N/mm^2", "right"),
    (stepped_bar, "displacement", "B", "0.581 mm →", "right"),
    (stepped_bar, "force", "AB", "88.6 kN (T)", "lengths dropped"),
    (stepped_bar, "reaction", "A", "55.3 kN left", "load left out"),
    (stepped_bar, "force", "BC", "55.5 kN (T)", "sign"),
    (stepped_bar, "force", "AB", "97.5 kN", "other"),
    (heated_gap, "stress", "steel", "11.9 ksi (C)", "right"),
    (heated_gap, "elongation", "copper", "8.69 x 10^-3 in", "right"),
    (heated_gap, "force", "steel", "24800 lb (C)", "cause ignored"),
    (heated_gap, "stress", "copper", "19.3 ksi compression", "cause reversed"),
    (heated_gap, "stress", "copper", "-14590 psi", "heated alone"),
    (heated_gap, "displacement", "C", "0.0299 in", "wrong contact"),
    (bolt_and_sleeve, "force", "bolt", "32.6 kN (T)", "right"),
    (bolt_and_sleeve, "stress", "sleeve", "σ = −34.7 MPa", "right"),
    (bolt_and_sleeve, "force", "bolt", "64.3 kN", "taken as rigid"),
    (bolt_and_sleeve, "stress", "bolt", "85.7 GPa", "power of ten"),
    (slack_wire, "force", "long", "598 lb", "right"),
    (slack_wire, "stress", "short", "26.3 ksi", "right"),
    (slack_wire, "stress", "short", "33750 psi", "wrong contact"),
    (propped_girder, "reaction", "B", "Rb = 14.12 kips", "right"),
    (propped_girder, "reaction_moment", "A", "80.7 kip-ft CCW", "right"),
    (propped_girder, "moment", "0 ft", "968 kip-in hogging", "right"),
    (propped_girder, "deflection", "9 ft", "0.212 in down", "right"),
    (propped_girder, "reaction", "B", "18.6 kips", "simple span"),
    (propped_girder, "reaction", "B", "12.26 k up", "wrong standard case"),
    (propped_girder, "moment", "0 ft", "80.7 kip-ft sagging", "sagging for hogging"),
    (restrained_beam, "reaction", "A", "49.1 kN ↑", "right"),
    (restrained_beam, "moment", "0 m", "-51.37 kN·m", "right"),
    (restrained_beam, "reaction_moment", "B", "27.9 kNm clockwise", "right"),
    (restrained_beam, "shear", "5 m", "V = -14.93 kN", "right"),
    (restrained_beam, "reaction", "B", "18.29 kN", "simple span"),
    (restrained_beam, "moment", "0 m", "-65.3 kN-m", "wrong standard case"),
    (restrained_beam, "moment", "7 m", "27.9 kNm", "sagging for hogging"),
    (restrained_beam, "reaction", "A", "32.0 kN", "false symmetry"),
    (two_spans, "moment", "5.4 m", "M_B = -37.6 kN.m", "right"),
    (two_spans, "reaction", "B", "69.5kN", "right"),
    (two_spans, "slope", "0 m", "0.00402 rad clockwise", "right"),
    (two_spans, "moment", "5.4 m", "7.82 kNm hogging", "power of L"),
    (two_spans, "reaction", "C", "R3 = 27.45 kN", "sign"),
    (two_spans, "moment", "5.4 m", "-75.2 kN m", "other"),
    (settled_prop, "reaction", "B", "33.5 kN", "right"),
    (settled_prop, "moment", "0 m", "102.9 kNm hogging", "right"),
    (settled_prop, "reaction", "B", "39.2 kN", "cause ignored"),
    (settled_prop, "reaction_moment", "A", "40.7 kN·m anticlockwise", "cause reversed"),
    (spring_cantilever, "reaction", "B", "845 lbs", "right"),
    (spring_cantilever, "deflection", "7 ft", "-0.176 in", "right"),
    (spring_cantilever, "reaction_moment", "A", "87.8 kip-in", "right"),
    (spring_cantilever, "reaction", "B", "1418 lb", "taken as rigid"),
    (spring_cantilever, "reaction", "B", "200 lb", "wrong standard case"),
    (triangular_load, "reaction", "B", "wL/10", "right"),
    (triangular_load, "reaction", "A", "R_A = 0.4wL", "right"),
    (triangular_load, "reaction_moment", "A", "\\frac{wL^2}{15}", "right"),
    (triangular_load, "reaction", "B", "11wL/40", "wrong standard case"),
    (triangular_load, "reaction_moment", "A", "wL/15", "power of L"),
    (bar_between_walls, "force", "AC", "Pb/(a+b)", "right"),
    (bar_between_walls, "displacement", "C", "Pab/(EA(a + b))", "right"),
    (bar_between_walls, "force", "CB", "-Pb/(a+b)", "properties swapped"),
    (three_bars, "force", "BD", "43.0 kN T", "right"),
    (three_bars, "stress", "AD", "67.1 Mpa", "right"),
    (three_bars, "force", "BD", "60.8 kN", "sine for cosine"),
    (three_bars, "force", "AD", "24.4 kN (T)", "not resolved"),
    (three_bars, "force", "BD", "F_BD = 38.16 kN", "equal elongations"),
    (roof_truss, "force", "BC", "16.2 k (C)", "right"),
    (roof_truss, "force", "AD", "AD = 14.95 kips (T)", "right"),
    (roof_truss, "force", "AB", "12.4 kips (T)", "sign"),
    (roof_truss, "force", "BC", "6.75 kip (C)", "sine for cosine"),
]

# structure, what is typed, label
EQUATIONS = [
    (hinged_bar, "+↺ ΣM_A = 0; 1.5Pst + 3.3Pbr - 64(4.2) = 0", "right"),
    (hinged_bar, "δst/1.5 = δbr/3.3", "right"),
    (hinged_bar, "(PL/AE)br = 2.2(PL/AE)st", "right"),
    (hinged_bar, "Ra + Pst + Pbr = 64", "right"),
    (hinged_bar, "1.5δst = 3.3δbr", "triangle inverted"),
    (hinged_bar, "Pst/1.5 = Pbr/3.3", "triangle on forces"),
    (hinged_bar, "Pst + Pbr = 64", "reaction left out"),
    (hinged_bar, "1.5Pst + 1.8Pbr = 64(4.2)", "lever arm"),
    (hinged_bar, "Pbr(1800)/(720(200)) = 2.2Pst(1200)/(450(83))", "properties swapped"),
    (three_hangers, "7δ_A + 4δ_C = 11δ_B", "right"),
    (three_hangers, "F_A + F_B + F_C = 17", "right"),
    (three_hangers, "4F_B + 11F_C = 17(6.5) = 110.5", "right"),
    (three_hangers, "(δ_B - δ_A)/4 = (δ_C - δ_A)/11", "right"),
    (three_hangers, "δ_B = (δ_A + δ_C)/2", "false symmetry"),
    (three_hangers, "ΣM_C = 0: 11F_A + 7F_B = 17(6.5)", "lever arm"),
    (rod_and_warm_post, "1.1Pal + 2.6Pst = 46(3.4)", "right"),
    (
        rod_and_warm_post,
        "(Pal(750)/(1150(70000)) - 23e-6(35)(750))/1.1 = Pst(1600)/(320(200000))/2.6",
        "right",
    ),
    (
        rod_and_warm_post,
        "Pal(750)/(1150(70000))/1.1 = Pst(1600)/(320(200000))/2.6",
        "cause ignored",
    ),
    (rod_and_warm_post, "ΣM_O = 0: 1.1Pal + 2.6Pst = 0", "load left out"),
    (concrete_column, "Pst + Pco = 1150 kN", "right"),
    (concrete_column, "σst/200 = σco/22", "right"),
    (concrete_column, "δst = δco", "right"),
    (concrete_column, "σst = σco", "equal stresses"),
    (concrete_column, "Pst/3930 = Pco/98470", "moduli dropped"),
    (concrete_column, "3930σst + 102400σco = 1150000", "gross area"),
    (core_and_collar, "Pbr(14)/(1.227(15000)) = Pal(14)/(2.749(10400))", "right"),
    (core_and_collar, "1.227σbr + 2.749σal = 38", "right"),
    (core_and_collar, "Pbr = Pal", "equal forces"),
    (core_and_collar, "4.909σbr + 10.996σal = 38", "diameter as radius"),
    (core_and_collar, "Pbr/15000 = Pal/10400", "areas dropped"),
    (stepped_bar, "R_A + R_D = 135 + 72", "right"),
    (stepped_bar, "δ_AB + δ_BC + δ_CD = 0", "right"),
    (
        stepped_bar,
        "F_AB(450)/(880*70) + (F_AB - 135)(300)/(1650*200) + (F_AB - 207)(380)/(1100*83) = 0",
        "right",
    ),
    (stepped_bar, "R_A + R_D = 135", "load left out"),
    (stepped_bar, "R_A = R_D", "false symmetry"),
    (stepped_bar, "F_AB/(880*70) + F_BC/(1650*200) + F_CD/(1100*83) = 0", "lengths dropped"),
    (stepped_bar, "F_AB - F_BC = 153", "other"),
    (heated_gap, "δcu + δst = 0.012", "right"),
    (
        heated_gap,
        "9.6e-6(95)(22) + 6.5e-6(95)(16) - R_A(22)/(1.8(16e6)) - R_A(16)/(1.25(29e6)) = 0.012",
        "right",
    ),
    (heated_gap, "1.8σcu = 1.25σst", "right"),
    (heated_gap, "δcu + δst = 0", "cause ignored"),
    (heated_gap, "Pcu(22)/(1.8(16e6)) + Pst(16)/(1.25(29e6)) = 0.02994 + 0.012", "cause reversed"),
    (heated_gap, "σcu = σst", "equal stresses"),
    (bolt_and_sleeve, "F_bolt + F_sleeve = 0", "right"),
    (bolt_and_sleeve, "dL_bolt + dL_sleeve = 0.55 mm", "right"),
    (bolt_and_sleeve, "F_bolt(650)/(380*200) + F_sleeve(650)/(940*83) = 0.00055", "power of ten"),
    (slack_wire, "0.08σ_short + 0.08σ_long = 2700", "right"),
    (slack_wire, "T_short + T_long = 2700", "right"),
    (slack_wire, "ΔL_short = ΔL_long + 0.35", "right"),
    (slack_wire, "ΔL_long = ΔL_short + 0.35", "cause reversed"),
    (slack_wire, "T_short = 2700", "wrong contact"),
    (slack_wire, "T_short(45)/(0.08*29e6) - T_long(45)/(0.08*29e6) = 0.35", "feet for inches"),
    (propped_girder, "Ra + Rb = 1.4(18) + 9", "right"),
    (propped_girder, "M_A + 18R_B - 25.2(9) - 9(12) = 0", "right"),
    (propped_girder, "R_B(18)^3/3 = 1.4(18)^4/8 + 9(12)^2(3(18) - 12)/6", "right"),
    (propped_girder, "18R_B = 25.2(9) + 9(12)", "wall moment left out"),
    (propped_girder, "Ra + Rb = 1.4 + 9", "intensity as force"),
    (propped_girder, "R_B(18)^3/3 = 1.4(18)^4/8 + 9(12)^3/3", "wrong standard case"),
    (propped_girder, "M_A + 18R_B = 25.2(18) + 9(12)", "resultant misplaced"),
    (restrained_beam, "ΣFy = 0: R_A + R_B - 16(4) = 0", "right"),
    (restrained_beam, "M_A + M_B + 7R_B - 64(2) = 0", "right"),
    (restrained_beam, "R_A(7)^2/2 - 7M_A - 16(7)^3/6 + 16(3)^3/6 = 0", "right"),
    (restrained_beam, "M_A + M_B + 7R_B - 64(3.5) = 0", "resultant misplaced"),
    (restrained_beam, "M_A + 7R_B = 64(2)", "wall moment left out"),
    (restrained_beam, "R_A + R_B = 16(7)", "other"),
    (two_spans, "R1 + R2 + R3 = 13(5.4) + 34 = 104.2", "right"),
    (two_spans, "2M_B(5.4 + 3.6) = -13(5.4)^3/4 - 3(34)(3.6)^2/8", "right"),
    (two_spans, "M_B = 3.6R_C - 34(1.8)", "right"),
    (two_spans, "R_A + R_C = 104.2", "reaction left out"),
    (two_spans, "5.4R_B + 9R_C = 70.2(2.7) + 34(1.8)", "lever arm"),
    (two_spans, "2M_B(5.4 + 3.6) = -13(5.4)^3/4", "load left out"),
    (settled_prop, "19(5.5)^4/(8*22400) - R_B(5.5)^3/(3*22400) = 0.014", "right"),
    (settled_prop, "EI y'' = R_A x - M_A - 9.5x^2", "right"),
    (settled_prop, "R_B(5.5)^3/(3*22400) - 19(5.5)^4/(8*22400) = 0.014", "cause reversed"),
    (settled_prop, "M(x) = R_A x + M_A - 19x^2/2", "sagging for hogging"),
    (settled_prop, "M_A = 19(5.5)^2/2 + 5.5R_B", "sign"),
    (spring_cantilever, "45(84)^4/(8(30e6)(21.4)) - R_B(84)^3/(3(30e6)(21.4)) = R_B/4800", "right"),
    (spring_cantilever, "R_A = 540(7) - R_B", "right"),
    (
        spring_cantilever,
        "540(84)^4/(8(30e6)(21.4)) - R_B(84)^3/(3(30e6)(21.4)) = R_B/4800",
        "feet for inches",
    ),
    (spring_cantilever, "R_A + R_B = 3870", "other"),
    (triangular_load, "R_A + R_B = wL/2", "right"),
    (triangular_load, "M_A = (wL/2)(L/3) - R_B L", "right"),
    (triangular_load, "\\frac{wL^4}{30EI} = \\frac{R_B L^3}{3EI}", "right"),
    (triangular_load, "M_A + R_B L = (wL/2)(2L/3)", "resultant misplaced"),
    (triangular_load, "wL^3/(30EI) = R_B L^3/(3EI)", "power of L"),
    (triangular_load, "R_A + R_B = wL", "triangle as rectangle"),
    (bar_between_walls, "R_A + R_B + P = 0", "right"),
    (bar_between_walls, "N_AC a/(EA) + N_CB b/(EA) = 0", "right"),
    (bar_between_walls, "N_AC b = N_CB a", "properties swapped"),
    (three_bars, "2F_AD cos(36.87°) + F_BD = 87", "right"),
    (three_bars, "F_AD = F_BD cos^2(36.87°)", "right"),
    (three_bars, "δ_AD = 0.8δ_BD", "right"),
    (three_bars, "2F_AD sin(36.87°) + F_BD = 87", "sine for cosine"),
    (three_bars, "F_AD + F_BD + F_CD = 87", "not resolved"),
    (three_bars, "δ_BD = δ_AD cos(36.87°)", "triangle inverted"),
    (roof_truss, "F_AD = F_DC", "right"),
    (roof_truss, "ΣM_A = 0: 24Cy - 11(12) - 3.5(5) = 0", "right"),
    (roof_truss, "(5/13)AB + Ay = 0", "right"),
    (roof_truss, "24Cy = 11(12) + 3.5(12)", "lever arm"),
    (roof_truss, "(12/13)F_BC + Cy = 0", "sine for cosine"),
]

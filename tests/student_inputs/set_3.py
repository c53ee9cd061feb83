"""Model-labelled inputs in the style of students, written without sight of the checker."""

import sympy

import statics_kit as sk


def two_links():
    return sk.RigidBar(
        length="2.1 m",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Rod("1", "0.65 m", length="900 mm", area="310 mm2", E="200 GPa"),
            sk.Rod("2", "1.55 m", length="1250 mm", area="620 mm2", E="70 GPa"),
        ],
        loads=[sk.PointLoad("38 kN", "2.1 m")],
    )


def post_and_hot_rod():
    return sk.RigidBar(
        length="96 in",
        supports=[
            sk.Pin("A", "0 in"),
            sk.Rod(
                "bronze", "30 in", length="24 in", area="1.25 in2", E="15000 ksi", anchored="below"
            ),
            sk.Rod(
                "aluminum",
                "72 in",
                length="54 in",
                area="0.85 in2",
                E="10000 ksi",
                heat="45 degF",
                alpha="12.5e-6 /degF",
            ),
        ],
        loads=[sk.PointLoad("16 kip", "96 in")],
    )


def three_hangers():
    return sk.RigidBar(
        length="3.0 m",
        supports=[
            sk.Rod("1", "0 m", length="1.8 m", area="240 mm2", E="200 GPa"),
            sk.Rod("2", "1.2 m", length="1.8 m", area="240 mm2", E="200 GPa"),
            sk.Rod("3", "3.0 m", length="1.8 m", area="240 mm2", E="200 GPa"),
        ],
        loads=[sk.PointLoad("57 kN", "1.9 m")],
    )


def slack_wire():
    return sk.RigidBar(
        length="10 ft",
        supports=[
            sk.Pin("A", "0 ft"),
            sk.Rod("1", "4 ft", length="5 ft", area="0.11 in2", E="29000 ksi", only="tension"),
            sk.Rod(
                "2",
                "7 ft",
                length="5 ft",
                area="0.11 in2",
                E="29000 ksi",
                only="tension",
                misfit="0.05 in",
            ),
        ],
        loads=[sk.PointLoad("2600 lb", "10 ft")],
    )


def sleeved_core():
    return sk.Axial(
        bars=[
            sk.Bar("brass", length="350 mm", area=sk.circle("32 mm"), E="105 GPa"),
            sk.Bar("steel", length="350 mm", area=sk.tube("60 mm", "48 mm"), E="200 GPa"),
        ],
        fixed=["A"],
        loads={"B": "-185 kN"},
        upright=True,
    )


def stepped_rod():
    return sk.Axial(
        bars=[
            sk.Bar("1", ("A", "B"), length="4 ft", area="2.25 in2", E="29000 ksi"),
            sk.Bar("2", ("B", "C"), length="30 in", area="3.6 in2", E="10000 ksi"),
        ],
        fixed=["A", "C"],
        loads={"B": "62 kip"},
    )


def three_elements():
    return sk.Axial(
        bars=[
            sk.Bar("AB", length="0.5 m", area="750 mm2", E="70 GPa"),
            sk.Bar("BC", length="0.8 m", area="450 mm2", E="70 GPa"),
            sk.Bar("CD", length="0.4 m", area="750 mm2", E="70 GPa"),
        ],
        fixed=["A", "D"],
        loads={"B": "54 kN", "C": "-22 kN"},
    )


def hot_gap():
    return sk.Axial(
        bars=[
            sk.Bar(
                "1",
                ("A", "B"),
                length="540 mm",
                area="1400 mm2",
                E="70 GPa",
                heat="65 °C",
                alpha="23e-6 /°C",
            ),
            sk.Bar(
                "2",
                ("B", "C"),
                length="360 mm",
                area="900 mm2",
                E="190 GPa",
                heat="65 °C",
                alpha="17e-6 /°C",
            ),
            sk.Gap("gap", ("C", "D"), "0.6 mm"),
        ],
        fixed=["A", "D"],
    )


def bolt_and_sleeve():
    return sk.Axial(
        bars=[
            sk.Bar(
                "bolt", length="14 in", area=sk.circle("0.75 in"), E="30000 ksi", misfit="-0.02 in"
            ),
            sk.Bar("sleeve", length="14 in", area="1.1 in2", E="16000 ksi"),
        ],
        fixed=["A"],
    )


def symbolic_rod():
    P, L, A, E = sympy.symbols("P L A E", positive=True)
    return sk.Axial(
        bars=[
            sk.Bar("1", ("A", "B"), length=L, area=2 * A, E=E),
            sk.Bar("2", ("B", "C"), length=2 * L, area=A, E=E),
        ],
        fixed=["A", "C"],
        loads={"B": P},
    )


def symbolic_ramp():
    w0, L, E, I = sympy.symbols("w0 L E I", positive=True)
    return sk.Beam(
        length=L,
        E=E,
        I=I,
        supports=[sk.Fixed("A", 0), sk.Roller("B", L)],
        loads=[sk.DistributedLoad((w0, 0))],
    )


def propped_partial():
    return sk.Beam(
        length="22 ft",
        E="29000 ksi",
        I="510 in^4",
        supports=[sk.Fixed("A", "0 ft"), sk.Roller("B", "22 ft")],
        loads=[sk.DistributedLoad("3.2 kip/ft", "0 ft", "14 ft")],
    )


def settled_spans():
    return sk.Beam(
        length="11 m",
        E="200 GPa",
        I="128e6 mm^4",
        supports=[
            sk.Pin("A", "0 m"),
            sk.Roller("B", "4.5 m", settlement="8 mm"),
            sk.Roller("C", "11 m"),
        ],
        loads=[sk.DistributedLoad("26 kN/m")],
    )


def fixed_ends():
    return sk.Beam(
        length="7.5 m",
        E="200 GPa",
        I="85e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Fixed("B", "7.5 m")],
        loads=[sk.PointLoad("64 kN", "2.7 m")],
    )


def sprung_cantilever():
    return sk.Beam(
        length="3.6 m",
        E="200 GPa",
        I="42e6 mm^4",
        supports=[sk.Fixed("A", "0 m"), sk.Spring("B", "3.6 m", stiffness="1350 kN/m")],
        loads=[sk.DistributedLoad("17 kN/m")],
    )


def roof_truss():
    return sk.Truss(
        joints={
            "A": ("0 ft", "0 ft"),
            "B": ("12 ft", "0 ft"),
            "C": ("20 ft", "0 ft"),
            "D": ("12 ft", "5 ft"),
        },
        bars=["AB", "BC", "AD", "BD", "CD"],
        supports={"A": "pin", "C": "roller"},
        loads={"B": ("0 kip", "-14 kip"), "D": ("6 kip", "0 kip")},
        area="1.75 in2",
        E="29000 ksi",
    )


def three_bar_joint():
    return sk.Truss(
        joints={
            "A": ("-1.4 m", "2.4 m"),
            "B": ("0 m", "2.4 m"),
            "C": ("1.4 m", "2.4 m"),
            "D": ("0 m", "0 m"),
        },
        bars=["AD", "BD", "CD"],
        supports={"A": "pin", "B": "pin", "C": "pin"},
        loads={"D": ("0 kN", "-96 kN")},
        area="380 mm2",
        E="200 GPa",
    )


# structure, result, name or position, what is typed, label
VALUES = [
    (two_links, "force", "1", "F1 = 31.8 kN", "right"),
    (two_links, "stress", "2", "61.6 MPa (T)", "right"),
    (two_links, "elongation", "2", "δ2 = 1.099 mm", "right"),
    (two_links, "reaction", "A", "Ay = 31.9 kN ↓", "right"),
    (two_links, "force", "1", "F1 = 55.8 kN", "equal elongations"),
    (two_links, "force", "2", "43.8 kN (T)", "triangle on forces"),
    (two_links, "stress", "1", "σ1 = 263.3 MPa", "triangle inverted"),
    (post_and_hot_rod, "force", "bronze", "29.0 kips (C)", "right"),
    (post_and_hot_rod, "stress", "aluminum", "10,880 psi", "right"),
    (post_and_hot_rod, "elongation", "aluminum", "0.0891 in.", "right"),
    (post_and_hot_rod, "stress", "bronze", "14.71 ksi (C)", "cause reversed"),
    (post_and_hot_rod, "force", "bronze", "F_br = 29.0 kips (T)", "sign"),
    (three_hangers, "force", "3", "29 kN", "right"),
    (three_hangers, "stress", "2", "sigma_2 = 74.0 MPa", "right"),
    (three_hangers, "elongation", "1", "e1 = 3.84(10^-4) m", "right"),
    (three_hangers, "force", "2", "F2 = 19.00 kN", "equal forces"),
    (three_hangers, "force", "3", "36.1 kN", "force left out"),
    (three_hangers, "stress", "1", "47.2 MPa", "other"),
    (slack_wire, "force", "1", "T1 = 2.75 kips", "right"),
    (slack_wire, "force", "2", "2146 lb tension", "right"),
    (slack_wire, "displacement", "2", "0.0904 in down", "right"),
    (slack_wire, "force", "1", "6500 lb", "wrong contact"),
    (slack_wire, "elongation", "1", "0.00430 in.", "feet for inches"),
    (sleeved_core, "force", "steel", "F_st = -130.8 kN", "right"),
    (sleeved_core, "stress", "brass", "67.4 MPa compression", "right"),
    (sleeved_core, "displacement", "B", "0.225 mm ↓", "right"),
    (sleeved_core, "stress", "brass", "101.5 MPa (C)", "equal stresses"),
    (sleeved_core, "force", "steel", "-39.1 kN", "wrong area"),
    (sleeved_core, "force", "brass", "111.1 kN (C)", "properties swapped"),
    (sleeved_core, "displacement", "B", "-1.085 mm", "series for parallel"),
    (sleeved_core, "stress", "steel", "σ_st = -56.9 MPa", "gross area"),
    (stepped_rod, "force", "2", "F2 = −29.1 kips", "right"),
    (stepped_rod, "stress", "1", "32.93/2.25 = 14.64 ksi", "right"),
    (stepped_rod, "reaction", "A", "32.9 kips ←", "right"),
    (stepped_rod, "displacement", "B", "u_B = 0.0242 in", "right"),
    (stepped_rod, "force", "1", "F1 = 57.8 kips", "feet for inches"),
    (stepped_rod, "force", "2", "44.6 kips (C)", "moduli dropped"),
    (three_elements, "force", "BC", "16.03 kN (C)", "right"),
    (three_elements, "stress", "AB", "50.6 N/mm^2", "right"),
    (three_elements, "displacement", "C", "uC = -0.0455 mm", "right"),
    (three_elements, "force", "AB", "41.9 kN (T)", "load left out"),
    (three_elements, "displacement", "B", "0.000362 mm", "power of ten"),
    (hot_gap, "force", "1", "-79.5 kN", "right"),
    (hot_gap, "stress", "2", "σ₂ = 88.3 MPa (C)", "right"),
    (hot_gap, "reaction", "A", "79460 N →", "right"),
    (hot_gap, "force", "1", "158.2 kN (C)", "cause ignored"),
    (hot_gap, "stress", "2", "-263.4 MPa", "cause reversed"),
    (hot_gap, "elongation", "1", "δ1 = 0.807 mm", "heated alone"),
    (hot_gap, "force", "2", "0 kN", "wrong contact"),
    (bolt_and_sleeve, "force", "bolt", "10.80 k", "right"),
    (bolt_and_sleeve, "stress", "sleeve", "-9.82 ksi", "right"),
    (bolt_and_sleeve, "force", "bolt", "18.88 kips", "diameter as radius"),
    (bolt_and_sleeve, "stress", "sleeve", "-8.92 ksi", "other"),
    (symbolic_rod, "force", "1", "F1 = 4P/5", "right"),
    (symbolic_rod, "displacement", "B", "\\frac{2PL}{5AE}", "right"),
    (symbolic_rod, "force", "2", "P/5 (C)", "right"),
    (symbolic_rod, "force", "1", "2P/3", "areas dropped"),
    (symbolic_rod, "stress", "1", "4P/(5A)", "wrong area"),
    (symbolic_ramp, "reaction", "B", "w0L/10", "right"),
    (symbolic_ramp, "reaction_moment", "A", "M_A = w0*L^2/15 ccw", "right"),
    (symbolic_ramp, "reaction", "A", "0.4 w_0 L", "right"),
    (symbolic_ramp, "reaction", "B", "By = 3w0L/8", "triangle as rectangle"),
    (symbolic_ramp, "reaction", "B", "11w0L/40", "wrong standard case"),
    (symbolic_ramp, "reaction_moment", "A", "w0 L/15", "power of L"),
    (propped_partial, "reaction", "B", "By = 7.63 kips ↑", "right"),
    (propped_partial, "reaction_moment", "A", "145.8 kip-ft (ccw)", "right"),
    (propped_partial, "moment", "0 ft", "-1749 kip-in.", "right"),
    (propped_partial, "shear", "18 ft", "V = -7.63 kips", "right"),
    (propped_partial, "reaction", "B", "6.08 kips", "wrong standard case"),
    (propped_partial, "moment", "0 ft", "145.8 kip-ft", "sagging for hogging"),
    (propped_partial, "reaction", "A", "36.2 kips", "other"),
    (settled_spans, "reaction", "B", "175.7 kN", "right"),
    (settled_spans, "reaction", "C", "Cy = 71.1 kN up", "right"),
    (settled_spans, "moment", "4.5 m", "87.1 kN·m hogging", "right"),
    (settled_spans, "reaction", "B", "By = 183.6 kN", "cause ignored"),
    (settled_spans, "reaction", "A", "58.5 kN", "simple span"),
    (settled_spans, "moment", "4.5 m", "M_B = 87.1 kN-m", "sagging for hogging"),
    (fixed_ends, "reaction", "A", "RA = 45.1 kN", "right"),
    (fixed_ends, "reaction_moment", "B", "39.8 kN-m clockwise", "right"),
    (fixed_ends, "moment", "2.7 m", "+50.96 kNm", "right"),
    (fixed_ends, "reaction_moment", "A", "60.0 kN-m", "wrong standard case"),
    (fixed_ends, "reaction", "B", "23.0 kN", "simple span"),
    (fixed_ends, "reaction_moment", "B", "39.8 kN·m (ccw)", "sign"),
    (fixed_ends, "moment", "2.7 m", "44.7 kN-m", "other"),
    (sprung_cantilever, "reaction", "B", "16.39 kN", "right"),
    (sprung_cantilever, "deflection", "3.6 m", "v_B = -12.14 mm", "right"),
    (sprung_cantilever, "reaction", "B", "R_B = 22.9 kN", "taken as rigid"),
    (sprung_cantilever, "deflection", "3.6 m", "-12.14 m", "power of ten"),
    (sprung_cantilever, "reaction_moment", "A", "40.5 kN-m", "other"),
    (roof_truss, "force", "AD", "10.66 kips (C)", "right"),
    (roof_truss, "force", "BC", "F_BC = 15.84 k T", "right"),
    (roof_truss, "stress", "BD", "8 ksi", "right"),
    (roof_truss, "force", "CD", "11.67 kips (C)", "sine for cosine"),
    (roof_truss, "force", "AD", "F_AD = -14.56 kips", "load left out"),
    (roof_truss, "force", "CD", "18.68 kips (T)", "sign"),
    (three_bar_joint, "force", "BD", "41.9 kN (T)", "right"),
    (three_bar_joint, "stress", "AD", "82.4 Mpa", "right"),
    (three_bar_joint, "force", "BD", "38.5 kN", "lengths dropped"),
    (three_bar_joint, "force", "AD", "F_AD = 19.41 kN", "sine for cosine"),
    (three_bar_joint, "force", "CD", "39.2 kN", "other"),
]

# structure, what is typed, label
EQUATIONS = [
    (two_links, "ΣM_A = (0.65 m)F1 + (1.55 m)F2 - (38 kN)(2.1 m) = 0", "right"),
    (two_links, "δ1/0.65 = δ2/1.55", "right"),
    (two_links, "F1(900)/(310*200000) = (0.65/1.55)*F2(1250)/(620*70000)", "right"),
    (two_links, "Ay + F1 + F2 - 38 = 0", "right"),
    (two_links, "0.65δ1 = 1.55δ2", "triangle inverted"),
    (two_links, "F1/0.65 = F2/1.55", "triangle on forces"),
    (two_links, "ΣFy = F1 + F2 - 38 = 0", "reaction left out"),
    (two_links, "0.65F1 + 0.9F2 = 38(2.1)", "lever arm"),
    (post_and_hot_rod, "-30F_bronze + 72F_aluminum - 16(96) = 0", "right"),
    (post_and_hot_rod, "δ_al = F_al(54)/((0.85)(10000)) + (12.5e-6)(45)(54)", "right"),
    (post_and_hot_rod, "δ_br/30 = δ_al/72", "right"),
    (post_and_hot_rod, "F_br(24)/(1.25*15000)/30 = F_al(54)/(0.85*10000)/72", "cause ignored"),
    (post_and_hot_rod, "δ_al = F_al(54)/(0.85*10000) - 12.5e-6*45*54", "cause reversed"),
    (post_and_hot_rod, "72 F_al = 16(96)", "force left out"),
    (three_hangers, "F1 + F2 + F3 = 57 kN", "right"),
    (three_hangers, "(e2 - e1)/1.2 = (e3 - e1)/3", "right"),
    (three_hangers, "1.2*F2 + 3*F3 = 108.3", "right"),
    (three_hangers, "F1 = F3", "false symmetry"),
    (three_hangers, "e1 = e2 = e3", "equal elongations"),
    (three_hangers, "1.2F2 + 3F3 - 57(1.5) = 0", "lever arm"),
    (slack_wire, "4T1 + 7T2 = 2600(10)", "right"),
    (slack_wire, "δ2 + 0.05 = (7/4)δ1", "right"),
    (slack_wire, "δ2 - 0.05 = 1.75 δ1", "cause reversed"),
    (slack_wire, "e1/4 = e2/7", "cause ignored"),
    (slack_wire, "4T1 + 7T2 = 2060(10)", "other"),
    (sleeved_core, "F_brass + F_steel + 185 = 0", "right"),
    (sleeved_core, "σ_brass/105 = σ_steel/200", "right"),
    (sleeved_core, "(FL/AE)brass = (FL/AE)steel", "right"),
    (sleeved_core, "F_brass/804.2 = F_steel/1017.9", "moduli dropped"),
    (sleeved_core, "F_br(350)/(804.2*105) = F_st(350)/(2827*200)", "gross area"),
    (sleeved_core, "F_brass/105 = F_steel/200", "areas dropped"),
    (sleeved_core, "σ_steel = σ_brass", "equal stresses"),
    (stepped_rod, "-F1 + F2 + 62 = 0", "right"),
    (stepped_rod, "e1 + e2 = 0", "right"),
    (stepped_rod, "F1(48)/((2.25)(29,000)) + F2(30)/((3.6)(10,000)) = 0", "right"),
    (stepped_rod, "F1(4)/(2.25*29000) + F2(30)/(3.6*10000) = 0", "feet for inches"),
    (stepped_rod, "F1/(2.25*29000) = -F2/(3.6*10000)", "lengths dropped"),
    (stepped_rod, "48F1/(3.6*10000) + 30F2/(2.25*29000) = 0", "properties swapped"),
    (three_elements, "δ_AB + δ_BC + δ_CD = 0", "right"),
    (three_elements, "F_AB - F_BC = 54", "right"),
    (three_elements, "Ax + Dx + 54 - 22 = 0", "right"),
    (three_elements, "R_A + R_D + 54 = 0", "load left out"),
    (three_elements, "F_CD - F_BC + 22 = 0", "sign"),
    (three_elements, "0.5F_AB + 0.8F_BC + 0.4F_CD = 0", "areas dropped"),
    (hot_gap, "δ1 + δ2 = 0.6 mm", "right"),
    (hot_gap, "F1 = F2", "right"),
    (hot_gap, "F1*540/(1400*70000) + F2*360/(900*190000) + 0.8073 + 0.3978 = 0.6", "right"),
    (hot_gap, "δ1 + δ2 = 0", "cause ignored"),
    # Written as a slip, but the flexibility method's e_1 is just this; the verdict says so.
    (hot_gap, "e1 = (23e-6)(65)(540)", "right"),
    (hot_gap, "F1*540/(1400*70) + F2*360/(900*190000) + 1.205 = 0.6", "power of ten"),
    (bolt_and_sleeve, "F_bolt + F_sleeve = 0", "right"),
    (bolt_and_sleeve, "δ_bolt - δ_sleeve = 0.02", "right"),
    (bolt_and_sleeve, "F_bolt(14)/(0.4418*30000) = 0.02", "taken as rigid"),
    (bolt_and_sleeve, "δ_bolt = δ_sleeve", "cause ignored"),
    (bolt_and_sleeve, "σ_bolt = F_bolt/(π*0.75^2)", "diameter as radius"),
    (symbolic_rod, "F1*L/(2AE) + F2*(2L)/(AE) = 0", "right"),
    (symbolic_rod, "F_1 - F_2 = P", "right"),
    (symbolic_rod, "u_B = F1 L/(2AE)", "right"),
    (symbolic_rod, "F1/(2AE) + F2/(AE) = 0", "lengths dropped"),
    (symbolic_rod, "F1 = -F2", "equal forces"),
    (symbolic_ramp, "Ay + By = w0L/2", "right"),
    (symbolic_ramp, "M_A + By*L - (w0*L/2)(L/3) = 0", "right"),
    (symbolic_ramp, "-w0L^4/(30EI) + By L^3/(3EI) = 0", "right"),
    (symbolic_ramp, "M_A + By*L - (w0*L/2)(2L/3) = 0", "resultant misplaced"),
    (symbolic_ramp, "R_A + R_B - w0*L = 0", "triangle as rectangle"),
    (symbolic_ramp, "R_B L^2/(3EI) = w0 L^4/(30EI)", "power of L"),
    (propped_partial, "ΣFy = Ay + By - (3.2)(14) = 0", "right"),
    (propped_partial, "+↺ ΣM_A = 0: M_A + 22By - 44.8(7) = 0", "right"),
    (propped_partial, "By(22)^3/3 = 3.2(14)^3(4*22 - 14)/24", "right"),
    (propped_partial, "22By - 44.8(7) = 0", "wall moment left out"),
    (propped_partial, "Ay + By - 3.2 = 0", "intensity as force"),
    (propped_partial, "M_A + 22R_B - 3.2(14)(11) = 0", "resultant misplaced"),
    (propped_partial, "By(22)^3/3 = 3.2(22)^4/8", "wrong standard case"),
    (settled_spans, "Ay + By + Cy = 26(11) = 286", "right"),
    (settled_spans, "4.5By + 11Cy - 286(5.5) = 0", "right"),
    (settled_spans, "M_B = 4.5Ay - 26(4.5)^2/2", "right"),
    (settled_spans, "v_B = -8 mm", "right"),
    (settled_spans, "Ay = Cy", "false symmetry"),
    (settled_spans, "4.5R_B + 11R_C = 26(5.5)", "intensity as force"),
    (settled_spans, "R_A + R_B + R_C = 268", "other"),
    (fixed_ends, "M_A + M_B + 7.5R_B - 64(2.7) = 0", "right"),
    (fixed_ends, "M_A = 64(2.7)(4.8)^2/7.5^2", "right"),
    (fixed_ends, "R_A + R_B = 64", "right"),
    (fixed_ends, "M_A + 7.5By - 64(2.7) = 0", "wall moment left out"),
    (fixed_ends, "M_A + M_B + 7.5By - 64(4.8) = 0", "lever arm"),
    (sprung_cantilever, "17(3.6)^4/(8*8400) - R_B(3.6)^3/(3*8400) = R_B/1350", "right"),
    (sprung_cantilever, "M_A = 17(3.6)(1.8) - 3.6R_B", "right"),
    (sprung_cantilever, "R_B(3.6)^3/(3EI) = 17(3.6)^4/(8EI)", "taken as rigid"),
    (sprung_cantilever, "17(3.6)^3/(8*8400) - By(3.6)^3/(3*8400) = By/1350", "power of L"),
    (sprung_cantilever, "Ay + By = 71.2", "other"),
    (roof_truss, "20Cy - 14(12) - 6(5) = 0", "right"),
    (roof_truss, "Ay + (5/13)F_AD = 0", "right"),
    (roof_truss, "F_BC + F_CD cos(32.0°) = 0", "right"),
    (roof_truss, "Cy + F_CD cos(32°) = 0", "sine for cosine"),
    (roof_truss, "20Cy - 14(12) = 0", "load left out"),
    (roof_truss, "20Cy - 14(12) + 6(5) = 0", "sign"),
    (three_bar_joint, "2F_AD cos(30.26°) + F_BD = 96", "right"),
    (three_bar_joint, "e_AD = e_BD*cos(30.26°)", "right"),
    (three_bar_joint, "F_AD + F_BD + F_CD = 96", "not resolved"),
    (three_bar_joint, "δ_AD = δ_BD", "equal elongations"),
]

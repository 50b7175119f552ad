"""The code methods, against structuralcodes and against values worked by hand."""

import dataclasses
import math

import numpy as np
import pytest
from hand_sections import STIRRUPS, harped_example, random_sections, section
from pytest import approx  # noqa: PT013

from rheoshear import checks
from rheoshear.materials import InputError, RheoshearWarning
from rheoshear.materials.shapes import IShape, TShape

pytestmark = pytest.mark.filterwarnings("ignore::rheoshear.materials.RheoshearWarning")
FACTORS = [("mean", 1.0, 1.0), ("design", 1.5, 1.15)]


def same(kilonewtons, newtons):
    return 1e3 * kilonewtons == approx(newtons, rel=1e-9, abs=1e-6)


@pytest.mark.parametrize(("values", "gamma_c", "gamma_s"), FACTORS)
def test_eurocode_agrees_with_structuralcodes(values, gamma_c, gamma_s):
    ec2_2004 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    for s, _, _, tension in random_sections(200, stirrups=True, seed=1):
        ours = checks.ec2_shear(s, axial_tension=tension, values=values)
        axial = {"NEd": -tension, "Ac": s.area, "fcd": s.fc / gamma_c}

        def truss(theta, s=s, axial=axial):
            links = s.stirrup_area, s.stirrup_spacing, s.z, theta, s.stirrup_fy, s.stirrup_angle, gamma_s
            struts = ec2_2004.VRdmax(s.width, s.z, s.fc, theta, alpha=s.stirrup_angle, **axial)
            return ec2_2004.VRds(*links), struts

        concrete = ec2_2004.VRdc(s.fc, s.d, s.bar_area, s.width, gamma_c=gamma_c, **axial)
        stirrups, struts = truss(ours["theta_deg"])
        assert same(ours["V_Rd_c_kN"], concrete)
        assert same(ours["V_Rd_s_kN"], stirrups)
        assert same(ours["V_Rd_max_kN"], struts)
        assert same(ours.resistance_kN, max(concrete, min(stirrups, struts)))
        assert max(min(truss(t)) for t in np.linspace(21.81, 45, 12)) <= min(stirrups, struts) * (1 + 1e-9)


def test_eurocode_web_tension_agrees_with_structuralcodes():
    ec2_2004 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    shape = IShape(width=80, height=600, flange_width=400, flange_thickness=100)
    girder = harped_example(shape=shape)
    first_moment = 400 * 100 * 250 + 80 * 200 * 100
    inertia = (400 * 600**3 - 320 * 400**3) / 12
    expected = ec2_2004.VRdc_prin_stress(inertia, 80, first_moment, 3.5, girder.precompression, 112_000)
    assert same(checks.ec2_shear(girder)["V_Rd_web_kN"], expected)


@pytest.mark.parametrize(("values", "gamma_c", "gamma_s"), FACTORS)
@pytest.mark.parametrize("level", [1, 2])
def test_model_code_without_stirrups_agrees_with_structuralcodes(level, values, gamma_c, gamma_s):
    mc2010 = pytest.importorskip("structuralcodes.codes.mc2010")
    for s, shear, moment, tension in random_sections(200, stirrups=False, seed=2):
        actions = {"shear": shear, "moment": moment, "axial_tension": tension, "level": level}
        if level == 1 and (s.fc > 70 or tension > 0):
            with pytest.raises(checks.NotApplicable, match="use level 2"):
                checks.mc2010_shear(s, **actions)
            continue
        loads = mc2010.create_load_dict(moment, shear, tension, 0)
        expected = mc2010.v_rdc(
            level, s.fc, s.z, s.width, s.aggregate, 2e5, s.bar_area, loads, gamma_c=gamma_c
        )
        assert same(checks.mc2010_shear(s, **actions, values=values).resistance_kN, expected)


@pytest.mark.parametrize(("values", "gamma_c", "gamma_s"), FACTORS)
@pytest.mark.parametrize("level", [1, 2, 3])
def test_model_code_with_stirrups_agrees_with_structuralcodes(level, values, gamma_c, gamma_s):
    mc2010 = pytest.importorskip("structuralcodes.codes.mc2010")
    # Term by term: at level III, structuralcodes's v_rd divides the stirrups by gamma_s twice.
    with_concrete = 0
    for s, shear, moment, tension in random_sections(200, stirrups=True, seed=3):
        ours = checks.mc2010_shear(
            s, shear=shear, moment=moment, axial_tension=tension, level=level, values=values
        )
        state = 2e5, s.bar_area, mc2010.create_load_dict(moment, shear, tension, 0), s.stirrup_angle, gamma_c

        def truss(theta, s=s, state=state):
            links = s.stirrup_area, s.stirrup_spacing, s.z, s.stirrup_fy, theta, s.stirrup_angle, gamma_s
            return mc2010.v_rds(*links), mc2010.v_rd_max(min(level, 2), s.fc, s.width, theta, s.z, *state)

        strain = mc2010.epsilon_x(2e5, s.bar_area, s.z, state[2])
        assert ours["eps_x"] == approx(strain)
        stirrups, struts = truss(ours["theta_deg"])
        concrete = 0
        if "k_v" in ours.values:
            assert ours["theta_deg"] == approx(20 + 1e4 * strain)
            concrete = mc2010.v_rdc(3, s.fc, s.z, s.width, s.aggregate, *state)
            with_concrete += 1
        assert same(ours.resistance_kN, min(concrete + stirrups, struts))
        best = max(min(truss(t)) for t in np.linspace(ours["theta_min_deg"], 45, 8))
        assert best <= 1e3 * ours.resistance_kN * (1 + 1e-9)
    assert with_concrete > 20 if level == 3 else with_concrete == 0


def test_the_draft_of_eurocode_has_its_own_struts_and_no_flat_ones_in_tension():
    heavy = section(stirrup_area=1000, stirrup_spacing=100, stirrup_fy=500)
    crushing = 250 * 405 * 0.55 * 30 / 2
    assert same(checks.ec2_shear(heavy, edition="draft").resistance_kN, crushing)
    squeezed = checks.ec2_shear(heavy, edition="draft", axial_tension=-0.6 * 30 * 125_000)
    assert same(squeezed.resistance_kN, 1.67 * 0.4 * crushing)
    assert checks.ec2_shear(section(**STIRRUPS), edition="draft", axial_tension=1e4)["cot_theta"] == 1
    assert checks.ec2_shear(section(**STIRRUPS), axial_tension=1e4)["cot_theta"] == 2.5


def test_shear_adds_to_the_tie_force_but_not_beyond_the_peak_moment():
    inclined = section(**STIRRUPS, stirrup_angle=45, bar_area=800)
    with pytest.warns(RheoshearWarning, match="tension chord needs 500 kN and yields at 400"):
        free = checks.ec2_shear(inclined, shear=200e3, moment=162e6, cot_theta=2)
    assert free["delta_F_td_kN"] == approx(0.5 * 200 * (2 - 1))
    capped = checks.ec2_shear(inclined, shear=200e3, moment=150e6, peak_moment=160e6, cot_theta=2)
    assert capped["F_t_kN"] == approx(160e3 / 405)
    assert capped.warnings == ()


def test_csa_by_hand():
    # eps_x = (162e6 / 405 + 200e3) / (2 x 2e5 x 2000) = 0.75e-3, so theta = 34.25 and beta = 0.4 / 2.125.
    concrete = 0.4 / 2.125 * math.sqrt(30) * 250 * 405
    stirrups = 268 * 405 / math.tan(math.radians(34.25))
    actions = {"shear": 200e3, "moment": 162e6}
    assert same(checks.csa_shear(section(**STIRRUPS), **actions).resistance_kN, concrete + stirrups)
    design = checks.csa_shear(section(**STIRRUPS), **actions, values="design")
    assert same(design.resistance_kN, 0.65 * concrete + 0.85 * stirrups)
    assert same(checks.csa_shear(section(), **actions).resistance_kN, concrete * 1300 / 1405)
    assert checks.csa_shear(section(fc=75), **actions)["s_ze_mm"] == approx(35 * 405 / 15)


def test_csa_capacity_is_the_root_of_its_quadratic():
    # V (1 + 1500 c V) = V0, with eps_x = c V.
    c, v0 = (1000 / 405 + 1) / 8e8, 0.4 * 1300 / 1405 * math.sqrt(30) * 250 * 405
    found = checks.shear_capacity(checks.csa_shear, section(), moment_to_shear=1000)
    assert 1e3 * found.resistance_kN == approx((math.sqrt(1 + 6000 * c * v0) - 1) / (3000 * c), rel=1e-7)


def test_prestress_lowers_the_strain_of_csa_and_model_code():
    net, lift = 300e3 - 300e3 * math.sin(math.radians(10)), 300e3 * math.cos(math.radians(10)) / 2
    actions = {"shear": 300e3, "moment": 300e6}
    csa = (625e3 + net - 400e3) / (2 * (2e5 * 600 + 195e3 * 350))
    assert checks.csa_shear(harped_example(), **actions)["eps_x"] == approx(csa)
    model_code = (625e3 + net - 400e3 - lift) / (2 * (2e5 * 600 + 195e3 * 475))
    assert checks.mc2010_shear(harped_example(), **actions)["eps_x"] == approx(model_code)


def test_aci_against_its_inch_pound_form():
    psi, inch = 6.894757e-3, 25.4
    unit = math.sqrt(30 / psi) * psi * 250 * 450 / 1e3
    steel = 8 * (2000 / 112_500) ** (1 / 3)
    size = math.sqrt(2 / (1 + 450 / inch / 10))
    assert checks.aci_shear(section()).resistance_kN == approx(size * steel * unit, rel=0.015)
    linked = checks.aci_shear(section(**{**STIRRUPS, "stirrup_fy": 500}), values="design")
    assert linked.resistance_kN == approx(0.75 * (steel * unit + 0.67 * 420 * 0.45), rel=0.005)
    heavy = checks.aci_shear(section(stirrup_area=1000, stirrup_spacing=100, stirrup_fy=400))
    assert (heavy.governed_by, heavy.resistance_kN) == ("strut", approx((steel + 8) * unit, rel=0.01))


def test_aci_prestressed_by_hand():
    found = checks.aci_shear(harped_example(), shear=1, moment=1500)
    # P = 695.44 kN, of which 400 kN lies 240 mm below the centroid; W = 12e6 mm^3.
    cracking = 12e6 * (0.5 * math.sqrt(40) + 5.7954 + 8)
    assert found["V_ci_kN"] == approx((0.05 * math.sqrt(40) * 108e3 + cracking / 1500) / 1e3, rel=1e-4)
    assert found["V_cw_kN"] == approx((0.29 * math.sqrt(40) + 0.3 * 5.7954) * 108 + 52.09, rel=1e-4)
    assert found.resistance_kN == approx(found["V_ci_kN"] + 268 * 0.54)
    with pytest.raises(InputError, match="shear or moment is missing"):
        checks.aci_shear(harped_example())


def test_csa_doubles_the_whole_strain_when_both_faces_crack():
    found = checks.csa_shear(section(), shear=50e3, moment=1e6, axial_tension=500e3)
    assert found["eps_x_cracked"] == approx(2 * (50e3 + 50e3 + 250e3) / (2 * 200e3 * 2000))


def test_snip_worked_example():
    plain = section(fc=20)  # class B25, with Rbt = 1.05 MPa
    assert checks.snip_shear(plain, shear_span=900, values="design").resistance_kN == approx(88.6, abs=0.05)
    linked = section(fct=1.05, stirrup_area=100.5, stirrup_spacing=150, stirrup_fy=285)
    found = checks.snip_shear(linked, shear_span=900)
    assert [found[name] for name in ("c0_mm", "Q_b_kN", "Q_sw_kN", "V_R_kN")] == approx(
        [746.2, 118.1, 142.5, 260.6], abs=0.05
    )


def test_snip_bounds_flange_and_axial_force():
    unit = 250 * 450 / 1e3
    assert checks.snip_shear(section(fct=1), shear_span=100).resistance_kN == approx(2.5 * unit)
    assert checks.snip_shear(section(fct=1), shear_span=5000).resistance_kN == approx(0.6 * unit)
    for tension, factor in ((-112.5e3, 1.1), (-2e6, 1.5), (112.5e3, 0.8), (2e6, 0.2)):
        found = checks.snip_shear(section(fct=1), shear_span=5000, axial_tension=tension)
        assert found.resistance_kN == approx(0.6 * factor * unit)
    tee = section(shape=TShape(width=250, height=500, flange_width=2000, flange_thickness=100), **STIRRUPS)
    assert checks.snip_shear(tee, shear_span=900)["phi_f"] == approx(0.75 * 300 * 100 / 112_500)
    with pytest.raises(checks.NotApplicable, match="beyond classes B10 to B60"):
        checks.snip_shear(section(fc=60), shear_span=900, values="design")


def test_a_moment_of_two_signs_does_not_shorten_the_inclined_section():
    found = checks.two_sign_shear(section(fct=2), shear_span=1000, support_moment=-1e8, load_moment=1e8)
    assert found.resistance_kN == approx(1.5 * 2 * 250 * 450**2 / 1000 / 1e3)
    assert found["V_split_kN"] == approx(2 * found.resistance_kN)
    assert "changes sign" in found.warnings[0]
    with pytest.raises(checks.NotApplicable, match="do not differ in sign"):
        checks.two_sign_shear(section(), shear_span=1000, support_moment=0, load_moment=1e8)


def test_interface_shear_by_hand():
    ec2_2004 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    joint = {"width": 300, "lever_arm": 500, "fc": 30, "values": "design"}
    fctd = ec2_2004.fctd(ec2_2004.fctk_5(ec2_2004.fctm(30)), 1.0, 1.5)
    dowelled = checks.interface_shear(**joint, surface="rough", steel_ratio=0.002, fy=460, share=0.5)
    assert same(dowelled.resistance_kN, (0.4 * fctd + 0.7 * 0.8) * 150e3 / 0.5)
    crushed = checks.interface_shear(**joint, surface="indented", steel_ratio=0.05, fy=460, angle=45)
    assert crushed["v_Rdi_MPa"] == approx(0.5 * 0.528 * 20)
    assert checks.interface_shear(**joint, surface="rough", normal_compression=-0.01).resistance_kN == 0
    draft = checks.interface_shear(**joint, surface=(0.3, 0.6), edition="draft", normal_compression=1)
    assert draft["v_Rdi_MPa"] == approx(0.3 * 1.5 * fctd + 0.6)
    with pytest.raises(InputError, match=r"give the pair \(c, mu\)"):
        checks.interface_shear(**joint, surface="rough", edition="draft")


def test_bending_by_hand():
    assert checks.bending_resistance(section())["M_R_kNm"] == approx(1.0 * (450 - 1e6 / (30 * 250) / 2))
    tee = section(shape=TShape(width=250, height=500, flange_width=500, flange_thickness=50))
    # The overhangs take 375 kN, and the web the other 625 kN over 83.3 mm.
    assert checks.bending_resistance(tee)["M_R_kNm"] == approx(0.375 * 425 + 0.625 * (450 - 125 / 3))
    # Too much steel to yield: 6000 x^2 = 8000 x 700 (450 - x).
    x = max(np.roots([6000, 5.6e6, -5.6e6 * 450]))
    heavy = dataclasses.replace(section(), bar_area=8000)
    assert checks.bending_resistance(heavy)["M_R_kNm"] == approx(6000 * x * (450 - 0.4 * x) / 1e6)

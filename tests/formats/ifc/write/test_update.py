import io
import zipfile
from dataclasses import replace

import ifcopenshell.api.pset
import numpy as np
import pytest
from ifcopenshell.util.element import get_material, get_pset, get_psets
from ifcopenshell.util.placement import get_local_placement

from gasbim.formats.ifc.write import network_ifc, updated_ifc
from gasbim.pipeline.steps import compute
from tests.formats.ifc.write.checks import (
    census,
    described,
    drawn_by_web_ifc,
    faults,
    opened,
    sizes,
    vertices_m,
)
from tests.formats.ifc.write.models import AXES_M, SCHEMAS, SHAPES, UserModel, tagged

STANDARD = "Pset_PipeSegmentTypeCommon"
GAS_PIPES = ("main", "to boiler", "to cooker")
every_schema = pytest.mark.parametrize("schema", SCHEMAS)


def property_of(element, set_name, name):
    held = element.file.by_id(get_pset(element, set_name)["id"]).HasProperties
    return next(each for each in held if each.Name == name)


def assert_drawn_at_its_size(written, tag):
    pipe = tagged(written.model, tag)
    start_m, end_m = np.array(AXES_M[tag])
    length_m = np.linalg.norm(end_m - start_m)
    offsets_m, axis = vertices_m(pipe) - start_m, (end_m - start_m) / length_m
    across_mm = 2000 * np.linalg.norm(np.cross(offsets_m, axis), axis=1).max()
    assert across_mm == pytest.approx(written.sized(pipe).pipe.outside_mm, abs=0.05)
    assert ((offsets_m @ axis).min(), (offsets_m @ axis).max()) == pytest.approx((0, length_m), abs=1e-4)


def test_the_validator_finds_a_broken_rule_every_time():
    model = UserModel().file
    model.by_type("IfcDirection")[0].DirectionRatios = (0.0, 0.0, 0.0)
    assert faults(model)
    assert faults(model)


@every_schema
@pytest.mark.parametrize("shape", SHAPES)
def test_each_solid_takes_its_size_and_the_water_pipe_stays(write_back, schema, shape):
    before = UserModel(schema, shape).file
    written = write_back(before)
    for tag in GAS_PIPES:
        assert_drawn_at_its_size(written, tag)
        [body] = tagged(written.model, tag).Representation.Representations
        assert [layer.Name for layer in body.LayerAssignments] == ["Tuberías"]
    water, water_before = tagged(written.model, "water"), tagged(before, "water")
    assert described(water) == described(water_before)
    assert get_psets(water) == get_psets(water_before)
    assert get_material(water).Name == "Genérico"
    [kind], [kind_before] = (model.by_type("IfcPipeSegmentType") for model in (written.model, before))
    assert described(kind) == described(kind_before)
    assert all(solid.StyledByItem for solid in written.model.by_type("IfcSolidModel"))
    assert ("pipes-redrawn" in written.findings) == (shape == "mesh")
    assert written.model.schema_identifier == schema
    assert not faults(written.model)


@every_schema
@pytest.mark.parametrize("shape", ["shared profile", "mapped", "mesh"])
def test_a_second_run_adds_nothing(write_back, schema, shape):
    first = write_back(UserModel(schema, shape).file)
    second = write_back(first.data)
    assert sizes(second.design) == sizes(first.design)
    assert census(second.model) == census(first.model)
    assert {e.GlobalId for e in second.model.by_type("IfcRoot")} == {
        e.GlobalId for e in first.model.by_type("IfcRoot")
    }


@pytest.mark.parametrize("shape", SHAPES)
def test_going_to_steel_and_back_leaves_nothing_behind(write_back, shape):
    copper = write_back(UserModel("IFC4", shape).file)
    steel = write_back(copper.data, material="steel", lang="en")
    assert get_material(tagged(steel.model, "main")).Name == "Steel"
    assert_drawn_at_its_size(steel, "main")
    again = write_back(steel.data, material="copper")
    assert sizes(again.design) == sizes(copper.design)
    assert census(again.model) - census(copper.model) == {"IfcMaterial": 1}


@every_schema
@pytest.mark.parametrize("unit_m", [0.001, 1.0, 0.3048])
def test_figures_are_in_the_models_units(write_back, schema, unit_m):
    written = write_back(UserModel(schema, unit_m=unit_m).file)
    main = tagged(written.model, "main")
    sized, standard, ours = written.sized(main), get_pset(main, STANDARD), get_pset(main, "GasBIM_Pipe")
    for name, mm in (("Outer", sized.pipe.outside_mm), ("Inner", sized.pipe.bore_mm)):
        value = mm / 1000 / unit_m
        assert standard[f"{name}Diameter"] == pytest.approx([value] if schema == "IFC2X3" else value)
    assert standard["Reference"] == "R1"
    assert (ours["Format"], ours["Size"], ours["Complies"]) == (1, sized.pipe.size, True)
    assert ours["SectionLength"] * unit_m == pytest.approx(sized.section.length_m)
    assert ours["OutletPressure"] == pytest.approx(sized.p_out_mbar / 10)  # the model is in kPa
    flow = property_of(main, "GasBIM_Pipe", "Flow")
    assert flow.NominalValue.is_a() == "IfcVolumetricFlowRateMeasure"
    assert flow.NominalValue.wrappedValue == pytest.approx(sized.flow_m3h / 3600)
    assert [(each.Unit.Name, each.Exponent) for each in flow.Unit.Elements] == [("METRE", 3), ("SECOND", -1)]
    assert get_pset(tagged(written.model, "caldera"), "GasBIM_Appliance", "Power") == 30_000
    assert get_pset(tagged(written.model, "contador"), "GasBIM_Device", "Kind") == "meter"
    assert_drawn_at_its_size(written, "main")


def test_a_gas_sold_by_mass_has_its_flow_in_kilograms(write_back):
    written = write_back(UserModel().file, gas="propane")
    main = tagged(written.model, "main")
    flow = property_of(main, "GasBIM_Pipe", "MassFlow")
    assert flow.NominalValue.wrappedValue == pytest.approx(written.sized(main).flow_kgh / 3600)
    assert [(each.Unit.Prefix, each.Unit.Name) for each in flow.Unit.Elements] == [
        ("KILO", "GRAM"),
        (None, "SECOND"),
    ]
    model = opened(network_ifc(written.design))
    [boiler] = [load for load in written.design.loads if load.power_kw == 30]
    assert get_pset(model.by_type("IfcBoiler")[0], "GasBIM_Appliance", "MassFlow") == pytest.approx(
        boiler.flow_kgh
    )


def test_fittings_keep_their_shape_and_say_what_they_must_join(write_back):
    before = UserModel().file
    written = write_back(before)
    tee = tagged(written.model, "te")
    assert described(tee) == described(tagged(before, "te"))
    labels = [written.sized(tagged(written.model, tag)).pipe.label for tag in GAS_PIPES]
    assert sorted(get_pset(tee, "GasBIM_Fitting", "Sizes").split(" × ")) == sorted(labels)
    assert "fittings-kept" in written.findings
    assert "Diámetro exterior" in str(written.findings["old-sizes-kept"].message)


def test_a_pipe_through_two_sections_takes_the_larger_size(tmp_path):
    path = tmp_path / "model.ifc"
    UserModel(unsplit=True).file.write(path)
    job = compute(path)
    last = max(job.design.sections, key=lambda sized: sized.section.path_m[-1][0])
    wide = replace(last, pipe=replace(last.pipe, size="51/54", bore_mm=51.0, outside_mm=54.0))
    sections = tuple(wide if sized is last else sized for sized in job.design.sections)
    data, findings = updated_ifc(job.reading.ifc, replace(job.design, sections=sections))
    model = opened(data)
    assert get_pset(tagged(model, "main"), STANDARD, "OuterDiameter") == 54
    [finding] = [each for each in findings if each.code == "pipe-spans-sections"]
    assert finding.refs == (tagged(model, "main").GlobalId,)


def test_check_gives_the_verdict_and_leaves_the_sizes(write_back):
    steel = write_back(UserModel().file, material="steel")
    checked = write_back(steel.data, check=True, pressure="10 mbar")
    assert sizes(checked.design) == sizes(steel.design)
    assert described(tagged(checked.model, "main")) == described(tagged(steel.model, "main"))
    assert get_pset(tagged(steel.model, "caldera"), "GasBIM_Appliance", "Complies") is True
    assert get_pset(tagged(checked.model, "caldera"), "GasBIM_Appliance", "Complies") is False


@every_schema
def test_each_section_has_a_label_beside_its_pipe(write_back, schema):
    written = write_back(UserModel(schema).file)
    labels = {e.HasAssignments[0].RelatingProduct.Tag: e for e in written.model.by_type("IfcAnnotation")}
    assert labels.keys() == set(GAS_PIPES)
    for tag, label in labels.items():
        [literal] = label.Representation.Representations[0].Items
        assert written.sized(tagged(written.model, tag)).pipe.label in literal.Literal
        assert "m³/h" in literal.Literal
        at_m = get_local_placement(label.ObjectPlacement)[:3, 3] / 1000
        assert at_m == pytest.approx(np.mean(AXES_M[tag], axis=0), abs=0.2)
        assert label.ContainedInStructure[0].RelatingStructure.Name == "Sótano"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_unescaped_accents_survive(write_back, encoding):
    text = UserModel().file.to_string().replace("'Edificio'", "'Ñandú Ø22 l''àtic'")
    written = write_back(text.encode(encoding))
    assert written.data.isascii()
    assert written.model.by_type("IfcBuilding")[0].Name == "Ñandú Ø22 l'àtic"
    assert {system.Name for system in written.model.by_type("IfcSystem")} == {"Gás Ø", "Agua fría"}


def test_the_users_material_stays_where_it_is_right(write_back):
    model = UserModel().file
    model.by_type("IfcMaterial")[0].Name = "Cobre duro EN 1057"
    written = write_back(model)
    assert [each.Name for each in written.model.by_type("IfcMaterial")] == ["Cobre duro EN 1057"]
    assert get_material(tagged(written.model, "main")).Name == "Cobre duro EN 1057"


def test_a_material_profile_follows_the_size(write_back):
    user = UserModel()
    model, [relation] = user.file, user.file.by_type("IfcRelAssociatesMaterial")
    profile = model.createIfcMaterialProfile(None, None, relation.RelatingMaterial, user.profile)
    profiles = model.createIfcMaterialProfileSet(None, None, [profile])
    relation.RelatingMaterial = model.createIfcMaterialProfileSetUsage(profiles)
    written = write_back(model)

    def radius_mm(tag):
        return get_material(tagged(written.model, tag)).ForProfileSet.MaterialProfiles[0].Profile.Radius

    assert radius_mm("main") == written.sized(tagged(written.model, "main")).pipe.outside_mm / 2
    assert radius_mm("water") == 50
    assert not faults(written.model)
    assert census(write_back(written.data).model) == census(written.model)


def test_sets_that_come_bundled_in_one_relation(write_back):
    model = UserModel().file
    first, second = model.by_type("IfcRelDefinesByProperties")
    a, b = first.RelatingPropertyDefinition.id(), second.RelatingPropertyDefinition.id()
    model.remove(second)
    text = model.to_string().replace(f"),#{a});", f"),IFCPROPERTYSETDEFINITIONSET((#{a},#{b})));")
    assert "DEFINITIONSET" in text
    written = write_back(text.encode())
    main = tagged(written.model, "main")
    held = [each.RelatingPropertyDefinition.Name for each in main.IsDefinedBy]
    assert sorted(held) == ["Cotas", "GasBIM_Pipe", STANDARD]
    assert get_pset(main, STANDARD, "OuterDiameter") == written.sized(main).pipe.outside_mm
    assert get_pset(tagged(written.model, "water"), STANDARD, "OuterDiameter") == 100


def test_elements_that_share_a_global_id_are_left_alone(write_back):
    before = UserModel().file
    tagged(before, "water").GlobalId = tagged(before, "main").GlobalId
    written = write_back(before)
    assert described(tagged(written.model, "water")) == described(tagged(before, "water"))
    assert_drawn_at_its_size(written, "to boiler")


def zipped_model(folder):
    path = folder / "model.ifczip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("textures/brick.png", b"picture")
        archive.writestr("casa.ifc", UserModel().file.to_string())
    return path


def test_a_zipped_model_comes_back_zipped_with_its_other_files(tmp_path):
    job = compute(zipped_model(tmp_path))
    with zipfile.ZipFile(io.BytesIO(updated_ifc(job.reading.ifc, job.design)[0])) as archive:
        assert archive.read("textures/brick.png") == b"picture"
        model = opened(archive.read("casa.ifc"))
    assert get_pset(tagged(model, "main"), "GasBIM_Pipe", "Complies")


def test_a_damaged_file_beside_a_zipped_model_is_named(tmp_path):
    path = zipped_model(tmp_path)
    path.write_bytes(path.read_bytes().replace(b"picture", b"pixture"))
    job = compute(path)
    data, [finding] = updated_ifc(job.reading.ifc, job.design)
    assert data is None
    assert "brick.png" in str(finding.message)


def test_a_model_too_damaged_to_update_is_reported_and_not_half_written(tmp_path):
    path = tmp_path / "model.ifc"
    user = UserModel()
    user.base.RelativePlacement.Location.Coordinates = (0.0, 0.0)  # a storey placed with no height
    user.file.write(path)
    job = compute(path)
    data, [finding] = updated_ifc(job.reading.ifc, job.design)
    assert (data, finding.code) == (None, "model-not-updated")


@pytest.mark.parametrize(
    ("name", "project"),
    [("drawings/ifc-swept.ifc", None), ("corpus/ifc/revit2020_2x3_heating.ifc", "corpus/ifc/as-gas.toml")],
)
def test_other_programs_models_get_no_new_fault(write_back, shared, name, project):
    written = write_back((shared / name).read_bytes(), project=project and shared / project)
    assert written.model.by_type("IfcAnnotation")
    assert not faults(written.model)  # neither had any


@pytest.mark.parametrize(("schema", "shape"), list(zip(SCHEMAS, ["mesh", "mapped", "hollow"], strict=True)))
def test_web_ifc_draws_every_element(write_back, tmp_path, schema, shape):
    written = write_back(UserModel(schema, shape).file)
    elements = {element.GlobalId for element in written.model.by_type("IfcElement")}
    assert elements <= drawn_by_web_ifc(written.data, tmp_path)


@pytest.mark.parametrize(("quantity", "is_stale"), [("IfcQuantityArea", True), ("IfcQuantityLength", False)])
def test_quantities_that_go_by_the_old_size_are_reported(write_back, quantity, is_stale):
    before = UserModel().file
    held = ifcopenshell.api.pset.add_qto(before, tagged(before, "main"), "Qto_PipeSegmentBaseQuantities")
    held.Quantities = [before.create_entity(quantity, "Some", None, None, 1.0)]
    assert ("Qto_Pipe" in str(write_back(before).findings.get("old-sizes-kept"))) == is_stale

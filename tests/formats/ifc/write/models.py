"""A small model such as a user brings, in any schema and unit, with pipes of any kind of shape.

meter ── main ── tee ── to boiler ── boiler          water pipe, which shares all that it can
                  └──── to cooker ── cooker
"""

import math

import ifcopenshell
import ifcopenshell.guid

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
SHAPES = ("shared profile", "own profile", "hollow", "swept disk", "mapped", "mesh")
RADIUS_M = 0.05
AXES_M = {
    "main": ((0, 0, 1), (5.98, 0, 1)),
    "to boiler": ((6.02, 0, 1), (9, 0, 1)),
    "to cooker": ((6, 0.02, 1), (6, 3, 1)),
    "water": ((0, -4, 1), (5.98, -4, 1)),
}
LEVEL_M = 0.4
_OLD_CLASSES = {
    "IfcPipeSegment": "IfcFlowSegment",
    "IfcPipeFitting": "IfcFlowFitting",
    "IfcBoiler": "IfcEnergyConversionDevice",
    "IfcBurner": "IfcFlowTerminal",
    "IfcFlowMeter": "IfcFlowController",
    "IfcDistributionSystem": "IfcSystem",
}


class UserModel:
    def __init__(self, schema="IFC4", shape="shared profile", unit_m=0.001, *, unsplit=False):
        self.file = f = ifcopenshell.file(schema=schema)
        self.shape, self.unit_m, self.is_old = shape, unit_m, schema == "IFC2X3"
        maker = f.createIfcOrganization(None, "Test")
        user = f.createIfcPersonAndOrganization(f.createIfcPerson(None, "Test"), maker)
        program = f.createIfcApplication(maker, "1", "Test", "Test")
        self.history = f.createIfcOwnerHistory(user, program, None, "NOCHANGE", CreationDate=0)
        self.context = f.createIfcGeometricRepresentationContext(
            None, "Model", 3, 1e-5, self.frame((0, 0, 0))
        )
        project = self.rooted(
            "IfcProject", "Año 1", RepresentationContexts=[self.context], UnitsInContext=self.units()
        )
        self.base = f.createIfcLocalPlacement(None, self.frame((0, 0, LEVEL_M)))
        building = self.rooted("IfcBuilding", "Edificio", CompositionType="ELEMENT")
        storey = self.rooted(
            "IfcBuildingStorey", "Sótano", ObjectPlacement=self.base, CompositionType="ELEMENT"
        )
        for whole, part in ((project, building), (building, storey)):
            self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        self.profile, self.maps = self.circle(), {}
        axes_m = dict(AXES_M)
        if unsplit:
            axes_m |= {"main": ((0, 0, 1), axes_m.pop("to boiler")[1]), "to cooker": ((6, 0, 1), (6, 3, 1))}
        pipes = [self.pipe(name, *axis_m) for name, axis_m in axes_m.items()]
        others = [
            self.block("IfcFlowMeter", "Contador de gas", (-0.1, 0, 1), 0.2),
            self.block("IfcBoiler", "Caldera 30 kW", (9.2, 0, 1), 0.4),
            self.block("IfcBurner", "Cocina 6 kW", (6, 3.2, 1), 0.4),
            *([] if unsplit else [self.block("IfcPipeFitting", "Te", (6, 0, 1), 0.04)]),
        ]
        self.rooted(
            "IfcRelContainedInSpatialStructure", RelatedElements=pipes + others, RelatingStructure=storey
        )
        for name, members in (("Gás Ø", pipes[:-1] + others), ("Agua fría", pipes[-1:])):
            system = self.rooted("IfcDistributionSystem", name)
            self.rooted("IfcRelAssignsToGroup", RelatedObjects=members, RelatingGroup=system)
        self.share(pipes)

    def share(self, pipes):
        f = self.file
        diameter = f.createIfcPositiveLengthMeasure(2 * RADIUS_M / self.unit_m)
        sets = {
            "Pset_PipeSegmentTypeCommon": {
                "OuterDiameter": diameter,
                "Reference": f.createIfcIdentifier("R1"),
            },
            "Cotas": {"Diámetro exterior": diameter},
        }
        for name, values in sets.items():
            held = [f.createIfcPropertySingleValue(key, None, value) for key, value in values.items()]
            made = self.rooted("IfcPropertySet", name, HasProperties=held)
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=pipes, RelatingPropertyDefinition=made)
        maps = list(self.maps.values()) or None
        kind = self.rooted(
            "IfcPipeSegmentType", "Tubo", PredefinedType="RIGIDSEGMENT", RepresentationMaps=maps
        )
        self.rooted("IfcRelDefinesByType", RelatedObjects=pipes, RelatingType=kind)
        material = f.createIfcMaterial("Genérico")
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=pipes, RelatingMaterial=material)
        bodies = [pipe.Representation.Representations[0] for pipe in pipes]
        f.createIfcPresentationLayerAssignment("Tuberías", None, bodies)

    def units(self):
        f = self.file
        length = f.createIfcSIUnit(None, "LENGTHUNIT", "MILLI" if self.unit_m == 0.001 else None, "METRE")
        if self.unit_m == 0.3048:
            factor = f.createIfcMeasureWithUnit(f.createIfcLengthMeasure(0.3048), length)
            exponents = f.createIfcDimensionalExponents(1, 0, 0, 0, 0, 0, 0)
            length = f.createIfcConversionBasedUnit(exponents, "LENGTHUNIT", "FOOT", factor)
        return f.createIfcUnitAssignment([length, f.createIfcSIUnit(None, "PRESSUREUNIT", "KILO", "PASCAL")])

    def rooted(self, ifc_class, name=None, **attributes):
        ifc_class = _OLD_CLASSES.get(ifc_class, ifc_class) if self.is_old else ifc_class
        global_id = ifcopenshell.guid.compress(f"{self.file.get_max_id():032x}")
        return self.file.create_entity(ifc_class, global_id, self.history, name, **attributes)

    def point(self, *at_m):
        return self.file.createIfcCartesianPoint([value / self.unit_m for value in at_m])

    def frame(self, at_m, axis=None):
        axes = [self.file.createIfcDirection(each) for each in (axis, (0.0, 0.0, 1.0))] if axis else []
        return self.file.createIfcAxis2Placement3D(self.point(*at_m), *axes)

    def circle(self):
        centre = self.file.createIfcAxis2Placement2D(self.point(0, 0))
        radius = RADIUS_M / self.unit_m
        if self.shape == "hollow":
            return self.file.createIfcCircleHollowProfileDef("AREA", None, centre, radius, radius / 10)
        return self.file.createIfcCircleProfileDef("AREA", None, centre, radius)

    def body(self, kind, solid):
        return self.file.createIfcShapeRepresentation(self.context, "Body", kind, [solid])

    def extruded(self, profile, length_m, base_m=0):
        up = self.file.createIfcDirection((0.0, 0.0, 1.0))
        solid = self.file.createIfcExtrudedAreaSolid(
            profile, self.frame((0, 0, base_m)), up, length_m / self.unit_m
        )
        return self.body("SweptSolid", self.painted(solid))

    def painted(self, solid):
        f = self.file
        style = f.createIfcSurfaceStyle(
            "Rojo", "BOTH", [f.createIfcSurfaceStyleShading(f.createIfcColourRgb(None, 1.0, 0.0, 0.0))]
        )
        f.createIfcStyledItem(
            solid, [f.createIfcPresentationStyleAssignment([style]) if self.is_old else style]
        )
        return solid

    def tube(self, length_m):
        f = self.file
        if self.shape == "swept disk":
            axis = f.createIfcPolyline([self.point(0, 0, 0), self.point(0, 0, length_m)])
            solid = f.createIfcSweptDiskSolid(axis, RADIUS_M / self.unit_m, None, 0.0, 1.0)
            return self.body("AdvancedSweptSolid", self.painted(solid))
        if self.shape == "mesh":
            return self.body("Brep", self.painted(self.mesh(length_m)))
        if self.shape == "mapped":
            if (key := round(length_m, 6)) not in self.maps:
                self.maps[key] = f.createIfcRepresentationMap(
                    self.frame((0, 0, 0)), self.extruded(self.profile, length_m)
                )
            target = f.createIfcCartesianTransformationOperator3D(LocalOrigin=self.point(0, 0, 0))
            return self.body("MappedRepresentation", f.createIfcMappedItem(self.maps[key], target))
        return self.extruded(self.circle() if self.shape == "own profile" else self.profile, length_m)

    def mesh(self, length_m):
        f, angles = self.file, [math.tau * step / 12 for step in range(12)]
        low, high = (
            [self.point(RADIUS_M * math.cos(a), RADIUS_M * math.sin(a), z) for a in angles]
            for z in (0, length_m)
        )
        loops = [low[::-1], high, *([low[i - 1], low[i], high[i], high[i - 1]] for i in range(12))]
        faces = [
            f.createIfcFace([f.createIfcFaceOuterBound(f.createIfcPolyLoop(loop), True)]) for loop in loops
        ]
        return f.createIfcFacetedBrep(f.createIfcClosedShell(faces))

    def element(self, ifc_class, name, at_m, axis, body):
        frame = self.frame((at_m[0], at_m[1], at_m[2] - LEVEL_M), axis)
        return self.rooted(
            ifc_class,
            name,
            ObjectPlacement=self.file.createIfcLocalPlacement(self.base, frame),
            Representation=self.file.createIfcProductDefinitionShape(None, None, [body]),
        )

    def pipe(self, name, start_m, end_m):
        length_m = math.dist(start_m, end_m)
        axis = [(b - a) / length_m for a, b in zip(start_m, end_m, strict=True)]
        pipe = self.element("IfcPipeSegment", "Tubo", start_m, axis, self.tube(length_m))
        pipe.Tag = name
        return pipe

    def block(self, ifc_class, name, centre_m, side_m):
        side, centre = side_m / self.unit_m, self.file.createIfcAxis2Placement2D(self.point(0, 0))
        square = self.file.createIfcRectangleProfileDef("AREA", None, centre, side, side)
        block = self.element(ifc_class, name, centre_m, None, self.extruded(square, side_m, -side_m / 2))
        block.Tag = name.split()[0].lower()
        return block


def tagged(model, tag):
    return next(element for element in model.by_type("IfcElement") if element.Tag == tag)

"""Small IFC models, made entity by entity as other programs make them, and the graph of what is read."""

import math
from itertools import pairwise

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from gasbim.formats.ifc.read import read_ifc
from gasbim.model.geometry import path_length
from gasbim.model.settings import DrawingSettings
from gasbim.vocabulary import load_vocabulary

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
FORMS = ("extruded", "disk", "mapped", "brep", "axis")
RADIUS_M = 0.011
VOCABULARY = load_vocabulary()
_IN_2X3 = {
    "IfcPipeSegment": "IfcFlowSegment",
    "IfcDuctSegment": "IfcFlowSegment",
    "IfcPipeFitting": "IfcFlowFitting",
    "IfcBoiler": "IfcEnergyConversionDevice",
    "IfcSpaceHeater": "IfcEnergyConversionDevice",
    "IfcFlowMeter": "IfcFlowController",
    "IfcValve": "IfcFlowController",
    "IfcTank": "IfcFlowStorageDevice",
}


class Model:
    """Every length is given in metres, in the frame of a site that may be far away and turned."""

    def __init__(self, schema="IFC4", unit_m=0.001, site_m=(0, 0, 0), turn=0.0):
        self.file = f = ifcopenshell.file(schema=schema)
        self.unit_m, self.is_old, self.groups, self._types = unit_m, schema == "IFC2X3", {}, {}
        self.context = f.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, self.frame())
        length = f.createIfcSIUnit(None, "LENGTHUNIT", "MILLI" if unit_m == 0.001 else None, "METRE")
        if unit_m not in (1, 0.001):
            factor = f.createIfcMeasureWithUnit(f.createIfcLengthMeasure(unit_m), length)
            length = f.createIfcConversionBasedUnit(None, "LENGTHUNIT", "other", factor)
        self.units = f.createIfcUnitAssignment([length])
        self.rooted("IfcProject", RepresentationContexts=[self.context], UnitsInContext=self.units)
        self.site = self.placement(None, site_m, (0, 0, 1), (math.cos(turn), math.sin(turn), 0))

    def rooted(self, ifc_class, name=None, **attributes):
        global_id = ifcopenshell.guid.compress(f"{self.file.get_max_id():032x}")
        return self.file.create_entity(ifc_class, global_id, None, name, **attributes)

    def point(self, at_m):
        return self.file.createIfcCartesianPoint([float(value) / self.unit_m for value in at_m])

    def direction(self, vector):
        return None if vector is None else self.file.createIfcDirection([float(value) for value in vector])

    def frame(self, at_m=(0, 0, 0), axis=None, across=None):
        return self.file.createIfcAxis2Placement3D(self.point(at_m), *map(self.direction, (axis, across)))

    def placement(self, parent, *frame):
        return self.file.createIfcLocalPlacement(parent, self.frame(*frame))

    def polyline(self, points_m):
        return self.file.createIfcPolyline([self.point(at_m) for at_m in points_m])

    def shape(self, *items, name="Body"):
        return self.file.createIfcShapeRepresentation(self.context, name, "SolidModel", items)

    def extruded(self, profile, start_m, end_m):
        frame = self.frame(start_m, np.subtract(end_m, start_m))
        depth = math.dist(start_m, end_m) / self.unit_m
        return self.file.createIfcExtrudedAreaSolid(profile, frame, self.direction((0, 0, 1)), depth)

    def circle(self, radius_m=RADIUS_M):
        return self.file.createIfcCircleProfileDef("AREA", None, None, radius_m / self.unit_m)

    def box(self, centre_m, x_m, y_m, z_m):
        profile = self.file.createIfcRectangleProfileDef(
            "AREA", None, None, x_m / self.unit_m, y_m / self.unit_m
        )
        return self.extruded(profile, *(np.add(centre_m, (0, 0, z)) for z in (-z_m / 2, z_m / 2)))

    def mapped(self, item, to_m=(0, 0, 0), scale=None):
        source = self.file.createIfcRepresentationMap(self.frame(), self.shape(item))
        target = self.file.createIfcCartesianTransformationOperator3D(None, None, self.point(to_m), scale)
        return self.file.createIfcMappedItem(source, target)

    def brep(self, rings_m):
        f, rings = self.file, [[self.point(at_m) for at_m in ring] for ring in rings_m]
        sides = [[a[i - 1], a[i], b[i], b[i - 1]] for a, b in pairwise(rings) for i in range(len(a))]
        loops = [f.createIfcPolyLoop(loop) for loop in (rings[0][::-1], rings[-1], *sides)]
        faces = [f.createIfcFace([f.createIfcFaceOuterBound(loop, True)]) for loop in loops]
        return f.createIfcFacetedBrep(f.createIfcClosedShell(faces))

    def tube(self, form, end_m, radius_m):
        origin = (0, 0, 0)
        if form == "axis":
            return self.shape(self.polyline([origin, end_m]), name="Axis")
        if form == "disk":
            return self.shape(self.disk(self.polyline([origin, end_m]), radius_m))
        if form == "brep":
            return self.shape(self.brep([ring(at_m, end_m, radius_m) for at_m in (origin, end_m)]))
        if form == "mapped":
            half = self.extruded(self.circle(radius_m / 2), -end_m / 4, end_m / 4)
            return self.shape(self.mapped(half, end_m / 2, 2.0))
        return self.shape(self.extruded(self.circle(radius_m), origin, end_m))

    def disk(self, curve, radius_m=RADIUS_M):
        return self.file.createIfcSweptDiskSolid(curve, radius_m / self.unit_m)

    def element(self, ifc_class, name, shape, at_m=(0, 0, 0), system="Gas", predefined=None):
        """IFC2X3 has only generic classes, and says the rest with a type."""
        shown = shape and self.file.createIfcProductDefinitionShape(None, None, [shape])
        generic = _IN_2X3.get(ifc_class) if self.is_old else None
        placement = self.placement(self.site, at_m)
        element = self.rooted(generic or ifc_class, name, ObjectPlacement=placement, Representation=shown)
        if generic:
            self.typed(element, f"{ifc_class}Type", predefined=predefined)
        elif predefined:
            element.PredefinedType = predefined
        if system:
            self.groups.setdefault(system, []).append(element)
        return element

    def typed(self, element, ifc_class, name=None, predefined=None):
        type_ = self.rooted(ifc_class, name, PredefinedType=predefined or "NOTDEFINED")
        self.rooted("IfcRelDefinesByType", RelatedObjects=[element], RelatingType=type_)
        return type_

    def pipe(self, start_m, end_m, form="extruded", radius_m=RADIUS_M, name="Tubo", **more):
        shape = self.tube(form, np.subtract(end_m, start_m), radius_m)
        return self.element("IfcPipeSegment", name, shape, start_m, **more)

    def block(self, ifc_class, name, centre_m, side_m=0.4, placed_m=None, **more):
        placed_m = centre_m if placed_m is None else placed_m
        shape = self.shape(self.box(np.subtract(centre_m, placed_m), side_m, side_m, side_m))
        return self.element(ifc_class, name, shape, placed_m, **more)

    def port(self, element, at_m):
        port = self.rooted("IfcDistributionPort", ObjectPlacement=at_m and self.placement(self.site, at_m))
        if self.is_old:
            self.rooted("IfcRelConnectsPortToElement", RelatingPort=port, RelatedElement=element)
        else:
            self.rooted("IfcRelNests", RelatingObject=element, RelatedObjects=[port])
        return port

    def link(self, a, b, at_m, other_m=None):
        ports = self.port(a, at_m), self.port(b, other_m or at_m)
        self.rooted("IfcRelConnectsPorts", RelatingPort=ports[0], RelatedPort=ports[1])

    def properties(self, holder, values, name="Datos"):
        """A value is a text, a number, a truth, or a pair of an IFC measure and a number."""
        plain = {str: "IfcLabel", float: "IfcReal", int: "IfcInteger", bool: "IfcBoolean"}
        pairs = {key: v if isinstance(v, tuple) else (plain[type(v)], v) for key, v in values.items()}
        held = [
            self.file.createIfcPropertySingleValue(key, None, self.file.create_entity(*pair))
            for key, pair in pairs.items()
        ]
        made = self.rooted("IfcPropertySet", name, HasProperties=held)
        if holder.is_a("IfcTypeObject"):
            holder.HasPropertySets = [*(holder.HasPropertySets or ()), made]
        else:
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=[holder], RelatingPropertyDefinition=made)
        return held

    def system(self, name, ifc_class="IfcSystem", **attributes):
        system = self.rooted(ifc_class, name, **attributes)
        self.rooted("IfcRelAssignsToGroup", RelatedObjects=self.groups.pop(name), RelatingGroup=system)
        return system

    def text(self):
        for name in list(self.groups):
            self.system(name)
        return self.file.to_string()

    def save(self, folder):
        (path := folder / "model.ifc").write_text(self.text(), encoding="ascii")
        return path

    def read(self, folder, **settings):
        return read(self.save(folder), **settings).sketch


def read(path, **settings):
    return read_ifc(path, DrawingSettings(**settings), VOCABULARY)


def ring(centre_m, axis, radius_m=RADIUS_M, sides=12):
    axis = np.divide(axis, np.linalg.norm(axis))
    u = np.cross(axis, (0, 0, 1) if abs(axis[2]) < 0.9 else (1, 0, 0))
    u /= np.linalg.norm(u)
    turns = np.linspace(0, math.tau, sides, endpoint=False)
    return [centre_m + radius_m * (math.cos(t) * u + math.sin(t) * np.cross(axis, u)) for t in turns]


def boiler_run(model, length_m=3.0):
    """A pipe along x, and the boiler that it ends on."""
    pipe = model.pipe((0, 0, 0), (length_m, 0, 0))
    return pipe, model.block("IfcBoiler", "Caldera", (length_m + 0.2, 0, 0))


def codes(sketch):
    return sorted({finding.code for finding in sketch.findings})


def length_m(sketch, *, drawn=False):
    return sum(path_length(run.points_m) for run in sketch.runs if not (drawn and run.in_fitting))


class Graph:
    """The runs, joined at equal vertices and nowhere else."""

    def __init__(self, sketch):
        self.neighbours, edges = {}, [edge for run in sketch.runs for edge in pairwise(run.points_m)]
        for a, b in edges:
            self.neighbours.setdefault(a, []).append(b)
            self.neighbours.setdefault(b, []).append(a)
        self.pieces, left = 0, set(self.neighbours)
        while left:
            left -= self.distances_m(next(iter(left))).keys()
            self.pieces += 1
        self.loops = len(edges) - len(self.neighbours) + self.pieces

    def distances_m(self, start):
        found, waiting = {start: 0.0}, [start]
        for at in waiting:
            for other in self.neighbours[at]:
                if other not in found:
                    found[other] = found[at] + math.dist(at, other)
                    waiting.append(other)
        return found

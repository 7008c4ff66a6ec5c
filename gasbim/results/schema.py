"""The result, format 1. Keys may be added; none is ever renamed or removed. Pressures are gauge."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

# Six places hide the last bits, which differ between machines. Adding 0.0 turns -0.0 into 0.0.
Figure = Annotated[float, AfterValidator(lambda value: round(value, 6) + 0.0)]
Position = tuple[Figure, Figure, Figure]
# A file's name may hold bytes that are no text.
Text = Annotated[str, BeforeValidator(lambda text: str(text).encode(errors="replace").decode())]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, validate_by_name=True, serialize_by_alias=True)


class Finding(Record):
    """A guess, doubt or fault. `at_m` is on the user's drawing; `refs` are DXF handles or IFC GlobalIds."""

    code: str
    severity: Literal["error", "warning", "info"]
    message: Text
    at_m: Position | None
    refs: tuple[str, ...]


class Summary(Record):
    """`cost` is what `optimal` minimises: money with a price list, else length × outside diameter in m·mm."""

    code: str
    gas: str
    design_power_kw: Figure
    gasification_grade: int | None
    needs_engineer: bool | None
    cost: Figure
    cost_is_money: bool
    pipe_length_m: Figure
    atmosphere_mbar: Figure
    wobbe_mj_m3: Figure
    gas_family: int | None
    worst_appliance: str | None
    least_margin_mbar: Figure | None


class Node(Record):
    """`at_m` is in the building's frame, as `path_m` is: storeys stacked, vertical legs added."""

    name: str
    kind: str
    label: str | None
    at_m: Position | None
    refs: tuple[str, ...]


class Section(Record):
    """Points downstream. `stage` names the node at which its pressure stage starts."""

    from_: str = Field(alias="from")
    to: str
    length_m: Figure
    rise_m: Figure
    equivalent_length_m: Figure
    fittings: dict[str, int]
    flow_m3h: Figure
    flow_kgh: Figure | None
    material: str | None
    size: str | None
    bore_mm: Figure | None
    outside_mm: Figure | None
    least_bore_mm: Figure | None
    p_in_mbar: Figure
    p_out_mbar: Figure
    velocity_ms: Figure
    stage: str
    ok: bool
    refs: tuple[str, ...]
    path_m: tuple[Position, ...]


class Appliance(Record):
    """Or a whole dwelling or premises that is not drawn. `power_kw` is the rating as given, or assumed."""

    node: str
    kind: str
    type: str | None
    label: str | None
    power_kw: Figure
    assumed: bool
    flow_m3h: Figure
    flow_kgh: Figure | None
    pressure_mbar: Figure
    min_pressure_mbar: Figure
    margin_mbar: Figure
    ok: bool
    refs: tuple[str, ...]


class Device(Record):
    """A source, regulator, meter, valve or cap."""

    node: str
    kind: str
    label: str | None
    model: str | None
    capacity_m3h: Figure | None
    flow_m3h: Figure
    p_in_mbar: Figure
    p_out_mbar: Figure
    ok: bool
    refs: tuple[str, ...]


class Stage(Record):
    """The pipes from a source or regulator to the next regulators and the appliances."""

    start: str
    pressure_mbar: Figure
    max_drop_mbar: Figure | None
    formula: str
    method: str | None
    volume_m3: Figure
    test_mbar: Figure
    test_minutes: Figure


class Storage(Record):
    """A bank of cylinders, or one or more equal tanks of `volume_m3` each."""

    node: str
    kind: str
    daily_kg: Figure | None
    autonomy_days: Figure | None
    cylinders_in_service: int | None
    required_volume_m3: Figure | None
    volume_m3: Figure | None
    tanks: int | None
    vaporisation_kgh: Figure | None
    vaporiser: bool


class Rule(Record):
    code: str
    rule: str
    outcome: Literal["passed", "failed", "not-checked"]
    detail: str | None


class Item(Record):
    """A line of the bill of materials. A price of null means unpriced, never free."""

    key: str
    item: str
    description: str
    size: str
    quantity: Figure
    unit: str
    stock_form: str | None
    stock_length_m: Figure | None
    stock_count: int | None
    unit_price: Figure | None
    amount: Figure | None


class Estimate(Record):
    """The sums cover only what has a price; `unpriced` holds the keys of the rest."""

    currency: str
    is_example: bool
    materials: Figure
    labour: Figure | None
    overheads: dict[str, Figure]
    tax: Figure | None
    total: Figure
    unpriced: tuple[str, ...]


class Document(Record):
    format: Literal[1] = 1
    ok: bool
    gasbim: str
    input: Text

    def to_json(self) -> str:
        return self.model_dump_json(indent=1)


class Failure(Document):
    """The input could not be used."""

    drawing_sha256: str | None = None
    findings: tuple[Finding, ...]


class Result(Document):
    """A computed design. `storage` is the first of `stores`, of which there is one for each LPG source."""

    command: Literal["size", "check"]
    project_file: Text | None
    summary: Summary
    nodes: tuple[Node, ...]
    sections: tuple[Section, ...]
    appliances: tuple[Appliance, ...]
    devices: tuple[Device, ...]
    stages: tuple[Stage, ...]
    storage: Storage | None
    stores: tuple[Storage, ...]
    rules: tuple[Rule, ...]
    bill: tuple[Item, ...]
    bill_notes: tuple[str, ...]
    estimate: Estimate | None
    drawing_sha256: str | None = None
    findings: tuple[Finding, ...]


class Candidate(Record):
    """A layer or system that might be gas."""

    name: str
    length_m: Figure
    chosen: bool


class Found(Record):
    """A part as the drawing shows it. `settings` are its project-file keys; `matches` name it in a rule."""

    node: str
    kind: str
    type: str | None
    label: str | None
    power_kw: Figure | None
    settings: dict[str, str | bool | int | float]
    at_m: Position | None
    refs: tuple[str, ...]
    matches: tuple[str, ...]


class Inspection(Document):
    """What was understood of a drawing. `ok` says that it can be sized as it stands."""

    project_file: Text | None
    unit: str
    candidates: tuple[Candidate, ...]
    drawn_length_m: Figure
    pipe_length_m: Figure
    pieces: int
    loops: int
    paths_m: tuple[tuple[Position, ...], ...]
    storeys: tuple[str, ...]
    rooms: tuple[str, ...]
    appliances: tuple[Found, ...]
    devices: tuple[Found, ...]
    findings: tuple[Finding, ...]


class Alternative(Record):
    """`result` is null where it could not be computed. The comparison's `findings` then say why."""

    name: Text
    result: Result | None


class Comparison(Document):
    """`ok` says that every alternative was computed and that at least one complies."""

    alternatives: tuple[Alternative, ...]
    findings: tuple[Finding, ...]


class Capacity(Record):
    """What one size carries over one length, or how far it carries one load."""

    size: str
    bore_mm: Figure
    equivalent_length_m: Figure
    length_m: Figure | None  # for a longest run: less the allowance for fittings
    flow_m3h: Figure
    flow_kgh: Figure | None
    power_kw: Figure
    velocity_capped: bool


class Table(Document):
    code: str
    gas: str
    material: str
    pressure_mbar: Figure
    drop_mbar: Figure
    formula: str
    rows: tuple[Capacity, ...]
    findings: tuple[Finding, ...]

"""A Design, as a Result."""

from typing import Any

from gasbim.model import design as d
from gasbim.model.language import Locale
from gasbim.model.network import Node
from gasbim.reports.bill import Bill, Item
from gasbim.reports.estimate import Estimate
from gasbim.results import schema
from gasbim.results.findings import worded
from gasbim.version import VERSION

Row = dict[str, Any]


def result_of(
    design: d.Design, bill: Bill, estimate: Estimate | None, locale: Locale, name: str, project: str | None
) -> schema.Result:
    stores = [_store(store) for store in design.storage]
    priced = [(line.unit_price, line.amount) for line in estimate.lines] if estimate else []
    prices = priced or [(None, None)] * len(bill.items)
    return schema.Result.model_validate(
        {
            "ok": design.ok,
            "gasbim": VERSION,
            "input": name,
            "command": "check" if design.checked else "size",
            "project_file": project,
            "summary": _summary(design),
            "nodes": [_node(node) for node in design.network.nodes.values()],
            "sections": [_section(sized) for sized in design.sections],
            "appliances": [_appliance(load) for load in design.loads],
            "devices": [_device(device) for device in design.devices],
            "stages": [_stage(stage, locale) for stage in design.stages.values()],
            "storage": stores[0] if stores else None,
            "stores": stores,
            "rules": [_rule(check, locale) for check in design.rules],
            "bill": [_item(item, *price, locale) for item, price in zip(bill.items, prices, strict=True)],
            "bill_notes": [locale.text(note) for note in bill.notes],
            "estimate": estimate and _estimate(estimate),
            "findings": worded(design.findings, locale),
        }
    )


def _copied(value: object, *names: str) -> Row:
    return {name: getattr(value, name) for name in names}


def _summary(design: d.Design) -> Row:
    worst = design.worst_load
    return {
        **_copied(design, "design_power_kw", "gasification_grade", "needs_engineer", "cost", "cost_is_money"),
        **_copied(design, "pipe_length_m", "atmosphere_mbar"),
        "code": design.code.name,
        "gas": design.gas.name,
        "wobbe_mj_m3": design.gas.wobbe_mj_m3,
        "gas_family": design.gas.family,
        "worst_appliance": worst and worst.node.name,
        "least_margin_mbar": worst and worst.margin_mbar,
    }


def _identity(node: Node) -> Row:
    return {"kind": node.kind.value, "label": node.part.label, "refs": node.refs}


def _node(node: Node) -> Row:
    return {"name": node.name, "at_m": node.at_m, **_identity(node)}


def _section(sized: d.SizedSection) -> Row:
    section = sized.section
    return {
        "from": section.start,
        "to": section.end,
        **_copied(section, "length_m", "rise_m", "refs", "path_m"),
        **_copied(sized, "equivalent_length_m", "flow_m3h", "flow_kgh", "least_bore_mm", "velocity_ms"),
        **_copied(sized, "p_in_mbar", "p_out_mbar", "stage", "ok"),
        **{name: getattr(sized.pipe, name, None) for name in ("material", "size", "bore_mm", "outside_mm")},
        "fittings": {fitting.value: count for fitting, count in sized.fittings.items() if count},
    }


def _appliance(load: d.Load) -> Row:
    return {
        "node": load.node.name,
        "type": load.type and load.type.value,
        **_identity(load.node),
        **_copied(load, "power_kw", "assumed", "flow_m3h", "flow_kgh", "ok"),
        **_copied(load, "pressure_mbar", "min_pressure_mbar", "margin_mbar"),
    }


def _device(device: d.Device) -> Row:
    return {
        "node": device.node.name,
        **_identity(device.node),
        **_copied(device, "model", "capacity_m3h", "flow_m3h", "p_in_mbar", "p_out_mbar", "ok"),
    }


def _stage(stage: d.Stage, locale: Locale) -> Row:
    return {
        **_copied(stage, "start", "max_drop_mbar", "volume_m3", "test_mbar", "test_minutes"),
        "pressure_mbar": stage.set_mbar,
        "formula": locale.text(stage.formula.title),
        "method": stage.method and stage.method.value,
    }


def _store(store: d.Storage) -> Row:
    return _copied(store, *schema.Storage.model_fields) | {"kind": store.kind.value}


def _rule(check: d.RuleCheck, locale: Locale) -> Row:
    return {
        "code": check.code,
        "rule": locale.text(check.rule),
        "outcome": check.outcome.value,
        "detail": check.detail and locale.text(check.detail),
    }


def _item(item: Item, unit_price: float | None, amount: float | None, locale: Locale) -> Row:
    stock = item.stock
    return {
        "key": item.key,
        "item": item.article.good.value,
        "description": locale.text(item.description),
        "size": item.article.size,
        "quantity": item.quantity,
        "unit": item.unit.value,
        "stock_form": stock and stock.form.value,
        "stock_length_m": stock and stock.length_m,
        "stock_count": stock and stock.count,
        "unit_price": unit_price,
        "amount": amount,
    }


def _estimate(estimate: Estimate) -> Row:
    return {
        **_copied(estimate, "currency", "is_example", "materials", "total"),
        "labour": estimate.labour.amount,
        "overheads": {charge.name: charge.amount for charge in estimate.overheads},
        "tax": estimate.tax and estimate.tax.amount,
        "unpriced": [item.key for item in estimate.unpriced],
    }

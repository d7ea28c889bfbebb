"""The schema in an outside validator, and workbooks from an outside writer."""

import json

import jsonschema
import openpyxl
import pytest
from runs import ROOT, phipack

SCHEMA = json.loads((ROOT / "docs/instance.schema.json").read_text())
SAMPLE = ROOT / "formats/tests/samples/version-1/instance.json"


def test_the_schema_takes_every_example():
    examples = [path for path in (ROOT / "examples").glob("*.json") if "solution" not in path.name]
    assert examples
    for path in [*examples, SAMPLE, SAMPLE.with_name("room.json")]:
        jsonschema.validate(json.loads(path.read_text()), SCHEMA)


@pytest.mark.parametrize(
    "change",
    [{"clearence": 1}, {"radius": -1}, {"shape": "cube"}, {"count": 1.5}, {"clearance": None}],
)
def test_the_schema_refuses_a_bad_object(change):
    instance = json.loads(SAMPLE.read_text())
    instance["objects"][0] |= change
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(instance, SCHEMA)


def test_a_workbook_as_an_engineer_lays_it_out(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Cover sheet"
    sheet = book.create_sheet("Parts")
    for row in [
        ["Pump room, rev. B"],
        [],
        [None, "Name", "Shape", "Diameter\n(mm)", "Height (m)", "Qty", "Weight"],
        [None, "бочка", "Cylinder", 600, 0.9, 2, "=F4*20"],
        [None, 4711, None, "800", 1.5, 1, 80],
        [None, "Total", None, None, None, "=SUM(F4:F5)"],
    ]:
        sheet.append(row)
    sheet.merge_cells("A1:G1")
    sheet.merge_cells("C4:C5")
    book.save(tmp_path / "parts.xlsx")
    out = tmp_path / "run"
    phipack("solve", tmp_path / "parts.xlsx", "--base", "3x2m", "--evaluations", 1, "--out", out)
    assert json.loads((out / "instance.json").read_bytes())["objects"] == [
        {"id": "бочка", "shape": "cylinder", "radius": 0.3, "length": 0.9, "count": 2},
        {"id": "4711", "shape": "cylinder", "radius": 0.4, "length": 1.5},
    ]

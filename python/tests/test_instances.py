import pickle
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import phipack
import pytest


def test_numpy_values_and_tuples_mean_what_json_does(instance):
    big = {"id": np.str_("big"), "shape": "sphere", "radius": np.array(1), "count": np.int32(12)}
    for radius in np.float32(0.625), np.longdouble(0.625), Fraction(5, 8), Decimal("0.625"):
        small = {"id": "small", "shape": "sphere", "radius": radius, "count": np.float64(20)}
        base = 7 * np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        rebuilt = phipack.Instance({"container": {"base": base}, "objects": (big, small)})
        assert rebuilt.to_dict() == instance.to_dict()


def test_a_file_a_description_and_a_pickle_give_the_same_instance(instance):
    copies = (
        phipack.Instance.read(Path("beads.json")),
        phipack.Instance(instance.to_dict()),
        pickle.loads(pickle.dumps(instance)),
    )
    for copy in copies:
        assert copy.to_dict() == instance.to_dict()
        assert repr(copy) == "<Instance: 32 bodies, for the least height>"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"radius": -1}, r'"small".*radius'),
        ({"radius": "1"}, r'^object 2 \("small"\), radius: .* expected a number$'),
        ({"radius": np.nan}, "^object 2, radius: nan is not a finite number$"),
        ({"clearance": None}, "clearance: invalid type: null"),
        ({"count": True}, "count: invalid type: boolean"),
        ({"count": 2.5}, "count: invalid value"),
        ({"at": (1, 2, 3j)}, "^object 2, at, entry 3: .* not complex$"),
        ({"diameter": 2}, "unknown field `diameter`"),
        ({"id": "\ud800"}, "object 2, id"),
    ],
)
def test_an_error_names_the_object_and_the_field(beads, change, message):
    beads["objects"][1].update(change)
    with pytest.raises(phipack.InputError, match=message):
        phipack.Instance(beads)


def test_what_is_no_description_is_refused(beads):
    with pytest.raises(TypeError, match="Instance.read"):
        phipack.Instance("beads.json")
    with pytest.raises(ValueError, match="missing.json: cannot be read"):
        phipack.Instance.read("missing.json")
    beads["objects"].append(beads)
    with pytest.raises(phipack.InputError, match="object 3.*nested too deeply"):
        phipack.Instance(beads)


def test_a_powder_is_the_commands_from_a_file_a_frame_or_a_dict(root, command):
    table = root / "examples/sand.csv"
    flags = "--count", "300", "--base", "5x6", "--to", "sand.json"
    said = subprocess.check_output([command, "powder", table, *flags], text=True)
    frame = pd.read_csv(table)
    for source in table, frame, {name: frame[name].to_numpy() for name in frame}:
        sand = phipack.powder(source, count=np.int64(300), base=(5, 6))
        assert sand.to_dict() == phipack.Instance.read("sand.json").to_dict()
        assert said.startswith(f"{sand}\ninstance")
        assert f"at most {sand.difference:.2%}" in said
    assert (sand.unit, sand.body_count) == ("mm", 300)
    assert repr(pickle.loads(pickle.dumps(sand))) == repr(sand)


def test_a_powder_from_a_list_or_from_deciles(caplog):
    for diameters in [1.125, 2.25], np.array([1.125, 2.25]), pd.Series([1.125, 2.25]):
        assert [row["radius"] for row in phipack.powder(diameters).to_dict()["objects"]] == [
            0.5625,
            1.125,
        ]
    fine = phipack.powder(d10="15um", d50="30um", d90="0.045mm", count=5000)
    assert fine.unit == "µm"
    assert fine.difference < 0.01
    assert caplog.messages == []


def test_a_powders_notes_and_errors_speak_of_arguments(caplog):
    table = {"Sieve (mm)": [1, 2], "Passing %": [10, 70]}
    with pytest.raises(phipack.InputError, match="^table: some grains .* largest= "):
        phipack.powder(table, count=500)
    phipack.powder(table, count=500, largest=3)
    assert caplog.messages == [
        "what is finer than 1 was taken to go down to 0.5; smallest= gives another end"
    ]
    with pytest.raises(phipack.InputError, match='row 3, column "Passing %": "a --by" is not'):
        phipack.powder({**table, "Passing %": [10, "a --by"]}, count=5)
    with pytest.raises(phipack.InputError, match="table, entry 2: nan"):
        phipack.powder([1, np.nan])
    with pytest.raises(phipack.InputError, match="d50=.* is not a length"):
        phipack.powder(d50="fine", sigma=0.3, count=5)

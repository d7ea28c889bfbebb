"""Ensembles, curves and voxels."""

import pickle
import statistics

import numpy as np
import phipack
import pytest


@pytest.fixture(scope="module")
def grains():
    return phipack.powder(d50=1, sigma=0.1, count=400, base="circle:3")


def test_an_ensemble_has_its_beds_and_their_figures(grains):
    first = phipack.solve(grains, method="poured", seeds=3)
    porosities = [bed.porosity for bed in first.beds]
    assert len(set(porosities)) == 3
    assert porosities[0] == first.porosity
    expected = statistics.mean(porosities), statistics.stdev(porosities) / 3**0.5
    assert first.ensemble["porosity"] == pytest.approx(expected)
    assert [bed.hold for bed in first.beds] == ["resting"] * 3
    copy = pickle.loads(pickle.dumps(first))
    assert [bed.porosity for bed in copy.beds] == porosities
    assert copy.ensemble["porosity"] == pytest.approx(expected)
    with pytest.raises(phipack.InputError, match="random or poured"):
        phipack.solve(grains, seeds=3)


def test_a_bed_has_its_curves_and_its_voxels(grains):
    bed = phipack.solve(grains, method="poured")
    assert list(bed.curves) == ["pair_correlation", "wall_porosity", "passing", "asked_passing"]
    assert np.interp(1, *bed.curves["passing"].T) == pytest.approx(0.5, abs=0.02)
    voxels = bed.voxels()
    assert (voxels == 0).sum() / (voxels < 2).sum() == pytest.approx(bed.porosity, rel=0.005)
    bed.export("bed.npy")
    assert np.array_equal(np.load("bed.npy"), voxels)
    with pytest.raises(phipack.InputError, match="too large"):
        bed.voxels(5000)

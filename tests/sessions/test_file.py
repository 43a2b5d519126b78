import gzip
import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import polar
from polar.data.records import Unused
from polar.sessions import file
from tests.awkward import DATA
from tests.sessions.making import asking, edit, session, ships

VERSION_1 = Path(__file__).with_name("version-1.polar")


def written(kept, samples):
    buffer = io.BytesIO()
    file.write(buffer, kept, samples)
    return buffer.getvalue()


def read(content):
    return file.read(io.BytesIO(content), "ships.polar")


def altered(change):
    """The fixture, after `change` has had its members by name."""
    with zipfile.ZipFile(VERSION_1) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members["session.json"] = json.loads(members["session.json"])
    change(members)
    members["session.json"] = json.dumps(members["session.json"])
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_version_1_opens():
    """Every release must pass this with the file as it is. Never write the file again."""
    kept, samples = read(VERSION_1.read_bytes())
    assert (kept.title, kept.data_title) == ("Fleet 船", "Ships")
    assert [pin.name for pin in kept.shortlist] == ["Workhorse", "Target 1"]
    assert kept.chosen.question == asking(3, 28, design="steady", share=0.75)
    assert [note.text for note in kept.notes(kept.chosen.id)] == ["Steady in\nall weathers."]
    assert [(pin.name, pin.question.target) for pin in kept.positions] == [
        ("Finance", (4, None)),
        ("Sales", (None, 30)),
    ]
    assert [event.undone for event in kept.history].count(True) == 1
    assert kept.settings == asking(5, 30, ranking="shortfall", worst_case=True)
    assert samples.sets[3].tolist() == [[2, 9], [5, 31], [8, 55]]
    assert samples.inputs["hull"][0].tolist() == ["b", "c", "a"]


def test_data_of_version_2_opens():
    """Every release must pass this with the file as it is. Never write the file again."""
    kept, samples = read(VERSION_1.with_name("data-version-2.polar").read_bytes())
    assert kept.settings.target == (3, 28)
    assert samples.factors["wind (m/s)"].tolist() == [3, 9, 4.5, 12]
    assert samples.factors["sea"].tolist() == ["calm", "rough", "calm", "rough"]


def test_version_2_opens():
    """Every release must pass this with the file as it is. Never write the file again."""
    kept, samples = read(VERSION_1.with_name("version-2.polar").read_bytes())
    question = kept.chosen.question
    assert (question.rules, question.within) == ((("cost", 4),), (("length", 100, None),))
    assert (question.weights, kept.positions[0].question.rules) == ((80, 20), (("cargo", 10),))
    decision = question.decision(question.front(samples))
    assert (decision.first.name, decision.first.chance, len(decision.order)) == (
        "steady",
        (3, 4),
        2,
    )


@pytest.mark.parametrize("name", DATA)
def test_any_data_comes_back_whole(name):
    samples = DATA[name]()
    question = asking(names=samples.names)
    before = session(edit(1, "target", text="é", question=question), settings=question)
    after, data = read(written(before, samples))
    assert (after.edits, after.settings) == (before.edits, before.settings)
    assert data._records.digest == samples._records.without_unused().digest


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 3, "newer Polar"),
        (["data", "version"], 3, "newer Polar"),
        (["format"], "other", "not a Polar session"),
        (["edits"], {}, '"edits" must be a list'),
        (["edits", 0, "kind"], "run", '"kind" must be one of'),
        (["edits", 0, "time"], "noon", '"time" must be a time'),
        (["edits", 1, "id"], "00000001", "the same id"),
        (["edits", 0, "text"], "x" * 121, "at most 120 characters"),
        (["edits", 0, "question", "design"], "ghost", 'no design "ghost"'),
        (["settings", "target"], [1], "a list of 2 numbers"),
        (["settings", "target"], [10**400, 1], "a list of 2 numbers"),
        (["settings", "objectives"], ["cost", "mass"], "names from: cost, cargo"),
        (["settings", "rules"], [["mass", 1]], "limits on some of: cost, cargo"),
        (["settings", "within"], [["length", 1]], "each a name and 2 numbers"),
        (["settings", "group"], "old", 'No group "old"'),
        (["settings", "share"], True, "from 0 to 1"),
    ],
)
def test_a_wrong_field_is_named(path, value, message):
    def change(members):
        place = members["session.json"]
        for key in path[:-1]:
            place = place[key]
        place[path[-1]] = value

    with pytest.raises(polar.InputError, match=f"^ships.polar: .*{message}"):
        read(altered(change))


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({"dtype": "O", "shape": [12, 2]}, "damaged"),
        ({"dtype": "<f8", "shape": [10**12, 2]}, "too much memory"),
        ({"dtype": "<f8", "shape": [-1, 2]}, "damaged"),
        ({"dtype": "<i8", "shape": [12, 2]}, "right types"),
    ],
)
def test_an_array_is_checked_before_it_is_made(layout, message):
    def change(members):
        header = json.dumps(json.loads(gzip.decompress(members["data/1.gz"])) | {"values": layout})
        members["data/0.gz"] = gzip.compress(len(header).to_bytes(8, "little"))
        members["data/1.gz"] = gzip.compress(header.encode())

    with pytest.raises(polar.InputError, match=message):
        read(altered(change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sample": np.full(12, 4)}, "that exist"),
        ({"design": np.zeros(12, int)}, "twice in one sample"),
        ({"status": np.zeros(3, np.uint8)}, "one length"),
        ({"sample_noun": 7}, "names are text"),
        ({"factors": {"wind": np.zeros(3)}}, "one value of each factor"),
        ({"sample_instances": ("a",)}, "one instance"),
        ({"sample_instances": (1, 2, 3, 4)}, "names are text"),
        ({"unused": (Unused("yard", np.ones(12, int), ("north",)),)}, "unused columns"),
    ],
)
def test_data_that_no_reader_makes_is_refused(change, message):
    records = replace(ships()._records, **change)
    samples = SimpleNamespace(_records=SimpleNamespace(without_unused=lambda: records))
    with pytest.raises(polar.InputError, match=message):
        read(written(session(), samples))


def test_a_piece_cannot_unpack_without_end():
    content = altered(lambda members: members.update({"data/2.gz": gzip.compress(bytes(10**7))}))
    with pytest.raises(polar.InputError, match="damaged"):
        read(content)


def test_a_damaged_file_is_refused_or_reads_the_same():
    whole, rng, refused = VERSION_1.read_bytes(), np.random.default_rng(0), 0
    kept, samples = read(whole)
    for place in rng.integers(len(whole), size=300):
        content = bytearray(whole)
        content[place] ^= 1 << rng.integers(8)
        try:
            other, data = read(content if place % 5 else whole[:place])
        except polar.InputError:
            refused += 1
        else:
            assert (other.edits, data._records.digest) == (kept.edits, samples._records.digest)
    assert refused > 150

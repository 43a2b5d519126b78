"""Short ways to look at what was read."""

import pytest

import polar


def points(samples):
    return [each.tolist() for each in samples.sets]


def inputs(samples):
    return {name: [each.tolist() for each in sets] for name, sets in samples.inputs.items()}


def noted(samples, text):
    return any(text in note for note in samples.notes)


def refusal(work, *arguments, **options):
    with pytest.raises(polar.InputError) as caught:
        work(*arguments, **options)
    return caught.value

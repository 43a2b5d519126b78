"""What must hold of records from a file that anybody may have written."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...base.checks import InputError
from ..records import Records, Status


def check(records: Records) -> None:
    """Refuse records that no reader could have made."""
    for rule, holds in (
        ("its names are text", _has_text),
        ("its columns have the right types and one length", _has_columns),
        ("its rows name samples, designs and statuses that exist", _has_places),
        ("each sample has one value of each factor, and one instance", _has_factors),
        ("its unused columns have a number or a label in each row", _has_unused),
        ("no design is twice in one sample", _has_designs_once),
    ):
        if not holds(records):
            raise InputError(f"The data breaks the rule that {rule}.")


def _has_text(records: Records) -> bool:
    instances = () if records.sample_instances is None else records.sample_instances
    lists = [records.sample_labels, records.sample_groups, records.notes, instances]
    lists += [each.labels for each in records.unused]
    if not all(isinstance(each, tuple) for each in (*lists, records.design_labels)):
        return False
    texts = [
        *(text for each in lists for text in each),
        *(text for each in records.objectives for text in (each.name, each.unit)),
        *(text for each in records.unused for text in (each.title, each.role)),
        *records.inputs,
        *records.factors,
        *(records.description, records.sample_noun, records.point_noun),
    ]
    flags = [flag for each in records.objectives for flag in (each.maximised, each.log)]
    return all(isinstance(text, str) for text in texts) and all(
        isinstance(flag, bool | np.bool_) for flag in flags
    )


def _has_columns(records: Records) -> bool:
    values = records.values
    if values.dtype != np.float64 or values.shape[1:] != (len(records.objectives),):
        return False
    places: list[NDArray[Any]] = [records.sample] + (
        [] if records.design is None else [records.design]
    )
    return (
        all(each.shape == (len(values),) for each in places)
        and records.status.shape == (len(values),)
        and all(each.dtype.kind == "i" for each in places)
        and records.status.dtype == np.uint8
        and all(each.shape == (len(values),) for each in records.inputs.values())
        and all(each.dtype.kind in "fU" for each in records.inputs.values())
    )


def _has_places(records: Records) -> bool:
    samples = len(records.sample_labels)
    return (
        samples > 0
        and len(records.sample_groups) in (0, samples)
        and _within(records.sample, samples)
        and _within(records.status, len(Status))
        and (records.design is None or _within(records.design, len(records.design_labels)))
    )


def _has_factors(records: Records) -> bool:
    samples, instances = len(records.sample_labels), records.sample_instances
    return (instances is None or len(instances) == samples) and all(
        each.shape == (samples,)
        and (each.dtype.kind == "U" or (each.dtype == np.float64 and not np.isinf(each).any()))
        for each in records.factors.values()
    )


def _has_unused(records: Records) -> bool:
    return all(
        each.cells.shape == (len(records.values),)
        and (
            each.cells.dtype == np.float64
            or (each.cells.dtype.kind == "i" and _within(each.cells, len(each.labels)))
        )
        for each in records.unused
    )


def _within(places: NDArray[Any], size: int) -> bool:
    return bool(((places >= 0) & (places < size)).all())


def _has_designs_once(records: Records) -> bool:
    if records.design is None:
        return True
    pairs = records.sample.astype(np.int64) * len(records.design_labels) + records.design
    return bool(np.diff(np.sort(pairs)).all())

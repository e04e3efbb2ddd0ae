"""The UN's variants for all countries at once, and each country's curves by MINPACK with exact derivatives."""
import json

import numpy as np
from scipy.optimize import leastsq

np.seterr(all="ignore")
data = dict(np.load("inputs.npz"))
answers = {}

# Arrays are by place, period, sex and age. Period 0 ends in the base year.
VARIANTS = {
    "medium": (None, False, True),
    "high": (1, False, True),
    "low": (-1, False, True),
    "constant-fertility": ("hold", False, True),
    "constant-mortality": (None, True, True),
    "no-change": ("hold", True, True),
    "zero-migration": (None, False, False),
    "instant-replacement": ("replace", False, True),
    "instant-replacement-zero-migration": ("replace", False, False),
    "momentum": ("replace", True, False),
}
for name, (change, holds_mortality, migrates) in VARIANTS.items():
    people = data["population"][:, 1]
    for step in range(1, data["survival"].shape[1]):
        survival = data["survival"][:, 0 if holds_mortality else step]
        share = data["birth_share"][:, step, :, 0]
        rates = data["fertility"][:, step, 0]
        total = 5 * rates.sum(1)
        if change == "hold":
            share = data["birth_share"][:, 0, :, 0]
            rates = rates * (5 * data["fertility"][:, 0, 0].sum(1) / total)[:, None]
        elif change == "replace":
            rates = rates / (5 * (survival[:, 0].cumprod(1) * rates).sum(1) * share[:, 0])[:, None]
        elif change:
            rates = rates * (1 + change * [0.25, 0.4, 0.5][min(step - 1, 2)] / total)[:, None]
        later = np.zeros_like(people)
        later[..., 1:] = people[..., :-1]
        later[..., -1] += people[..., -1]
        later *= survival
        women = np.maximum(later[:, 0] + data["migrants"][:, step, 0], 0) if migrates else later[:, 0]
        births = 2.5 * (rates * (people[:, 0] + women)).sum(1)
        later[..., 0] = births[:, None] * share * survival[..., 0]
        people = np.maximum(later + data["migrants"][:, step], 0) if migrates else later
    answers.update({f"{place} {name}": total for place, total in zip(data["places"], people.sum((1, 2)))})


def shape(fit, x):
    """The curve at a height of 1, and the slope of its logarithm."""
    share = 1 / (1 + np.exp(-x))
    return (4 * share * (1 - share), 1 - 2 * share) if fit == "hubbert" else (share, 1 - share)


def residuals(p, fit, t, y):
    return np.exp(p[0]) * shape(fit, p[1] * (t - p[2]))[0] + p[3:].sum() - y


def jacobian(p, fit, t, y):
    unit, slope = shape(fit, p[1] * (t - p[2]))
    curve = np.exp(p[0]) * unit
    return np.array([curve, curve * slope * (t - p[2]), -curve * slope * p[1], np.ones_like(t)][: len(p)])


STEEPNESS, SHARES = (
    grid.reshape(-1, 1)
    for grid in np.meshgrid([0.7, 2, 4, 8, 16, 40], [-1.3, -1, -0.75, -0.5, -0.35, -0.2, -0.1, 0, 0.15, 0.4])
)
for country in np.unique(data["countries"]):
    rows = data["countries"] == country
    t, top = data["years"][rows], data["people"][rows].max()
    y = data["people"][rows] / top
    span = t[-1] - t[len(t) // 10]
    for fit, has_offset in (("hubbert", 0), ("logistic", 1)):
        # The same grid of starting values as popflow's, with the height and offset by regression.
        rates, anchors = STEEPNESS / span, t[-1] + SHARES * span
        x = shape(fit, rates * (t - anchors))[0]
        centred = x - has_offset * x.mean(1, keepdims=True)
        heights = (centred * y).sum(1) / (centred * centred).sum(1)
        offsets = has_offset * (y.mean() - heights * x.mean(1))
        squares = ((heights[:, None] * x + offsets[:, None] - y) ** 2).sum(1)
        errors = []
        for at in np.argsort(np.where((heights > 0) & (heights < 1000), squares, np.inf))[:2]:
            start = [np.log(heights[at]), rates[at, 0], anchors[at, 0], offsets[at]][: 3 + has_offset]
            found = leastsq(residuals, start, (fit, t, y), jacobian, col_deriv=True, full_output=True, maxfev=600)
            errors.append(np.sqrt(np.mean(found[2]["fvec"] ** 2)))
        answers[f"{country} {fit}"] = np.nanmin(errors) * top

print(json.dumps(answers))

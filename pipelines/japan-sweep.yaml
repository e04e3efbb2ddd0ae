title: Fertility against migration in Japan's municipalities
description: A grid of fertility and migration scenarios for every municipality, each projected and decomposed. Worth a queue.
include: [shared/un-2019-rates, shared/japan-regional]

params:
  total-fertility: [1.0, 1.2, 1.4, 1.6, 1.8, 2.07]
  migration-scale: [0, 0.25, 0.5, 0.75, 1, 1.25]
  # The year by which each change is complete.
  until: 2030

stages:
  schedule:
    uses: project/local-rates
    inputs:
      population: regional.population-by-age
      places: regional.places
      mortality: un-mortality.mortality
      fertility: un-fertility.fertility
      sex-ratio: un-fertility.sex-ratio
    with: { base-year: 2015, horizon: 2045, rates-of: JPN }

  # One stage for each combination, such as sweep-1_4-0_5.
  sweep:
    uses: decompose/factors
    matrix: { fertility: $total-fertility, migration: $migration-scale }
    inputs: { schedule: schedule.schedule, places: regional.places }
    with:
      scenarios:
        tfr-${fertility}-migration-${migration}:
          fertility: { total: $fertility, until: $until }
          migration: { scale: $migration, until: $until }
      methods: [shapley]
      shapley-as: kamata
    publish: true

  medians:
    uses: decompose/summary
    inputs: { contributions: sweep.contributions, places: regional.places }
    with: { kind: municipality, sizes: [10000, 50000, 100000, 300000, 500000, 1000000] }
    publish: true

title: Russia's demographic potential
description: History from 1897 and eight scenarios to 2100, after Ediev (2001). There are no ages for the years before 1927.
include:
  [shared/un-2019-population, shared/un-2019-rates, shared/ediev-scenarios, shared/ediev-figures]

main:
  scenarios/paths: { column: population, rows: { year: last } }
  potential/potential: { column: potential, rows: { weights: us-1991 } }

stages:
  early:
    uses: ingest/auto
    files: [russia/RSFSR-population-ADH.xlsx, russia/demo11.xls]
    publish: [places]

  history:
    uses: harmonize/splice
    inputs:
      population: [early.population, un-population.population]
      population-by-age: [early.population-by-age, un-population.population-by-age]
    with:
      places: [RUS]
      sources: [andreev-darsky-kharkova, rosstat, un-wpp-2019]
    publish: [population]

  potential:
    uses: potential/potential
    inputs: &rates
      population: history.population-by-age
      mortality: un-mortality.mortality
      fertility: un-fertility.fertility
      sex-ratio: un-fertility.sex-ratio
    # No projection follows the estimates here: the scenarios do.
    with: { weights: [us-1991, own], sex-ratio: 1.05, variant: estimate }
    publish: true

  stable:
    uses: potential/stable
    inputs: *rates
    with: { variant: estimate }
    publish: true

  change:
    uses: potential/change
    inputs: { <<: *rates, potential: potential.potential }
    with:
      variant: estimate
      periods:
        [
          [1927, 1941],
          [1941, 1946],
          [1946, 1963],
          [1963, 1989],
          [1989, 2000],
          [1941, 2000],
          [1927, 2000],
        ]
    publish: true

  intrinsic:
    uses: potential/intrinsic
    inputs: { potential: potential.potential, stable: stable.stable }
    with: { years: [1960, 2020] }
    publish: true

  schedule-1980:
    uses: project/rates
    inputs: *rates
    with: { base-year: 1980, horizon: 2000 }

  migration:
    uses: potential/migration
    inputs: { schedule: schedule-1980.schedule }
    publish: true

  schedule-2000:
    uses: project/rates
    inputs: *rates
    with: { base-year: 2000, horizon: 2005, migration: none }

  projection:
    uses: potential/projection
    inputs: { schedule: schedule-2000.schedule }
    with: { r-pct: [-1, 0, 1] }
    publish: true

  scenarios:
    uses: potential/aggregate
    inputs: { potential: potential.potential }
    with: { place: RUS, until: 2100, migrant-potential: 1.2, scenarios: $scenarios }
    publish: true

  losses:
    uses: potential/losses
    inputs:
      { paths: scenarios.paths, potential: potential.potential, population: history.population }
    with: { scenario: no-disturbances, until: 2000 }
    publish: true

  checks:
    uses: check/figures
    inputs:
      history: history.population
      potential: potential.potential
      change: change.change
      projection: projection.projections
      paths: scenarios.paths
      levels: scenarios.levels
      losses: losses.losses
    with: { checks: $paper-checks }
    publish: true

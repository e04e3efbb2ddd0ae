title: popflow sample (synthetic)
description: Every kind of stage, on invented places and on the few figures that the papers print.
include: [shared/un-variants, shared/invariants, shared/paper-curves]

main:
  project/totals: { column: population, rows: { scenario: medium, year: last } }
  momentum/momentum: { column: momentum, rows: { method: projection } }

params:
  base-year: 2020
  horizon: 2100
  # Your own, projected and decomposed beside the UN's variants.
  scenarios: {}
  groups: {}
  age-bands: {}

stages:
  countries: &countries
    uses: ingest/auto
    files:
      [
        sample/un-population.csv,
        sample/un-life-tables.csv,
        sample/un-fertility.csv,
        sample/un-indicators.csv,
      ]
    with: { estimates-until: 2020 }

  history:
    uses: ingest/auto
    files: [sample/maddison.csv]

  towns:
    uses: ingest/auto
    files: [sample/ipss-regional.csv]

  papers:
    uses: ingest/auto
    files: [sample/paper-figures.csv]

  places:
    uses: harmonize/places
    inputs: { countries: countries.places, towns: towns.places, papers: papers.places }
    publish: true

  place-groups:
    uses: project/groups
    inputs: { places: places.places }
    with: { groups: $groups }
    publish: true

  fit:
    uses: fit/curves
    inputs: { population: history.population, places: places.places }
    with:
      fits:
        hubbert: { model: hubbert }
        logistic: { model: logistic, offset: true }
      curve: { to: 2100 }
      back-test: [1990]
      interval-cutoffs:
        [
          1930,
          1935,
          1940,
          1945,
          1950,
          1955,
          1960,
          1965,
          1970,
          1975,
          1980,
          1985,
          1995,
          2000,
          2005,
          2010,
        ]
    publish: true

  fit-japan:
    uses: fit/curves
    inputs: { population: papers.population, places: places.places }
    with:
      places: [JPN]
      fits: { half-width: { model: hubbert, method: half-width }, published: $japan-published }
    publish: [parameters]

  growth-switzerland:
    uses: fit/growth-rates
    inputs: { population: papers.population }
    with: { places: [CHE], breaks: $switzerland-breaks }
    publish: true

  peaks:
    uses: fit/peaks
    inputs: { population: countries.population }
    publish: true

  schedule:
    uses: project/rates
    inputs: &rates
      population: countries.population-by-age
      mortality: countries.mortality
      fertility: countries.fertility
      sex-ratio: countries.sex-ratio
    with: { base-year: $base-year, horizon: $horizon }

  project:
    uses: project/cohort-component
    inputs: &schedule { schedule: schedule.schedule, places: place-groups.places }
    with:
      scenarios: [$variants, $scenarios]
      by-age: { scenarios: [medium], years: [$base-year, 2050, $horizon] }
      featured: $scenarios
      age-bands: $age-bands
    publish: true

  decompose:
    uses: decompose/factors
    inputs: *schedule
    with:
      {
        scenarios: [{ medium: {} }, $scenarios],
        methods: [bongaarts-bulatao, shapley],
        years: [2050],
      }
    publish: true

  momentum:
    uses: momentum/methods
    inputs: *schedule
    with: { gradual: [20] }
    publish: true

  potential:
    uses: potential/potential
    inputs: *rates
    with: { weights: [us-1991, own] }
    publish: true

  town-schedule:
    uses: project/local-rates
    inputs: { <<: *rates, population: towns.population-by-age }
    with: { base-year: 2020, horizon: 2050, rates-of: XAA }

  town-decompose:
    uses: decompose/factors
    inputs: { schedule: town-schedule.schedule, places: places.places }
    with: { scenarios: { published: {} }, methods: [kamata] }
    publish: true

  # The same countries by single years, with their five-year ages and rates graduated. They are read
  # anew, so that a pipeline that replaces the stage `countries` does not change these examples.
  yearly-countries: *countries

  yearly-schedule:
    uses: project/yearly-rates
    inputs:
      population: yearly-countries.population-by-age
      mortality: yearly-countries.mortality
      fertility: yearly-countries.fertility
      sex-ratio: yearly-countries.sex-ratio
    with: { base-year: 2020, horizon: 2100 }
    publish: [notes]

  yearly-project:
    uses: project/cohort-component
    inputs: { schedule: yearly-schedule.schedule, places: yearly-countries.places }
    with: { scenarios: { zero-migration: {} }, by-age: { years: [2020, 2100] } }
    publish: true

  # What the pipeline region does: a table of ages, and three assumptions.
  region-data:
    uses: ingest/own-places
    files: [sample/town.csv]
    with: { year: 2023 }
    publish: [places]

  region-schedule:
    uses: project/own-rates
    inputs:
      population: region-data.population-by-age
      country-mortality: yearly-countries.mortality
      country-fertility: yearly-countries.fertility
      country-sex-ratio: yearly-countries.sex-ratio
    with:
      base-year: 2023
      horizon: 2050
      patterns-of: XAA
      total-fertility: { 2023: 1.4, 2040: 1.6 }
      life-expectancy: { female: 85.5, male: { 2023: 82, 2050: 85 } }
      net-migration: 120
    publish: [notes]

  region-project:
    uses: project/cohort-component
    inputs: { schedule: region-schedule.schedule, places: region-data.places }
    with:
      scenarios: { medium: {}, zero-migration: { migration: { scale: 0 } } }
      by-age: { years: [2023, 2050] }
      age-bands: { school-age: 6-17, oldest: 75+ }
    publish: true

  checks:
    uses: check/figures
    inputs:
      {
        contributions: decompose.contributions,
        japan: fit-japan.parameters,
        growth: growth-switzerland.growth-rates,
      }
    publish: true
    with:
      checks:
        - $invariants
        - citation: "Japan's Demographic-Momentum on a Deflationary Spiral"
          basis: arithmetic
          table: japan
          where: { parameter: alpha }
          column: value
          published: 0.022455
          tolerance: 0.0000005
          figures:
            japan-alpha: { where: { fit: published } }
            japan-alpha-interpolated:
              where: { fit: half-width }
              reason: Between the paper's figures for 1929 and 1930, half the peak falls in 1929.59. The paper rounds that to 1929.5.
        - citation: Melo (2017), table 1
          reason: The table's populations are rounded to 10,000, which moves a rate by up to this tolerance.
          basis: arithmetic
          table: growth
          column: growth_pct
          tolerance: 0.015
          figures:
            switzerland-growth-0001-1700-pct: { where: { from: 1 }, published: 0.177 }
            switzerland-growth-1700-1900-pct: { where: { from: 1700 }, published: 0.875 }
            switzerland-growth-1900-1950-pct: { where: { from: 1900 }, published: 0.845 }
            switzerland-growth-1950-2000-pct: { where: { from: 1950 }, published: 1.096 }
            switzerland-growth-2000-2009-pct: { where: { from: 2000 }, published: 0.515 }

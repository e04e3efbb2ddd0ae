title: The world under the UN's 2019 revision
description: Projection variants, decomposition, momentum and demographic potential of every country.
include: [shared/un-2019-population, shared/un-2019-rates, shared/world]

params:
  variant-errors: compare.errors
  revision-checks:
    - citation: UN, World Population Prospects 2019, total population of 201 countries in 2100
      given: { base-year: 2020 }
      table: variants
      where: { year: 2100 }
      rows: 201
      column: error_pct
      absolute: true
      take: median
      published: 0
      figures:
        zero-migration-median-error-pct: { where: { series: zero-migration }, tolerance: 0.005 }
        zero-migration-p95-error-pct: { where: { series: zero-migration }, take: p95, tolerance: 0.05 }
        momentum-median-error-pct: { where: { series: momentum }, tolerance: 0.005 }
        momentum-p95-error-pct: { where: { series: momentum }, take: p95, tolerance: 0.05 }
        constant-mortality-median-error-pct: { where: { series: constant-mortality }, tolerance: 0.02 }
        instant-replacement-median-error-pct:
          where: { series: instant-replacement }
          tolerance: 0.2
          reason: &timing Migrants are added at a step's end. For half the countries the UN adds half of them at its start, where they bear children.
        high-median-error-pct: { where: { series: high }, tolerance: 0.2, reason: *timing }
        low-median-error-pct: { where: { series: low }, tolerance: 0.2, reason: *timing }
        constant-fertility-median-error-pct:
          where: { series: constant-fertility }
          tolerance: 0.2
          basis: calibrated
          reason: &pattern Total fertility is held while the mothers' ages go on changing. Of the two readings of "constant", this one comes nearer.
        no-change-median-error-pct:
          { where: { series: no-change }, tolerance: 0.2, basis: calibrated, reason: *pattern }
    - citation: UN, World Population Prospects 2019, life expectancy by country, sex and period
      figures:
        e0-median-error-years:
          { table: e0, column: difference, absolute: true, take: median, published: 0, tolerance: 0.01 }

stages:
  un-places:
    uses: ingest/auto
    files: [un/wpp2019/UNlocations.txt]
    publish: true

  # These two are the answer key. They feed the checks, and nothing else.
  un-life-expectancy:
    uses: ingest/auto
    files: [un/wpp2019/e0F.txt, un/wpp2019/e0M.txt, un/wpp2019/e0Fproj.txt, un/wpp2019/e0Mproj.txt]

  un-variants:
    uses: ingest/auto
    files: [un/wpp2019/WPP2019_POP_F01_1_TOTAL_POPULATION_BOTH_SEXES.xlsx]
    with: { years: { every: 5 } }

  compare:
    uses: check/compare
    inputs: { computed: project.totals, published: un-variants.population }
    with: { years: [2050, $horizon] }
    publish: true

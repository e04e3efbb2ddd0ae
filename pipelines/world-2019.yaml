title: The world under the UN's 2019 revision
description: >-
  Projection variants, decomposition, momentum and demographic potential of every country, by five-year steps, under
  the UN's 2019 revision. The UN has since replaced that revision.
include: [shared/un-2019-population, shared/un-2019-rates, shared/world]

params:
  # This revision gives no ages for states under 90,000 people, who are much of Micronesia and Polynesia.
  max-missing-pct: { default: 5, UN-954: 30, UN-957: 20 }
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
      tolerance: 0.01
      figures:
        zero-migration-median-error-pct: { where: { series: zero-migration }, tolerance: 0.005 }
        zero-migration-p95-error-pct:
          { where: { series: zero-migration }, take: p95, tolerance: 0.05 }
        momentum-median-error-pct: { where: { series: momentum }, tolerance: 0.005 }
        momentum-p95-error-pct: { where: { series: momentum }, take: p95, tolerance: 0.05 }
        constant-mortality-median-error-pct: { where: { series: constant-mortality } }
        constant-mortality-p95-error-pct:
          { where: { series: constant-mortality }, <<: &p95 { take: p95, tolerance: 0.12 } }
        instant-replacement-median-error-pct: { where: { series: instant-replacement } }
        instant-replacement-p95-error-pct: { where: { series: instant-replacement }, <<: *p95 }
        high-median-error-pct: { where: { series: high } }
        high-p95-error-pct: { where: { series: high }, <<: *p95 }
        low-median-error-pct: { where: { series: low } }
        low-p95-error-pct: { where: { series: low }, <<: *p95 }
        constant-fertility-median-error-pct: &constant-fertility
          where: { series: constant-fertility }
          basis: calibrated
          reason: Total fertility and the sex ratio at birth are held, and the mothers' ages go on changing. Of the readings of "constant", this one comes nearest.
        constant-fertility-p95-error-pct: { <<: [*constant-fertility, *p95] }
        no-change-median-error-pct:
          &no-change { <<: *constant-fertility, where: { series: no-change } }
        no-change-p95-error-pct: { <<: [*no-change, *p95] }
    - citation: UN, World Population Prospects 2019, life expectancy by country, sex and period
      figures:
        e0-median-error-years:
          {
            table: e0,
            column: difference,
            absolute: true,
            take: median,
            published: 0,
            tolerance: 0.01,
          }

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
    inputs:
      { computed: project.totals, published: un-variants.population, places: place-groups.places }
    with: { years: [2050, $horizon] }
    publish: true

title: The world under the UN's 2024 revision
description: >-
  Projection variants, decomposition, momentum and demographic potential of every country, by five-year steps from
  2020, to compare with world-2019. These are not the UN's own variants: the UN's branch off from its medium variant in
  2024 and go by single years. Only medium has the UN's figures. For the UN's own method, use the pipeline world.
include: [shared/world]

params:
  variants-caveat: apart from medium, these are not the UN's own variants, which branch off in 2024
  variant-errors: compare-medium.errors
  revision-checks:
    - citation: UN, World Population Prospects 2024, variants other than medium
      basis: not-checkable
      reason: The UN computes them by single years from 2024, and their tables are not among the sources.
      figures: { variants: {} }
    - citation: UN, World Population Prospects 2024, life expectancy by country, sex and period
      reason: The five-year tables are the R package's averages of the UN's single years and ages.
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
    files: [un/wpp2024/UNlocations.txt]
    publish: true

  un-population:
    uses: ingest/auto
    files: [un/wpp2024/WPP2024_PopulationByAge5GroupSex_Medium.csv.gz]
    with: { years: { every: 5 }, estimates-until: 2023 }

  un-mortality:
    uses: ingest/auto
    files: [un/wpp2024/mxF5.txt, un/wpp2024/mxM5.txt]

  un-fertility:
    uses: ingest/auto
    files:
      [
        un/wpp2024/tfr5.txt,
        un/wpp2024/tfrprojMed5.txt,
        un/wpp2024/percentASFR55.txt,
        un/wpp2024/sexRatio5.txt,
      ]

  un-life-expectancy:
    uses: ingest/auto
    files:
      [
        un/wpp2024/e0F5.txt,
        un/wpp2024/e0M5.txt,
        un/wpp2024/e0FprojMedium5.txt,
        un/wpp2024/e0MprojMedium5.txt,
      ]

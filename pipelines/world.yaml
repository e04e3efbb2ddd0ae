title: The world from 2024, by single years
description: >-
  Every country under the UN's 2024 revision, by the UN's own method: single ages and yearly steps from 1 January 2024,
  with its migrants by age as an input. Mortality and fertility are graduated from five-year ages.
include: [shared/world-yearly]

params:
  schedule-inputs:
    single-ages: [un-population.single-ages, un-migrants.single-ages]
    mortality: un-mortality.mortality
    life-expectancy: un-life-expectancy.life-expectancy
    fertility-pattern: un-fertility.fertility-pattern
    total-fertility: un-levels.total-fertility
    sex-ratio: un-levels.sex-ratio
    migration: un-levels.migration
    places: place-groups.places

stages:
  un-mortality:
    uses: ingest/auto
    files: [un/wpp2024/mxF5.txt, un/wpp2024/mxM5.txt]

  un-life-expectancy:
    uses: ingest/auto
    files: [un/wpp2024/e0F.txt, un/wpp2024/e0M.txt, un/wpp2024/e0Fproj.txt, un/wpp2024/e0Mproj.txt]
    with: &recent { years: { from: 2010 }, estimates-until: 2023 }

  un-fertility:
    uses: ingest/auto
    files: [un/wpp2024/percentASFR5.txt]
    with: *recent

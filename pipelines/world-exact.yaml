title: The world from 2024, from the UN's single-age rates
description: As the pipeline world, with the UN's rates by single age and year, so that nothing is graduated.
include: [shared/world-yearly]

params:
  schedule-inputs:
    single-ages: [un-population.single-ages, un-migrants.single-ages, un-rates.single-ages]
    total-fertility: un-levels.total-fertility
    sex-ratio: un-levels.sex-ratio
    migration: un-levels.migration
    places: place-groups.places

stages:
  un-rates:
    uses: ingest/un-yearly
    files: [un/wpp2024/mxF.txt, un/wpp2024/mxM.txt, un/wpp2024/percentASFR.txt]
    with: { base-year: $base-year }

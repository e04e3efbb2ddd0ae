title: Japan's municipalities, 2020 to 2050, with IPSS's own rates
description: Decomposition and momentum under IPSS's 2023 projection. The paper's figures are of 2018, and are not compared.
include: [japan-ipss-2018]

params:
  base-year: 2020
  horizon: 2050
  paper-checks: []

stages:
  regional:
    uses: ingest/auto
    files:
      - ipss/regional-2023/suikei_kekka.xlsx
      - ipss/regional-2023/katei_suvr.xlsx
      - ipss/regional-2023/katei_nmigr.xlsx
      - ipss/regional-2023/katei_cwr_0-4sr.xlsx
      - japan/municipality_converter_en.csv
      - japan/N03-21_210101_designated_city.json
    publish: [places, boundaries]

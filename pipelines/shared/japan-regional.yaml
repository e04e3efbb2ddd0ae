stages:
  regional:
    uses: ingest/auto
    files:
      - ipss/regional-2018/modified_suikei_kekka.csv
      - japan/municipality_converter_en.csv
      - japan/N03-21_210101_designated_city.json
    publish: [places, boundaries]

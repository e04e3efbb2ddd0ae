name: nightly

on:
  schedule:
    - cron: "15 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: nightly

defaults:
  run:
    shell: bash

jobs:
  rebuild:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - run: npm ci
      - name: Bring back the raw files, the cache and the versions
        uses: actions/cache/restore@v4
        with:
          {
            path: data,
            key: "data-${{ github.run_id }}-${{ github.run_attempt }}",
            restore-keys: data-,
          }
      # A file that cannot be fetched fails only the pipelines that need it, in the next step.
      - name: Fetch
        run: npx popflow fetch nightly
        continue-on-error: true
      - name: Run
        run: |
          for link in data/out/*/latest; do
            if [ -L "$link" ]; then echo "$(basename "${link%/latest}") $(readlink "$link")"; fi
          done > "$RUNNER_TEMP/before"
          npx popflow run nightly --keep-going
      - name: Post what changed
        if: always()
        run: |
          while read -r pipeline version; do
            # 1 means that the versions differ.
            npx popflow diff "$pipeline@$version" "$pipeline@latest" --format markdown || [ $? -eq 1 ]
            echo
          done < "$RUNNER_TEMP/before" >> "$GITHUB_STEP_SUMMARY"
          npx popflow gc
      - if: always()
        uses: actions/cache/save@v4
        with: { path: data, key: "data-${{ github.run_id }}-${{ github.run_attempt }}" }

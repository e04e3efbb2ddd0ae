name: nightly

on:
  schedule:
    - cron: "15 3 * * *"
  workflow_dispatch:

permissions:
  contents: read
  # To list the caches.
  actions: read

concurrency: nightly

defaults:
  run:
    shell: bash

jobs:
  rebuild:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 24, cache: npm }
      - run: npm ci
      - name: Restore the raw files, the cache and the versions
        id: restore
        uses: actions/cache/restore@v6
        with:
          path: data
          key: data-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: data-
      # A failed download counts as a cache miss. To go on would save a newer cache without history.
      - name: Stop if there is a history that was not restored
        id: history
        env:
          GH_TOKEN: ${{ github.token }}
          RESTORED: ${{ steps.restore.outputs.cache-matched-key }}
        run: |
          if [ -z "$RESTORED" ]; then
            saved="$(gh cache list --key data- --ref "$GITHUB_REF" --json key --jq length)"
            if [ "${saved:-0}" != 0 ]; then
              echo "::error::The saved history was not restored. Run the job again."
              exit 1
            fi
            echo "::warning::No history is saved, so this run starts a new one."
          fi
          # The cache also holds yesterday's copies of the files that git tracks.
          git ls-files -z data | xargs -0 --no-run-if-empty git checkout --
      # A file that cannot be fetched keeps its old bytes, and fails the job in the last step.
      - name: Ask the publishers for revisions
        id: fetch
        run: npx popflow fetch nightly --update | sed 's/^/- /' | tee -a "$GITHUB_STEP_SUMMARY"
        continue-on-error: true
      - name: Run
        run: |
          for link in data/out/*/latest; do
            if [ -L "$link" ]; then echo "$(basename "${link%/latest}") $(readlink "$link")"; fi
          done > "$RUNNER_TEMP/before"
          npx popflow run nightly --keep-going
      - name: Post what changed, and collect the tables
        if: ${{ !cancelled() && steps.history.outcome == 'success' }}
        run: |
          mkdir -p "$RUNNER_TEMP/tables"
          for link in data/out/*/latest; do
            if [ -e "$link" ]; then cp -rL "$link" "$RUNNER_TEMP/tables/$(basename "${link%/latest}")"; fi
          done
          while read -r pipeline version; do
            echo
            # 1 means that the versions differ.
            npx popflow diff "$pipeline@$version" "$pipeline@latest" --format markdown || [ $? -eq 1 ]
          done < "$RUNNER_TEMP/before" >> "$GITHUB_STEP_SUMMARY"
          npx popflow gc
      - name: Save the history
        if: ${{ always() && steps.history.outcome == 'success' }}
        uses: actions/cache/save@v6
        with:
          path: data
          key: ${{ steps.restore.outputs.cache-primary-key }}
      - name: Upload the tables and reports
        if: ${{ !cancelled() && steps.history.outcome == 'success' }}
        uses: actions/upload-artifact@v7
        with:
          name: tables-${{ github.run_attempt }}
          path: ${{ runner.temp }}/tables
          if-no-files-found: error
          retention-days: 30
      - name: Fail if a publisher could not be asked
        if: ${{ !cancelled() && steps.fetch.outcome == 'failure' }}
        run: |
          echo "::error::A file could not be fetched, so the tables may lack a revision."
          exit 1

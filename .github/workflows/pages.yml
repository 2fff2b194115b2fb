# Publishes the dashboard on GitHub Pages. See docs/guide/publish.md.
# The owner of a fork must first enable workflows, on the Actions tab, and set
# Settings > Pages > Source to "GitHub Actions". A workflow's own token can do neither.
name: Publish the site

on:
  workflow_dispatch:

permissions: {}

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    permissions:
      contents: read
      pages: read
    steps:
      - name: Stop at once if Pages is not switched on
        uses: actions/configure-pages@v5
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
          cache: pip
      - run: python -m pip install -c requirements.txt .
      # Results are stored under a fingerprint of the code, so an old cache is never misread.
      - uses: actions/cache/restore@v4
        with:
          path: ${{ runner.temp }}/results
          key: results-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: results-
      - name: Solve and write the site
        timeout-minutes: 105 # less than the job's, so that the next step is still run
        run: credit-cycles publish "$RUNNER_TEMP/site"
        env:
          CREDIT_CYCLES_CACHE: ${{ runner.temp }}/results
      - name: Keep what was solved, even if the site is not finished
        if: always()
        uses: actions/cache/save@v4
        with:
          path: ${{ runner.temp }}/results
          key: results-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: ${{ runner.temp }}/site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4

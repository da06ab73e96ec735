# Needs txbench among the devDependencies of a committed package.json and package-lock.json.
name: txbench

on: [push, pull_request]

permissions:
  contents: read

jobs:
  scenarios:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Build your firmware here, if the scenarios name an image that is not committed.
      - run: >-
          npx --no-install txbench run scenarios --shard ${{ matrix.shard }}/${{ strategy.job-total }} --jobs 2
          --json results/result.json --junit results/junit.xml --html results/report.html
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: txbench-${{ matrix.shard }}
          path: results

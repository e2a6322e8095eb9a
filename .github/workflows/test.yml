# Every push runs the tests on each system, with the window's in the Electron that we ship.
name: Test
on: [push, pull_request]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The oldest Node that we support, with the npm 10 that it brings.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'
      - run: python -m pip install pandas flake8 mypy
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends octave xvfb xauth

      - name: Run the README's example in the fresh clone
        shell: bash
        run: |
          npm start -- synthesize --out "$RUNNER_TEMP/example.csv"
          npm start -- fisher "$RUNNER_TEMP/example.csv" --unit deg --period 360 --pair 0,30 --session "$RUNNER_TEMP/example.spikeinfo"
      # If this failed unseen, the window's tests would be skipped.
      - name: Download Electron
        run: npm exec --no -- node node_modules/electron/install.js

      - if: runner.os == 'Linux'
        run: npm run lint && npm run typecheck && cd clients/python && flake8 . ../../test/clients && mypy
      - if: runner.os == 'Linux'
        run: xvfb-run -a -s '-screen 0 1600x1000x24' npm test
      - if: runner.os != 'Linux'
        run: npm test

# .github/workflows/test.yml: pytest on four runners that share a queue. See docs/ci.md.
name: test
on: [push, pull_request]

defaults:
  run:
    shell: bash # with pipefail

jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        python: ['3.12', '3.13']
        shard: [1, 2, 3, 4]
    env:
      # Every part of the matrix but the shard belongs in the suite's name.
      # Legs that share a name share one run of the tests, and each test runs on only one of them.
      SUITE: pytest-${{ matrix.python }}
      SHARD: ${{ matrix.shard }}/4
      LASTCALL_URL: ${{ vars.LASTCALL_URL }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: pip install -r requirements.txt pytest pytest-cov
      - name: Test
        env:
          LASTCALL_API_KEY: ${{ secrets.LASTCALL_API_KEY }}
        run: |
          # A fork has no URL, or gets the URL but no secrets. It runs a fixed split with the lastcall.mjs that you commit.
          # If your service needs no key, test only the URL here.
          if [ -n "$LASTCALL_URL" ] && [ -n "$LASTCALL_API_KEY" ]; then
            curl -fsSL --retry 5 "$LASTCALL_URL/lastcall.mjs" -o lastcall.mjs
          else
            export LASTCALL_URL=
          fi
          test -s lastcall.mjs || { echo 'lastcall.mjs is missing or empty. Commit it for builds with no service.' >&2; exit 2; }
          # With exec, the signal that cancels the step reaches lastcall, which hands its jobs back.
          # "Re-run all jobs" drops the earlier artifacts, so a rerun must run every test for the coverage to be whole.
          exec node lastcall.mjs run --shard "$SHARD" --suite "$SUITE" --rerun-all -- \
            env 'COVERAGE_FILE=reports/{lease}.cov' pytest '--junitxml=reports/{lease}.xml' \
            --cov=. --cov-report= --cov-fail-under=0
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: reports-${{ matrix.python }}-${{ matrix.shard }}-${{ github.run_attempt }}
          path: reports

  coverage:
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: '3.13'
      - uses: actions/download-artifact@v4
        with:
          pattern: reports-*
          path: reports
          merge-multiple: true
      - run: pip install coverage
      - run: python3 -m coverage combine reports/*.cov && python3 -m coverage report

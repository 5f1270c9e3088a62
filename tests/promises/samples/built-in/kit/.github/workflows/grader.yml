name: Check

on: [push, workflow_dispatch]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install the checks
        shell: bash
        env:
          GRADER_HOME: ${{ runner.temp }}/grader
        run: |
          set -eu
          kit="$GRADER_HOME/kit"
          mkdir -p "$kit"
          # The checks are used only if they are, byte for byte, those that the course gave out.
          digest=$(find .grader ! -type d -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum)
          if [ "${digest%% *}" != b3d95f76981c53a522664a47de5a6168de3684ea7cbcdc3e79e8ddbf6c5849dd ]; then
            echo "The .grader folder is not as the course gave it out. Copy it from a fresh kit." >&2
            exit 2
          fi
          cp -R .grader "$kit/"
          # -I, so that no file of this repository can stand in for a module of Python's.
          python -I -m venv "$GRADER_HOME/venv"
          (cd "$kit/.grader" && "$GRADER_HOME/venv/bin/python" -I -m pip install --quiet git+https://example.org/huffman-grader.git@dbd25a9)
      - name: Check
        shell: bash
        env:
          GRADER_HOME: ${{ runner.temp }}/grader
        run: |
          "$GRADER_HOME/venv/bin/grader" check "$GRADER_HOME/kit/.grader" . --format github

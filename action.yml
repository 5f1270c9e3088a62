name: Huffman grader
description: Grades a submission in a sandbox, annotates its lines and writes a summary.

inputs:
  assignment:
    description: >-
      A built-in's name, or the path of an assignment folder or kit that was checked out beside
      the submission. One inside the submission is refused, as the student could change it.
    required: true
  path:
    description: The submission.
    default: .
  sandbox:
    description: auto, native, docker or none. auto never falls to none.
    default: auto
  seed:
    description: Draw other cases than the assignment's own seed does.
    default: ""
  packages:
    description: What to install for the assignment's imports.allowed, separated by spaces.
    default: ""

outputs:
  status:
    description: graded, rejected or error.
    value: ${{ steps.check.outputs.status }}
  score:
    description: Empty unless the status is graded.
    value: ${{ steps.check.outputs.score }}
  max-score:
    description: The most that the assignment gives.
    value: ${{ steps.check.outputs.max-score }}

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: "3.12"
        update-environment: false

    # The grader is the commit that `uses:` names. With -I, no file of the student's can stand in
    # for a module. Inputs go through the environment, so that none is read as shell code.
    - name: Install the grader
      id: install
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PACKAGES: ${{ inputs.packages }}
      run: |
        home=$(mktemp -d "$RUNNER_TEMP/grader.XXXXXX")
        "$PYTHON" -I -m venv "$home"
        if [ -d "$home/Scripts" ]; then python="$home/Scripts/python"; else python="$home/bin/python"; fi
        read -r -a packages <<<"$PACKAGES"
        cd "$GITHUB_ACTION_PATH"
        "$python" -I -m pip install --quiet --constraint constraints.txt . ${packages[@]+"${packages[@]}"}
        echo "python=$python" >>"$GITHUB_OUTPUT"

    - name: Grade
      id: check
      shell: bash
      env:
        PYTHON: ${{ steps.install.outputs.python }}
        ASSIGNMENT: ${{ inputs.assignment }}
        SUBMISSION: ${{ inputs.path }}
        SANDBOX: ${{ inputs.sandbox }}
        SEED: ${{ inputs.seed }}
      run: |
        "$PYTHON" -I -m grader.distribution.export.action_guard "$ASSIGNMENT" "$SUBMISSION"
        "$PYTHON" -I -m grader check --format github --sandbox "$SANDBOX" ${SEED:+--seed "$SEED"} \
          -- "$ASSIGNMENT" "$SUBMISSION"

# The language is python because pip builds the binary from Cargo.lock (see pyproject.toml),
# while pre-commit's rust support ignores the lock file.
- &check
  id: huelint
  name: huelint
  description: Report the contrast failures and broken colors that a commit would hold. Changes nothing.
  entry: huelint check --staged --dependents --only-named
  language: python
  # pre-commit never names a deleted file, and a deletion can change colors too.
  always_run: true
  # Otherwise pre-commit hides warnings.
  verbose: true
  # One process reads the project once, and reports a shared finding once.
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"

- &fix
  <<: *check
  id: huelint-fix
  name: huelint --fix
  description: Apply the safe fixes, and report what is left.
  entry: huelint check --staged --dependents --only-named --fix

- &project
  <<: *check
  id: huelint-project
  name: huelint (settings and deletions)
  description: Check only what a commit's settings and deleted files affect. The hook `huelint` includes this.
  pass_filenames: false

# The same three with the `huelint` on PATH, so nothing is compiled.
- <<: *check
  id: huelint-system
  language: system

- <<: *fix
  id: huelint-fix-system
  language: system

- <<: *project
  id: huelint-project-system
  language: system

# The language is python because pip builds the binary from Cargo.lock (see pyproject.toml),
# while pre-commit's rust support ignores the lock file.
- id: huelint
  name: huelint
  description: Report contrast failures and broken colors. Changes nothing.
  entry: huelint check --dependents
  language: python
  files: (?i)\.(css|html?|vue|svelte|astro)$
  # One process reads the project once, and reports a shared finding once.
  require_serial: true

- id: huelint-fix
  name: huelint --fix
  description: Apply the suggested colors, and report what is left.
  entry: huelint check --dependents --fix
  language: python
  files: (?i)\.(css|html?|vue|svelte|astro)$
  require_serial: true

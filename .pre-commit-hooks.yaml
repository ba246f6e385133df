# The language is python because pip builds the binary from Cargo.lock (see pyproject.toml),
# while pre-commit's rust support ignores the lock file.
- &check
  id: huelint
  name: huelint
  description: Report contrast failures and broken colors. Changes nothing.
  entry: huelint check --dependents
  language: python
  files: &sources |
    (?ix)\.(
      css|pcss|postcss|scss|sass|less
      |html|htm|xhtml
      |vue|svelte|astro|js|jsx|mjs|cjs|ts|tsx|mts|cts
      |j2|jinja|jinja2|njk|nunjucks|twig|djhtml|liquid|gohtml|tmpl|gotmpl
      |hbs|handlebars|mustache|erb|rhtml|ejs|php|phtml
    )$
  # One process reads the project once, and reports a shared finding once.
  require_serial: true

- &fix
  id: huelint-fix
  name: huelint --fix
  description: Apply the safe fixes, and report what is left.
  entry: huelint check --dependents --fix
  language: python
  files: *sources
  require_serial: true

# pre-commit never names a deleted file, so this hook asks Git.
- &project
  id: huelint-project
  name: huelint (whole project)
  description: Check the whole project when a commit changes huelint.toml, or deletes or renames a stylesheet.
  entry: |
    sh -c 'git diff --cached --quiet -- "*huelint.toml" &&
      git diff --cached --quiet --no-renames --diff-filter=D -- "*.*css" "*.sass" "*.less" ||
      huelint check "$@"' huelint
  language: python
  always_run: true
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

// Scratch repositories with a hook runner, set up by the recipes of docs/hooks-and-ci.md, so the tests run what the page says.
import { pathWithBinary, Repository, repositoryFile, scratchFolder } from "../support.js";

/** The first code block under a heading of the page. */
export function recipe(heading, language = "\\w+") {
  const block = new RegExp(`^## ${heading}$.*?^\`\`\`${language}\n(.*?)^\`\`\``, "ms");
  return block.exec(repositoryFile("docs/hooks-and-ci.md"))[1];
}

/** A repository in which `huelint` and the hook runners are on the path. */
export function withoutHooks() {
  // lefthook installs no hooks where CI is set.
  return new Repository({ PATH: pathWithBinary(), PRE_COMMIT_HOME: scratchFolder(), CI: undefined });
}

/**
 * Runs a hook of our manifest on the built binary: as its `-system` twin, or with `byLanguage` by overriding its
 * language. The install tests have pre-commit compile it.
 */
export function withPreCommit({ hook = "huelint", args = "[]", byLanguage = false } = {}) {
  const source = new Repository();
  source.commit({ ".pre-commit-hooks.yaml": repositoryFile(".pre-commit-hooks.yaml") });
  const keys = byLanguage ? [`id: ${hook}`, "language: system"] : [`id: ${hook}-system`];
  const config = recipe("pre-commit")
    .replace("HUELINT_REPOSITORY", source.folder)
    .replace("HUELINT_COMMIT", source.mustRun("git", "rev-parse", "HEAD").stdout.trim())
    .replace(/id: huelint$/m, [...keys, `args: ${args}`].join("\n        "));

  const repository = withoutHooks();
  repository.commit({ ".pre-commit-config.yaml": config });
  repository.mustRun("pre-commit", "install");
  return repository;
}

export function withLefthook() {
  const repository = withoutHooks();
  repository.commit({ "lefthook.yml": recipe("lefthook") });
  repository.mustRun("lefthook", "install");
  return repository;
}

export function withLintStaged() {
  const repository = withoutHooks();
  // An entry that names the staged files works too, and lint-staged hides unstaged changes while it runs.
  repository.commit({ ".lintstagedrc.json": '{"*.{css,html}": "huelint check --staged --dependents"}' });
  // The command is on PATH here.
  const line = recipe("Husky and lint-staged", "sh").replace("npx ", "");
  const hooks = {
    ".git/hooks/pre-commit": `#!/bin/sh\nlint-staged || exit\n${line}`,
    ".git/hooks/pre-merge-commit": `#!/bin/sh\n${line}`,
  };
  repository.write(hooks, 0o755);
  return repository;
}

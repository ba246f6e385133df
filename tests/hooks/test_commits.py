"""What a developer sees at `git commit`, under each hook runner."""

import pytest

# #777 on white is 4.478:1, just short of AA.
FAILING = ".note { color: #777777; background: #ffffff }\n"
PASSING = FAILING.replace("#777777", "#333333")
USES_TOKEN = ".note { color: var(--text); background: #ffffff }\n"


def tokens(color):
    return f":root {{ --text: {color} }}\n"


@pytest.fixture(params=["pre-commit", "lefthook", "lint-staged"])
def hooked(request, repository, recipe, install_pre_commit):
    if request.param == "pre-commit":
        install_pre_commit()
    elif request.param == "lefthook":
        repository.commit({"lefthook.yml": recipe("lefthook")})
        repository.must("lefthook", "install")
    else:
        # An entry that names the staged files works too, and lint-staged hides unstaged changes while it runs.
        repository.commit({".lintstagedrc.json": '{"*.{css,html}": "huelint check --staged --dependents"}'})
        # The command is on PATH here.
        line = recipe("Husky and lint-staged", "sh").replace("npx ", "")
        for hook, script in [("pre-commit", f"lint-staged || exit\n{line}"), ("pre-merge-commit", line)]:
            repository.write({f".git/hooks/{hook}": f"#!/bin/sh\n{script}"})
            (repository.path / ".git/hooks" / hook).chmod(0o755)
    return repository


def assert_blocked(result, *texts):
    assert result.returncode != 0, result.stdout
    for text in texts:
        assert text in result.stdout


def assert_committed(result):
    assert result.returncode == 0, result.stdout


def test_a_failing_pair_blocks_the_commit_until_it_is_fixed(hooked):
    name = "styles/my notes.css"
    assert_blocked(hooked.commit({name: FAILING}), name, "4.47")
    assert hooked.read(name) == FAILING
    assert_committed(hooked.commit({name: PASSING}))


def test_a_token_change_is_blocked_by_the_failure_that_it_causes_elsewhere(hooked):
    assert_committed(hooked.commit({"tokens.css": tokens("#333333"), "parts/note.css": USES_TOKEN}))
    assert_blocked(hooked.commit({"tokens.css": tokens("#777777")}), "parts/note.css", "4.47")
    assert_committed(hooked.commit({"tokens.css": tokens("#444444")}))


def test_a_stylesheet_change_is_blocked_by_the_page_that_links_it(hooked):
    page = '<!doctype html><link rel="stylesheet" href="site.css"><div class="box"><p class="note">Text</p></div>\n'
    sheet = ".box { background: %s }\n.note { color: #333333 }\n"
    assert_committed(hooked.commit({"index.html": page, "site.css": sheet % "#ffffff"}))
    assert_blocked(hooked.commit({"site.css": sheet % "#444444"}), "#444444")


def test_excludes_hold_for_named_files(hooked):
    assert_committed(hooked.commit({"huelint.toml": 'exclude = ["vendor"]\n', "own.css": PASSING}))
    assert_committed(hooked.commit({"vendor/kit.css": FAILING}))
    assert_blocked(hooked.commit({"own.css": FAILING}), "own.css")


def test_an_old_failure_in_an_unrelated_file_blocks_nothing(hooked):
    assert_committed(hooked.commit({"old.css": FAILING}, "--no-verify"))
    assert_committed(hooked.commit({"new.css": PASSING.replace("note", "new"), "notes.txt": FAILING}))


def test_a_change_of_settings_alone_checks_the_project(hooked):
    assert_committed(hooked.commit({"a.css": FAILING.replace("#777777", "#666666")}))
    assert_blocked(hooked.commit({"huelint.toml": 'level = "aaa"\n'}), "a.css", "5.74")
    assert_committed(hooked.commit({"huelint.toml": 'level = "aa"\n'}))


def test_deleting_a_stylesheet_alone_checks_the_project(hooked):
    files = {
        "a.css": '@import "base.css";\n@import "theme/dark.css";\n' + USES_TOKEN,
        "base.css": tokens("#777777"),
        "theme/dark.css": tokens("#333333"),
        "unused.css": "a { top: 0 }\n",
    }
    assert_committed(hooked.commit(files))
    hooked.must("git", "rm", "unused.css")
    assert_committed(hooked.run("git", "commit", "--message", "Delete"))
    hooked.must("git", "rm", "theme/dark.css")
    assert_blocked(hooked.run("git", "commit", "--message", "Delete"), "a.css", "4.47")


def test_every_kind_of_source_is_checked(hooked):
    markup = '<p style="color: #777777; background: #ffffff">Text</p>'
    script = 'export const A = () => <p style={{ color: "#777777", background: "#ffffff" }}>Text</p>;'
    files = {
        "a.pcss": FAILING,
        "b.scss": FAILING,
        "c.sass": ".note\n  color: #777777\n  background: #ffffff\n",
        "d.xhtml": markup,
        "e.html.j2": markup,
        "f.php": markup,
        "g.tsx": script,
    }
    for name, text in files.items():
        assert_blocked(hooked.commit({name: text}), name, "4.47")
        hooked.must("git", "rm", "--force", name)


def test_files_without_styles_block_nothing(hooked):
    files = {"sum.ts": "export const sum = (a: number) => a + 1;\n", "nginx.conf.j2": "server { {{ name }} }\n"}
    assert_committed(hooked.commit(files))


def test_what_is_staged_is_judged(hooked):
    hooked.write({"a.css": FAILING})
    hooked.must("git", "add", "a.css")
    hooked.write({"a.css": PASSING})
    assert_blocked(hooked.run("git", "commit", "--message", "Change"), "4.47")


def test_an_untracked_file_neither_blocks_nor_saves_a_commit(hooked):
    assert_committed(hooked.commit({"tokens.css": tokens("#333333")}))
    hooked.write({"draft.css": USES_TOKEN})
    assert_committed(hooked.commit({"tokens.css": tokens("#777777")}))
    hooked.write({"forgotten.css": tokens("#333333")})
    sheet = '@import "tokens.css";\n@import "forgotten.css";\n' + USES_TOKEN
    assert_blocked(hooked.commit({"a.css": sheet}), "4.47")


def test_a_token_is_followed_into_packages_with_their_own_settings(hooked):
    files = {
        "packages/tokens/tokens.css": tokens("#333333"),
        "apps/web/huelint.toml": "",
        "apps/web/a.css": '@import "../../packages/tokens/tokens.css";\n' + USES_TOKEN,
    }
    assert_committed(hooked.commit(files))
    assert_blocked(hooked.commit({"packages/tokens/tokens.css": tokens("#777777")}), "apps/web/a.css", "4.47")


def test_deleting_the_last_stylesheet_and_odd_names_block_nothing(hooked):
    assert_committed(hooked.commit({"-x.css": PASSING}))
    hooked.must("git", "rm", "--", "-x.css")
    assert_committed(hooked.run("git", "commit", "--message", "Delete"))


def test_a_baseline_survives_a_rename_and_its_deletion_is_noticed(hooked):
    hooked.write({"huelint.toml": "", "old.css": FAILING})
    hooked.must("huelint", "check", "--update-baseline")
    hooked.must("git", "add", ".")
    hooked.must("git", "commit", "--message", "Adopt")
    hooked.must("git", "mv", "old.css", "new.css")
    assert_committed(hooked.run("git", "commit", "--message", "Rename"))
    hooked.must("git", "rm", "huelint-baseline.json")
    assert_blocked(hooked.run("git", "commit", "--message", "Delete"), "new.css", "4.47")


def branches_that_fail_together(repository, on_both):
    """Leaves the first branch checked out. Each branch also gets its own text in the files of `on_both`."""
    assert_committed(repository.commit({"tokens.css": tokens("#333333")}))
    repository.must("git", "switch", "--create", "other")
    assert_committed(repository.commit({"a.css": USES_TOKEN} | dict.fromkeys(on_both, "theirs\n")))
    repository.must("git", "switch", "-")
    assert_committed(repository.commit({"tokens.css": tokens("#777777")} | dict.fromkeys(on_both, "ours\n")))


def test_a_merge_of_two_passing_branches_is_checked(hooked):
    branches_that_fail_together(hooked, [])
    assert_blocked(hooked.run("git", "merge", "--no-edit", "other"), "a.css", "4.47")


def test_a_merge_with_a_conflict_elsewhere_is_checked(hooked):
    branches_that_fail_together(hooked, ["notes.txt"])
    assert_blocked(hooked.run("git", "merge", "--no-edit", "other"), "CONFLICT")
    assert_blocked(hooked.commit({"notes.txt": "both\n"}), "a.css", "4.47")


def test_a_warning_is_shown_though_the_commit_passes(hooked):
    result = hooked.commit({"a.css": ".note { color: #777777 }\n"})
    assert_committed(result)
    assert "warning[contrast]" in result.stdout


def test_pre_commit_honors_its_own_filter(repository, install_pre_commit):
    install_pre_commit()
    config = "exclude: ^legacy/\n" + repository.read(".pre-commit-config.yaml")
    assert_committed(repository.commit({".pre-commit-config.yaml": config}))
    assert_committed(repository.commit({"legacy/a.css": FAILING}))


def test_the_project_hook_checks_settings_and_no_other_change(repository, install_pre_commit):
    install_pre_commit("huelint-project")
    assert_committed(repository.commit({"a.css": FAILING}))
    assert_blocked(repository.commit({"huelint.toml": ""}), "a.css", "4.47")


def test_the_fix_hook_leaves_an_untracked_draft_alone(repository, install_pre_commit):
    install_pre_commit("huelint-fix")
    draft = ".draft { color: #777777; background: var(--fill) }\n"
    repository.write({"draft.css": draft})
    assert_committed(repository.commit({"tokens.css": ":root { --fill: #ffffff }\n"}))
    assert repository.read("draft.css") == draft


@pytest.mark.parametrize("name", ["a.html", "a.htm", "A.vue", "A.svelte", "A.astro"])
def test_pre_commit_takes_pages_and_components(repository, install_pre_commit, name):
    install_pre_commit()
    assert_blocked(repository.commit({name: f'<p class="note">Text</p>\n<style>{FAILING}</style>\n'}), name, "4.47")


def test_pre_commit_takes_a_language_in_place_of_a_system_hook(repository, install_pre_commit):
    install_pre_commit(by_language=True)
    assert_blocked(repository.commit({"a.css": FAILING}), "4.47")


def test_pre_commit_passes_on_args(repository, install_pre_commit):
    install_pre_commit(args="[--level, aaa]")
    assert_blocked(repository.commit({"a.css": FAILING.replace("#777777", "#666666")}), "5.74")


def test_the_fix_hook_fixes_the_file_and_stops_for_review(repository, install_pre_commit):
    install_pre_commit("huelint-fix")
    assert_blocked(repository.commit({"a.css": FAILING}), "files were modified")
    # The lightest gray that reaches 4.5:1 on white.
    fixed = FAILING.replace("#777777", "#767676")
    assert repository.read("a.css") == fixed
    assert_committed(repository.commit({"a.css": fixed}))

"""What a developer sees at `git commit`, under each hook runner."""

import re
from pathlib import Path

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
        repository.commit({".lintstagedrc.json": recipe("lint-staged")})
        # Both commands are on PATH here.
        script = recipe("lint-staged", "sh").replace("npx ", "")
        repository.write({".git/hooks/pre-commit": f"#!/bin/sh\n{script}"})
        (repository.path / ".git/hooks/pre-commit").chmod(0o755)
    return repository


def assert_blocked(result, *texts):
    assert result.returncode != 0, result.stdout
    for text in texts:
        assert text in result.stdout


def assert_committed(result):
    assert result.returncode == 0, result.stdout


def test_a_failing_pair_blocks_the_commit_until_it_is_mended(hooked):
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


def test_the_hooks_and_recipes_match_the_same_files(recipe):
    manifest = (Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text()
    extensions = re.findall(r"\w+", re.search(r"\(\?ix\)(.*?)\$", manifest, re.DOTALL)[1])
    for runner in ["lefthook", "lint-staged"]:
        assert re.search(r"\*\.\{(.*?)\}", recipe(runner))[1].split(",") == extensions


def test_pre_commit_judges_what_is_staged(repository, install_pre_commit):
    install_pre_commit()
    repository.write({"a.css": FAILING})
    repository.must("git", "add", "a.css")
    repository.write({"a.css": PASSING})
    assert_blocked(repository.run("git", "commit", "--message", "Change"), "4.47")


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


def test_the_fix_hook_mends_the_file_and_stops_for_review(repository, install_pre_commit):
    install_pre_commit("huelint-fix")
    assert_blocked(repository.commit({"a.css": FAILING}), "files were modified")
    # The lightest gray that reaches 4.5:1 on white.
    mended = FAILING.replace("#777777", "#767676")
    assert repository.read("a.css") == mended
    assert_committed(repository.commit({"a.css": mended}))

//! Past a limit, the answer is a refusal that names it.

use crate::site::Site;

fn expect_refusal(site: &Site, commands: &[&str], limit: &str) {
    for command in commands {
        let run = site.run(command);
        assert!(
            run.status > 0 && format!("{}{}", run.out, run.err).contains(limit),
            "{command}, {limit}: {:.300}{:.300}",
            run.out,
            run.err
        );
    }
}

#[test]
fn nesting_and_expansion_are_refused_by_every_command() {
    let doubling: String = (0..40).map(|at| format!("--v{at}: var(--v{0}) var(--v{0});", at + 1)).collect();
    let chain: String = (0..2000).map(|at| format!("--v{at}: var(--v{});", at + 1)).collect();
    for (css, limit) in [
        ("a{}".repeat(400_001), "rule count"),
        ("@media all {".repeat(100_000), "block nesting"),
        (format!("a {{ color: {} }}", "mix(".repeat(100_000)), "function and bracket nesting"),
        (
            format!("{}a{} {{ color: red }}", ":is(".repeat(100_000), ")".repeat(100_000)),
            "function and bracket nesting",
        ),
        (format!("{} {{ color: red }}", "a ".repeat(100_000)), "selector length"),
        (format!("a {{ {} color: red }}", "& & {".repeat(40)), "& expansion"),
        (format!(":root {{ {doubling} --v40: red }} a {{ color: mix(var(--v0), red) }}"), "var() expansion"),
        (format!(":root {{ {chain} --v2000: red }} a {{ color: mix(var(--v0), red) }}"), "var() depth"),
    ] {
        expect_refusal(
            &Site::of(&format!("/* huelint-disable-file */ {css}")),
            &["check a.css", "build a.css", "build --minify a.css"],
            limit,
        );
    }
    assert!(Site::on_disk(&[]).pipe("color -", &"mix(".repeat(100_000)).err.contains("nesting limit"));
}

#[test]
fn large_files_deep_pages_and_long_import_chains_are_refused() {
    let site = Site::on_disk(&[("a.html", &"<div>".repeat(100_000))]);
    expect_refusal(&site, &["check a.html"], "element nesting");
    (0..100).for_each(|at| site.write(&format!("{at}.css"), format!("@import '{}.css';", at + 1)));
    expect_refusal(&site, &["check 0.css", "build --bundle 0.css"], "import depth");
    std::fs::File::create(site.path("big.css")).unwrap().set_len(65 << 20).unwrap();
    expect_refusal(&site, &["check big.css", "build big.css"], "file size");
}

#[test]
fn too_many_situations_are_refused() {
    let themes: String = (0..20).map(|at| format!("[data-theme-{at}] {{ --v{at}: 1 }}")).collect();
    let sum: String = (0..20).map(|at| format!(" + var(--v{at}, 0)")).collect();
    expect_refusal(
        &Site::of(&format!("{themes} a {{ color: rgb(calc(0{sum}) 0 0) }}")),
        &["check a.css"],
        "situations per rule",
    );
}

#[test]
fn too_many_breakpoints_are_refused() {
    let css: String =
        (20..400).map(|width| format!("@media (max-width: {width}px) {{ a {{ color: #{width:03} }} }}")).collect();
    expect_refusal(&Site::of(&format!("a {{ color: #000 }} {css}")), &["check a.css"], "breakpoints per rule");
}

#[test]
fn a_minified_line_gives_short_excerpts() {
    let css = format!("{0}.a{{color:#999;background:#fff}}{0}", ".é{top:0}".repeat(1000));
    let run = Site::of(&css).run("check");
    assert!(run.out.contains("a.css:1:9010") && run.out.lines().all(|line| line.len() < 300), "{:.600}", run.out);
}

/// Runs with 1 GiB of memory for each process, beside a file that must still be reported.
#[cfg(target_os = "linux")]
fn expect_limit_error_under_a_memory_cap(name: &str, text: &str) {
    let site = Site::on_disk(&[(name, text), ("other.css", ".note { color: #999; background: #fff }")]);
    let mut capped = std::process::Command::new("sh");
    capped.args(["-c", "ulimit -d 1048576 && exec \"$0\" check --format short", env!("CARGO_BIN_EXE_huelint")]);
    let output = capped.current_dir(site.path("")).env("RAYON_NUM_THREADS", "2").output().unwrap();
    let out = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.code() == Some(1) && out.contains("error[limit]") && out.contains("#999999 on #ffffff"),
        "{text:.200}\n{out}{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn endless_and_exploding_sass_is_stopped() {
    for text in [
        "$l: (); $i: 0; @while $i < 10 { $l: append($l, $i) }".to_owned(),
        "@mixin m { .a, .b { color: red; @include m } } @include m;".to_owned(),
        "@for $i from 1 through 1000000000 { a { b: c } }".to_owned(),
        "$s: 'ab'; @while true { $s: $s + $s }".to_owned(),
        ".a, .b, .c {".repeat(24) + "color: red" + &"}".repeat(24),
        format!("a {{ b: {}1 }}", "1+".repeat(1_000_000)),
    ] {
        expect_limit_error_under_a_memory_cap("a.scss", &text);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn exploding_script_values_are_stopped() {
    for (first, doubled) in [("'a '", "X + X"), ("'a '", "`${X}${X}`"), ("['a']", "[...X, ...X]"), ("['a']", "[X, X]")]
    {
        let steps: String =
            (0..40).map(|at| format!("const c{} = {};\n", at + 1, doubled.replace('X', &format!("c{at}")))).collect();
        let script = format!(
            "import clsx from 'clsx';\nconst c0 = {first};\n{steps}export const A = () => <p className={{clsx(c40)}}>Hi</p>;"
        );
        expect_limit_error_under_a_memory_cap("A.jsx", &script);
    }
}

#[test]
fn long_flat_scripts_are_checked() {
    let numbered = |line: &str| (0..3000).map(|at| line.replace('N', &at.to_string())).collect::<String>();
    for code in [
        numbered("export const aN = 'b'\n"),
        format!("interface Props {{\n{}}}", numbered("  aN?: string\n")),
        format!("const texts = [{}];", numbered("'(N <br>',")),
        format!("const text = {}'';", numbered("'line N' +\n")),
        format!("const isKnown = (a) => {}false;", numbered("a === N ||\n")),
        format!("function name(a) {{ {}{{ return '' }} }}", numbered("if (a === N) { return 'N' } else ")),
        format!("const name = (a) => {}'';", numbered("a === N ? 'N' :\n")),
        format!("const query = start{};", numbered("\n  .add(N)")),
    ] {
        let component = "export const A = () => <p style={{ color: '#999', background: '#fff' }}>Hi</p>;";
        let site = Site::on_disk(&[("A.tsx", &format!("{code}\n{component}"))]);
        assert_eq!(site.findings("A.tsx"), ["error #999999 #ffffff"], "{code:.80}");
    }
}

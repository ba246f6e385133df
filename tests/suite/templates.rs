//! Server templates. No rule of the stylesheet sets both colors of a pair, so only the markup can prove one.

use crate::site::Site;

const CSS: &str = "body { color: #111; background: #fff } .night { background: #222 } .day { background: #fff }
    .muted { color: #666 } .chalk { color: #eee }";
const HEAD: &str = "<!doctype html><link rel=stylesheet href=site.css><body>";

/// `muted` on `night`.
const DIM: &[&str] = &["error #666666 #222222"];

type Files<'a> = &'a [(&'a str, &'a str)];

/// A site with the stylesheet, in which `HEAD` starts a page that links it and `SHEET` holds it inline.
fn site(files: Files) -> Site {
    let site = Site::new(&[("huelint.toml", ""), ("site.css", CSS)]);
    for (name, text) in files {
        site.write(
            name,
            text.replace("HEAD", HEAD).replace("SHEET", &format!("<!doctype html><style>{CSS}</style><body>")),
        );
    }
    site
}

fn errors(site: &Site, path: &str) -> Vec<String> {
    site.findings(path).into_iter().filter(|line| line.starts_with("error")).collect()
}

fn expect_errors(expected: &[&str], rows: &[Files]) {
    let differing = |files: &Files| {
        let found = errors(&site(files), ".");
        (found != expected).then(|| format!("{files:#?}\n  expected {expected:?}\n  found    {found:?}\n"))
    };
    let faults: String = rows.iter().filter_map(differing).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

/// Each row is the name of a page and the content of its body.
fn expect_in_pages(expected: &[&str], rows: &[(&str, &str)]) {
    for (name, body) in rows {
        expect_errors(expected, &[&[(name, &format!("HEAD{body}"))]]);
    }
}

/// As [`expect_in_pages`], for the verdicts that the pairs of each page get: `passed`, `failed` or `undecided`.
fn expect_verdicts(expected: &[&str], rows: &[(&str, &str)]) {
    for (name, body) in rows {
        // The stylesheet is not named, so only the page's own pairs are counted.
        let report = site(&[(name, &format!("HEAD{body}"))]).report(name);
        let is_counted = |verdict: &&str| report["summary"][*verdict].as_u64().unwrap() > 0;
        let found: Vec<_> = ["passed", "failed", "undecided"].into_iter().filter(is_counted).collect();
        assert_eq!(found, expected, "{name}: {body}");
    }
}

#[test]
fn every_branch_is_taken() {
    expect_in_pages(
        DIM,
        &[
            ("a.html", "<p class='muted {% if a %}day{% elif b %}night{% endif %}'>{{ text }}"),
            ("a.html", "<p class='muted {{ a|yesno:\"day,night\" }}'>{% translate 'Text' %}"),
            ("a.html", "{% for a in b %}{% empty %}<p class='muted night'>Text{% endfor %}"),
            ("a.html", "{% for a in b %}<p class='muted {% cycle \"day\" \"night\" %}'>Text</p>{% endfor %}"),
            ("a.j2", "<p class='muted {{ \"day\" if a else \"night\" }}'>{{ text }}"),
            ("a.j2", "{% for a in b %}<p class='muted {% if not loop.first %}night{% endif %}'>Text</p>{% endfor %}"),
            ("a.twig", "<p class='muted {{ a ? \"day\" : \"night\" }}'>{{ text }}"),
            ("a.liquid", "<p class='muted {% case a %}{% when 1 %}day{% when 2, 3 %}night{% endcase %}'>{{ text }}"),
            ("a.gohtml", "<p class='muted {{ cond .A \"day\" \"night\" }}'>{{ .Text }}"),
            ("a.gohtml", "{{ with .A }}{{ else with .B }}<p class='muted night'>{{ . }}{{ end }}"),
            ("a.hbs", "<p class='muted {{#if a}}day{{else if b}}night{{/if}}'>{{text}}"),
            (
                "a.erb",
                "<% items.each do |item| %><p class='muted <%= \"night\" unless item.a? %>'><%= item %></p><% end %>",
            ),
            (
                "a.ejs",
                "<% items.forEach(item => { %><p class='muted <%= item.a ? 'day' : 'night' %>'><%= item %></p><% }) %>",
            ),
            ("a.php", "<?php if ($a) { ?>Text<?php } else { ?><p class='muted night'><?= $b ?><?php } ?>"),
            ("a.php", "<?php foreach ($a as $b): if ($b): ?><p class='muted night'><?php echo $b; endif; endforeach;"),
            (
                "a.php",
                "<?php switch ($a) { case 1: $b = 'day'; break; default: $b = 'night'; } echo \"<p class='muted $b'>Text\";",
            ),
            ("a.blade.php", "<p @class(['muted', 'night' => $a])>{{ $text }}"),
            ("a.blade.php", "@forelse ($a as $b) Text @empty <p class='muted night'>Text @endforelse"),
        ],
    );
}

#[test]
fn branches_are_never_mixed() {
    expect_verdicts(
        &["passed"],
        &[
            ("a.j2", "<p class='{% if a %}night{% endif %} {% if not a %}muted{% else %}chalk{% endif %}'>Text"),
            ("a.j2", "<p class='{% if a and b %}night chalk{% endif %} {% if not a or not b %}muted{% endif %}'>Text"),
            ("a.j2", "<p class='{% if a == 1 %}night chalk{% endif %} {% if a == 2 %}muted{% endif %}'>Text"),
            ("a.j2", "{% set a = false %}<p class='muted {% if a %}night{% endif %}'>Text"),
            ("a.liquid", "<p class='{% if a %}night chalk{% endif %} {% unless a %}muted{% endunless %}'>Text"),
            ("a.gohtml", "<p class='{{ if eq .A 1 }}night chalk{{ end }} {{ if ne .A 1 }}muted{{ end }}'>Text"),
            ("a.hbs", "<p class='{{#a}}night chalk{{/a}} {{^a}}muted{{/a}}'>Text"),
            ("a.erb", "<p class='<%= 'night chalk' if a.present? %> <%= 'muted' if a.blank? %>'>Text"),
            ("a.ejs", "<p class='<% if (a) { %>night chalk<% } %> <%= !a ? 'muted' : '' %>'>Text"),
            ("a.php", "<?php if ($a) { ?><div class=night><?php exit; } ?><p class=muted>Text"),
            ("a.blade.php", "<p class='@auth night chalk @endauth @guest muted @endguest'>Text"),
        ],
    );
}

#[test]
fn a_pair_that_depends_on_something_unknown_is_no_error_and_no_pass() {
    expect_verdicts(&["undecided"], &[("a.j2", "<p class=night style='color: {{ ink }}'>Text")]);
    let wrapped = [
        ("a.j2", "<div class=night>{% call card() %}<p class=muted>Text</p>{% endcall %}</div>"),
        ("a.erb", "<div class=night><%= card_for path do %><p class=muted>Text</p><% end %></div>"),
        ("a.blade.php", "<div class=night><x-absent><p class=muted>Text</p></x-absent></div>"),
    ];
    expect_verdicts(&["failed"], &wrapped);
    expect_in_pages(&[], &wrapped);
}

#[test]
fn comments_and_unknown_markup_are_not_judged_as_text() {
    // The first paragraph shows that the page was judged.
    expect_verdicts(
        &["passed"],
        &[
            ("a.j2", "<p>Text<p class='muted night'>{{ body|safe }}"),
            ("a.j2", "<p>Text<p class='muted night'>{% include 'absent.html' %}{# Text #}{% set a = 1 %}"),
            ("a.html", "<p>Text{% comment %}<p class='muted night'>Text{% endcomment %}"),
            ("a.hbs", "<p>Text<p class='muted night'>{{{body}}}{{!-- Text --}}"),
            ("a.blade.php", "<p>Text<p class='muted night'>{!! $icon !!}@csrf"),
        ],
    );
}

#[test]
fn a_helper_of_another_dialect_is_unknown() {
    expect_verdicts(
        &["undecided"],
        &[
            ("a.j2", "<p class=\"{{ theme('l') }}\">Text"),
            ("a.html", "<p class=\"{{ theme('l') }}\">Text"),
            ("a.php", "<p class=\"<?= theme('l') ?>\">Text"),
            ("a.j2", "<p class=\"{{ mix('l') }}\">Text"),
            ("a.liquid", "<p class=\"{{ 'l' | relURL }}\">Text"),
            ("a.ejs", "<p class=\"<%= esc_attr('day') %>\">Text"),
        ],
    );
}

#[test]
fn a_helper_is_known_in_its_own_dialect() {
    expect_in_pages(
        DIM,
        &[
            ("a.twig", "<p class=\"{{ html_classes('muted', { night: a }) }}\">Text"),
            ("a.liquid", "<p class=\"{{ 'muted' | append: ' night' }}\">Text"),
            ("a.gohtml", "<p class='{{ delimit (slice \"muted\" \"night\") \" \" }}'>Text"),
            ("a.hbs", "<p class='muted {{ternary a \"day\" \"night\"}}'>Text"),
            ("a.erb", "<%= link_to 'Text', path, class: class_names('muted', night: a) %>"),
            ("a.ejs", "<p class=\"<%= ['muted', 'night'].join(' ') %>\">Text"),
            ("a.php", "<p class=\"<?= esc_attr(implode(' ', ['muted', 'night'])) ?>\">Text"),
        ],
    );
}

#[test]
fn a_file_whose_dialect_is_a_guess_knows_the_helpers_of_those_that_look_the_same() {
    let rows = [
        // Nunjucks, which its front matter makes look like Jekyll.
        "---\ntitle: A\n---\nHEAD{% if a %}{% endif %}<p class=\"{{ b | d('muted') }} night\">Text",
        // Liquid, with no tag that tells it from Jinja.
        "HEAD{% if a %}{% endif %}<p class=\"{{ 'muted' | append:' night' }}\">Text",
    ];
    for page in rows {
        expect_errors(DIM, &[&[("a.html", page)]]);
    }
}

#[test]
fn a_string_is_not_the_variable_of_the_same_name() {
    expect_in_pages(DIM, &[("a.j2", "{% if has(a) and not has('a') %}<p class='night muted'>Text{% endif %}")]);
}

#[test]
fn files_are_joined() {
    expect_errors(
        DIM,
        &[
            &[
                ("base.html", "HEAD{% block a %}<p class=muted>Text</p>{% endblock %}"),
                (
                    "a.html",
                    "{% extends 'base.html' %}{% block a %}<div class=night>{{ block.super }}</div>{% endblock %}",
                ),
            ],
            &[
                ("a.html", "HEAD<div class=night>{% include 'note.html' with tone='muted' %}</div>"),
                ("note.html", "<p class='{{ tone }}'>Text</p>"),
            ],
            &[
                ("a.j2", "HEAD<div class=night>{% include 'note.html' %}</div>"),
                ("note.html", "<p class=muted>Text</p>"),
            ],
            &[
                ("a.j2", "HEAD{% import 'ui.j2' as ui %}{% call ui.box() %}<p class=muted>Text</p>{% endcall %}"),
                ("ui.j2", "{% macro box(tone='night') %}<div class='{{ tone }}'>{{ caller() }}</div>{% endmacro %}"),
            ],
            &[
                ("_layouts/default.html", "SHEET<div class=night>{{ content }}</div>"),
                ("_includes/note.html", "<p class='{{ include.tone }}'>Text</p>"),
                ("a.html", "---\nlayout: default\n---\n{% include note.html tone='muted' %}"),
            ],
            &[
                ("layouts/_default/baseof.html", "SHEET<div class=night>{{ block \"main\" . }}{{ end }}</div>"),
                (
                    "layouts/_default/single.html",
                    "{{ define \"main\" }}{{ partial \"note.html\" (dict \"tone\" \"muted\") }}{{ end }}",
                ),
                ("layouts/partials/note.html", "<p class='{{ .tone }}'>Text</p>"),
            ],
            &[
                ("a.hbs", "HEAD{{#> box}}{{> note tone='muted'}}{{/box}}"),
                ("partials/box.hbs", "<div class=night>{{> @partial-block}}</div>"),
                ("partials/note.hbs", "<p class='{{tone}}'>Text</p>"),
            ],
            &[
                (
                    "app/views/layouts/application.html.erb",
                    "SHEET<div class=night><%= yield :side %></div><%= yield %>",
                ),
                (
                    "app/views/shop/show.html.erb",
                    "<% content_for :side do %><%= render 'note', tone: 'muted' %><% end %>",
                ),
                ("app/views/shop/_note.html.erb", "<p class='<%= tone %>'>Text</p>"),
            ],
            &[
                ("a.ejs", "HEAD<div class=night><%- include('parts/note', { tone: 'muted' }) %></div>"),
                ("parts/note.ejs", "<p class='<%= tone %>'>Text</p>"),
            ],
            &[
                ("index.php", "<?php get_header(); $tone = 'muted'; require __DIR__ . '/parts/note.php';"),
                ("header.php", "HEAD<div class=night>"),
                ("parts/note.php", "<p class='<?= $tone ?>'><?php the_title(); ?></p>"),
            ],
            &[
                ("views/layouts/app.blade.php", "SHEET<div class=night>@yield('main')</div>"),
                (
                    "views/a.blade.php",
                    "@extends('layouts.app') @section('main') <x-note class='muted'>Text</x-note> @endsection",
                ),
                ("views/components/note.blade.php", "<p {{ $attributes->merge(['id' => 'note']) }}>{{ $slot }}</p>"),
            ],
        ],
    );
}

#[test]
fn a_partial_that_is_named_alone_is_judged_where_it_is_used() {
    let site = site(&[
        ("a.j2", "HEAD<div class=night>{% include 'note.j2' %}</div>"),
        ("note.j2", "<p class=muted>{{ a }}</p>"),
    ]);
    assert_eq!(errors(&site, "note.j2"), DIM);
}

#[test]
fn a_fragment_that_nothing_includes_gives_warnings() {
    for text in [
        "<p class='night muted'>{{ a }}</p>",
        "{% extends 'absent.html' %}{% block a %}<p class='night muted'>Text{% endblock %}",
    ] {
        let site = site(&[("a.j2", text)]);
        assert!(site.findings(".").contains(&"warning #666666 #222222".to_owned()), "{text}");
        assert!(errors(&site, ".").is_empty(), "{text}");
    }
}

#[test]
fn a_link_whose_address_is_a_tag_finds_its_file() {
    let links = [
        ("a.html", "{% load static %}<link rel=stylesheet href=\"{% static \"site.css\" %}\">"),
        ("a.j2", "<link rel=stylesheet href=\"{{ url_for('static', filename='site.css') }}?v={{ version }}\">"),
        ("a.twig", "<link rel=stylesheet href=\"{{ base }}/site.css\">"),
        ("a.twig", "<link rel=stylesheet href=\"{{ 'site.css'|theme }}\">"),
        ("a.html", "<link rel=stylesheet href=\"{{ 'site.css' | relative_url }}\">"),
        ("a.php", "<link rel=stylesheet href=\"<?= get_theme_file_uri('site.css') ?>\">"),
        ("a.liquid", "{{ 'site.css' | asset_url | stylesheet_tag }}"),
        (
            "a.gohtml",
            "{{ $a := resources.Get \"site.css\" | minify }}<link rel=stylesheet href=\"{{ $a.RelPermalink }}\">",
        ),
        ("a.erb", "<%= csrf_meta_tags %><%= stylesheet_link_tag 'site', media: 'all' %>"),
        ("a.blade.php", "@vite(['site.css', 'site.js'])"),
    ];
    for (name, link) in links {
        let page = format!("<!doctype html><head>{link}</head><body><p class='night muted'>Text");
        expect_errors(DIM, &[&[(&format!("pages/{name}"), &page)]]);
    }
}

#[test]
fn a_finished_page_may_show_template_syntax() {
    expect_in_pages(DIM, &[("a.html", "<pre>{% if a %}</pre><p class='night muted'><code>{% comment %}</code>")]);
}

#[test]
fn a_guarded_recursion_ends_and_a_cycle_meets_a_limit() {
    let menu = "<p class='night muted'>Text</p>{% for item in item.children %}{% include 'menu.j2' %}{% endfor %}";
    let guarded = site(&[("a.j2", "HEAD{% include 'menu.j2' %}"), ("menu.j2", menu)]);
    assert_eq!(errors(&guarded, "."), DIM);
    let run = site(&[("a.j2", "HEAD{% include 'b.j2' %}"), ("b.j2", "{% include 'b.j2' %}")]).run("check .");
    assert!(format!("{}{}", run.out, run.err).contains("limit of 32"), "{}", run.out);
}

#[test]
fn what_is_left_open_is_reported_with_its_place() {
    let deep = format!("<p>\n{}", "{% if a %}".repeat(10_000));
    let rows = [
        ("a.j2", "<p>\n{% if a %}Text", "never closed"),
        ("a.erb", "<p>\n<%= a", "has no `%>`"),
        ("a.blade.php", "<p>\n@if ($a", "has no `)`"),
        ("a.j2", deep.as_str(), "block nesting limit"),
    ];
    for (name, text, message) in rows {
        let out = site(&[(name, text)]).run("check --format short .").out;
        assert!(out.contains(&format!("{name}:2:")) && out.contains(message), "{out}");
    }
}

#[test]
fn a_php_method_that_calls_the_function_of_its_own_name_is_no_recursion() {
    let site =
        Site::new(&[("a.php", "<?php class Export { public function view() { return view('sheet', ['a' => 1]); } }")]);
    let run = site.run("check a.php");
    assert_eq!(run.status, 0, "{}", run.out);
}

//! Components in each language, from their source to findings.

use std::collections::BTreeSet;

use crate::site::Site;

type Files<'a> = &'a [(&'a str, &'a str)];

/// `dim` fails on `deep` (2.5:1) and passes on white; `chalk` passes on `deep` and fails on white.
const CSS: &str = ".deep { background: #111; color: #fff } .plain { background: #fff; color: #000 } \
                   .dim { color: #555 } .chalk { color: #eee }";
const DIM: &[&str] = &["error #555555 #111111"];
const CHALK: &[&str] = &["error #eeeeee #ffffff"];
/// Some text was judged, and all of it passes.
const PASS: &[&str] = &["pass"];
/// `dim` on `deep`, if an unknown wrapper between them paints nothing.
const DIM_IF_UNPAINTED: &[&str] = &["warning #555555 #111111"];
const NO_TEXT: &[&str] = &[];

/// The verdicts on a project's markup, sorted and each once. A pass is listed only if there is nothing else.
fn verdicts(site: &Site) -> Vec<String> {
    let mut verdicts = BTreeSet::new();
    for found in site.diagnostics("--all .") {
        // What the stylesheet alone suggests for classes that a row does not use is not the row's.
        if !found["witness"].is_null() && found["elements"].is_null() {
            continue;
        }
        let text = |field: &str| found[field].as_str().unwrap_or_default();
        verdicts.insert(match text("severity") {
            verdict @ ("pass" | "undecided") => verdict.to_owned(),
            severity if found["foreground"].is_null() => format!("{severity} {}", text("rule")),
            severity => format!("{severity} {} {}", text("foreground"), text("background")),
        });
    }
    if verdicts.len() > 1 {
        verdicts.remove("pass");
    }
    verdicts.into_iter().collect()
}

/// Checks each project, with `a.css` beside its files, and reports all the rows that differ.
fn expect(rows: &[(Files<'_>, &[&str])]) {
    let mut faults = String::new();
    for (files, expected) in rows {
        let site = Site::new(files);
        site.write("a.css", CSS);
        let found = verdicts(&site);
        if found != *expected {
            faults += &format!("{files:#?}\n  expected {expected:?}\n  found    {found:?}\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

/// Puts each text into one file, in the place of `@@` in `frame`.
fn expect_in(name: &str, frame: &str, rows: &[(&str, &[&str])]) {
    for &(text, expected) in rows {
        expect(&[(&[(name, frame.replace("@@", text).as_str())], expected)]);
    }
}

#[test]
fn class_expressions_are_evaluated() {
    expect_in(
        "A.tsx",
        "import './a.css'; import clsx from 'clsx'; import { cva } from 'class-variance-authority';
         import { tv } from 'tailwind-variants';
         const TONES = { loud: 'chalk', quiet: 'dim' };
         function pick(kind) { switch (kind) { case 1: return 'chalk'; default: return 'dim'; } }
         function build(quiet) { const all = []; if (quiet) all.push('dim'); return all.join(' '); }
         const text = cva('', { variants: { tone: TONES }, defaultVariants: { tone: 'quiet' } });
         const pair = cva('', { variants: { a: { true: '' } }, compoundVariants: [{ a: true, class: 'dim' }] });
         const card = tv({ slots: { title: 'chalk', note: 'dim' } });
         export const A = ({ on, tone }) => <div className='deep'><p className={@@}>Text</p></div>;",
        &[
            ("'dim'", DIM),
            ("`d${'im'}`", DIM),
            ("on ? 'chalk' : 'dim'", DIM),
            ("false && 'dim'", PASS),
            ("clsx(['x', { dim: on }])", DIM),
            ("TONES.loud", PASS),
            ("TONES[tone]", DIM),
            ("pick(1)", PASS),
            ("pick(2)", DIM),
            ("build(false)", PASS),
            ("build(on)", DIM),
            ("text()", DIM),
            ("text({ tone: 'loud' })", PASS),
            ("pair({ a: true })", DIM),
            ("pair()", PASS),
            ("card().title()", PASS),
            ("card().note()", DIM),
        ],
    );
}

#[test]
fn one_condition_takes_one_branch() {
    expect_in(
        "A.tsx",
        "import './a.css';
         const Label = (props) => <b className={props.lit ? 'chalk' : 'dim'}>Text</b>;
         export const A = ({ on, other, kind }) => @@;",
        &[
            ("<p className={on ? 'deep' : 'plain'}><Label lit={on} /></p>", PASS),
            ("<p className={!on ? 'plain' : 'deep'}><Label lit={on} /></p>", PASS),
            ("<p className={kind === 'a' ? 'deep' : 'plain'}><Label lit={kind === 'a'} /></p>", PASS),
            ("<p className={on ? 'deep' : 'plain'}><Label lit={other} /></p>", &[DIM[0], CHALK[0]]),
        ],
    );
}

#[test]
fn react_components_compose() {
    expect_in(
        "A.tsx",
        "import './a.css'; import React from 'react'; import Link from 'next/link';
         import * as Dialog from '@radix-ui/react-dialog'; import { Slot } from '@radix-ui/react-slot';
         import { Star } from 'lucide-react'; import { Paper } from 'some-kit';
         const Card = React.forwardRef((props, ref) => <div className='deep' {...props} />);
         Card.Note = ({ children }) => <p className='dim'>{children}</p>;
         export const A = ({ rows }) => @@;",
        &[
            ("<Card><Card.Note>Text</Card.Note></Card>", DIM),
            ("<Card><Card.Note><Star /></Card.Note></Card>", PASS),
            ("<Card className='plain'><Card.Note>Text</Card.Note></Card>", PASS),
            ("<Card>{rows.map((row) => <Card.Note>{row.name}</Card.Note>)}</Card>", DIM),
            ("<Card><Link href='/'><Card.Note>Text</Card.Note></Link></Card>", DIM),
            ("<Card><Dialog.Root><Card.Note>Text</Card.Note></Dialog.Root></Card>", DIM),
            ("<Card><Dialog.Portal><Card.Note>Text</Card.Note></Dialog.Portal></Card>", PASS),
            ("<Card><Paper><Card.Note>Text</Card.Note></Paper></Card>", DIM_IF_UNPAINTED),
            ("<Card><Slot className='dim'><b>Text</b></Slot><Card.Note /></Card>", DIM),
        ],
    );
}

/// Each row is an import, the markup that is put into a `deep` box, and the verdicts.
fn expect_with_import(rows: &[(&str, &str, &[&str])]) {
    for &(import, markup, expected) in rows {
        let script =
            format!("import './a.css'; import {import}; export default () => <div className='deep'>{markup}</div>;");
        expect(&[(&[("A.jsx", script.as_str())], expected)]);
    }
}

#[test]
fn a_package_is_no_icon_set_for_having_icon_in_its_name() {
    let markup = "<Panel><p className='plain chalk'>Text</p></Panel>";
    expect_with_import(&[
        ("{ Panel } from 'silicon-ui'", markup, CHALK),
        ("{ Panel } from 'lucide-react'", markup, NO_TEXT),
        ("Panel from '@mui/icons-material/Panel'", markup, NO_TEXT),
        ("Panel from './panel.svg?react'", markup, NO_TEXT),
    ]);
}

#[test]
fn only_known_providers_paint_nothing() {
    let inside = |tag: &str| format!("<{tag}><p className='dim'>Text</p></{tag}>");
    expect_with_import(&[
        ("{ FluentProvider } from '@fluentui/react-components'", &inside("FluentProvider"), DIM_IF_UNPAINTED),
        ("{ Provider } from 'react-redux'", &inside("Provider"), DIM),
        ("{ QueryClientProvider } from '@tanstack/react-query'", &inside("QueryClientProvider"), DIM),
        ("{ SessionProvider } from 'next-auth/react'", &inside("SessionProvider"), DIM),
        ("{ Tooltip } from 'radix-ui'", &inside("Tooltip.Provider"), DIM),
        ("{ UserContext } from 'some-kit'", &inside("UserContext.Provider"), DIM),
        ("{ createContext } from 'react'; const User = createContext()", &inside("User.Provider"), DIM),
        ("{ createContext } from 'react'; const User = createContext()", &inside("User"), DIM),
    ]);
}

#[test]
fn a_package_is_no_router_for_starting_with_the_name_of_one() {
    let markup = "<Link to='/'>Text</Link>";
    expect_with_import(&[
        ("{ Link } from 'gatsby-theme-kit'", markup, &["undecided"]),
        ("{ Link } from 'gatsby'", markup, &["error #0000ee #111111", "warning #551a8b #111111"]),
    ]);
}

#[test]
fn only_the_m_of_an_animation_package_has_tags_as_members() {
    let element = "<m.p className='dim'>Text</m.p>";
    let message = "<p className='dim'>{m.greeting()}</p>";
    expect_with_import(&[
        ("{ m } from 'framer-motion'", element, DIM),
        ("* as m from 'motion/react-m'", element, DIM),
        ("{ m } from '$lib/paraglide/messages'", message, DIM),
        ("{ m } from '$lib/paraglide/messages'", element, DIM_IF_UNPAINTED),
        ("{ m } from '@shop/messages'", element, DIM_IF_UNPAINTED),
    ]);
}

#[test]
fn other_kinds_of_react_component_are_read() {
    expect_in(
        "A.tsx",
        "import './a.css'; import React from 'react'; import styled from 'styled-components'; @@",
        &[
            (
                "export class A extends React.Component { render() { return <p className='plain chalk'>Text</p>; } }",
                CHALK,
            ),
            ("export const A = ({ tone }: { tone: 'x' | 'dim' }) => <p className={`deep ${tone}`}>Text</p>;", DIM),
            ("export const columns = [{ cell: () => <p className='deep dim'>Text</p> }];", DIM),
            ("export const A = () => <p onClick={() => toast(<b className='deep dim'>Text</b>)} />;", DIM),
            ("export const A = () => <p style={{ backgroundColor: '#111', color: '#555' }}>Text</p>;", DIM),
            ("const INK = '#555'; export const A = styled.p`background: #111; color: ${INK}`;", DIM),
            ("export const A = () => <p className='deep dim'>Text<A /></p>;", DIM),
        ],
    );
}

#[test]
fn imports_are_followed() {
    expect(&[
        (
            &[
                ("tones.json", r#"{ "quiet": "dim" }"#),
                ("tones.js", "import all from './tones.json'; export const QUIET = all.quiet;"),
                ("all.js", "export * from './tones';"),
                (
                    "A.jsx",
                    "import './a.css'; import { QUIET } from './all';
                     export default () => <p className={'deep ' + QUIET}>Text</p>;",
                ),
            ],
            DIM,
        ),
        (
            &[
                ("A.module.css", ".box { background: #111; color: #fff } .note { color: #555 }"),
                (
                    "A.jsx",
                    "import css from './A.module.css';
                     export default () => <p className={css.box}><b className={css['note']}>Text</b></p>;",
                ),
            ],
            DIM,
        ),
    ]);
}

#[test]
fn vue_templates_are_read() {
    let card =
        ("Card.vue", "<template><div class='deep'><slot /><p class='plain'><slot name='foot' /></p></div></template>");
    let rows: [(&str, &[&str]); 6] = [
        ("<Card><b class='dim'>Text</b></Card>", DIM),
        ("<Card class='dim'>Text</Card>", DIM),
        ("<Card><template #foot><b class='chalk'>Text</b></template></Card>", CHALK),
        ("<Card><b v-for='row in rows' :class='{ dim: row.done }'>{{ row.name }}</b></Card>", DIM),
        ("<Card><b :class='tone'>Text</b></Card>", DIM),
        (
            "<Card><p :class='{ plain: on }'><b v-if='on' class='dim'>A</b><b v-else class='chalk'>B</b></p></Card>",
            PASS,
        ),
    ];
    for (markup, expected) in rows {
        let page = format!(
            "<script setup>import './a.css'; import Card from './Card.vue';
             const props = defineProps(['on', 'rows']);
             const tone = computed(() => (props.on ? 'chalk' : 'dim'));</script><template>{markup}</template>"
        );
        expect(&[(&[card, ("Page.vue", page.as_str())], expected)]);
    }
    expect_in(
        "A.vue",
        "<template><p class='deep' :class='tone'>Text</p></template>
         <script>import './a.css'; export default { @@ }</script>",
        &[
            ("props: ['on'], computed: { tone() { return this.on ? 'chalk' : 'dim' } }", DIM),
            ("props: { tone: { validator: (value) => ['chalk', 'dim'].includes(value) } }", DIM),
            ("data: () => ({ tone: 'chalk' })", PASS),
        ],
    );
}

#[test]
fn svelte_templates_are_read() {
    expect_in(
        "A.svelte",
        "<script>import './a.css'; export let on; export let rows; $: tone = on ? 'chalk' : 'dim';</script>
         <div class='deep'>@@</div>",
        &[
            ("<b class:dim={on}>Text</b>", DIM),
            ("<b class='x {tone}'>Text</b>", DIM),
            ("<b style:color='#555'>Text</b>", DIM),
            ("{#each rows as row (row.id)}<b class='dim'>{row.name}</b>{/each}", DIM),
            ("<p class:plain={on}>{#if on}<b class='dim'>A</b>{:else}<b class='chalk'>B</b>{/if}</p>", PASS),
            ("{#snippet note(name)}<b class={name}>Text</b>{/snippet}{@render note('dim')}", DIM),
        ],
    );
}

#[test]
fn astro_templates_are_read() {
    expect_in(
        "A.astro",
        "---\nimport './a.css';\nconst { on, rows } = Astro.props;\n---\n<div class='deep'>@@</div>",
        &[
            ("<b class:list={['x', { dim: on }]}>Text</b>", DIM),
            ("{rows.map((row) => <br><b class='dim'>It's {row.name}</b>)}", DIM),
            ("{false && <b class='dim'>Text</b>}", NO_TEXT),
        ],
    );
}

#[test]
fn angular_templates_are_read() {
    expect_in(
        "a.component.ts",
        "import { Component } from '@angular/core';
         @Component({ selector: 'x-card', template: '<div><ng-content /></div>', styles: 'div { background: #111; color: #fff }' })
         export class Card {}
         @Component({ selector: 'x-page', styleUrl: './a.css', template: `<x-card>@@</x-card>` })
         export class Page { on = false; }",
        &[
            ("<b class='dim'>Text</b>", DIM),
            ("<b [class.dim]='on'>Text</b>", DIM),
            ("<b *ngFor='let row of rows' [ngClass]='{ dim: row.done }'>{{ row.name | uppercase }}</b>", DIM),
            ("<p [class.plain]='on'>@if (on) { <b class='dim'>A</b> } @else { <b class='chalk'>B</b> }</p>", PASS),
        ],
    );
}

#[test]
fn a_directive_of_ng_bootstrap_gives_its_element_a_class() {
    let component = "import { Component } from '@angular/core';
        @Component({ selector: 'x-menu', styles: '.dropdown-item { background: #111 } .chalk { color: #fff }',
          template: `<button DIRECTIVE class='chalk'>Delete</button>` })
        export class Menu {}";
    let failed_with = |directive| {
        Site::new(&[("a.ts", &component.replace("DIRECTIVE", directive))])
            .run("check a.ts")
            .out
            .contains("#ffffff on #efefef")
    };
    assert_eq!((failed_with("ngbTooltip"), failed_with("ngbDropdownItem")), (true, false));
}

#[test]
fn lit_templates_are_read() {
    expect_in(
        "a.ts",
        "import { LitElement, css, html } from 'lit'; import { classMap } from 'lit/directives/class-map.js';
         export class A extends LitElement {
           static styles = css`:host { display: block; background: #111; color: #fff } .dim { color: #555 }`;
           render() { return html`@@`; }
         }",
        &[
            ("<b class=${classMap({ dim: this.on })}>Text</b>", DIM),
            ("<p>${this.on ? html`<b class='dim'>Text</b>` : ''}</p>", DIM),
            ("<b>Text</b>", PASS),
        ],
    );
}

#[test]
fn pages_lie_in_their_shells_and_layouts() {
    let page = "export default () => <p className='dim'>Text</p>;";
    expect(&[
        (
            &[
                ("index.html", "<body class=deep><div id=root></div><script type=module src=/src/main.jsx></script>"),
                (
                    "src/main.jsx",
                    "import '../a.css'; import App from './App';
                     createRoot(document.getElementById('root')).render(<App />);",
                ),
                ("src/App.jsx", page),
            ],
            DIM,
        ),
        (
            &[
                (
                    "app/layout.jsx",
                    "import '../a.css'; export default (props) => <html><body>{props.children}</body></html>;",
                ),
                ("app/blog/layout.jsx", "export default ({ children }) => <main className='deep'>{children}</main>;"),
                ("app/blog/page.jsx", page),
            ],
            DIM,
        ),
        (
            &[
                ("src/app.html", "<html><body><div>%sveltekit.body%</div></body></html>"),
                (
                    "src/routes/+layout.svelte",
                    "<script>import '../../a.css';</script><main class='deep'><slot /></main>",
                ),
                ("src/routes/+page.svelte", "<p class='dim'>Text</p>"),
            ],
            DIM,
        ),
        (
            &[
                ("nuxt.config.ts", "export default defineNuxtConfig({ css: ['./a.css'] });"),
                ("layouts/default.vue", "<template><main class='deep'><slot /></main></template>"),
                ("components/base/Note.vue", "<template><p class='dim'><slot /></p></template>"),
                ("pages/index.vue", "<template><BaseNote>Text</BaseNote></template>"),
            ],
            DIM,
        ),
    ]);
}

#[test]
fn a_file_that_cannot_be_read_gets_one_finding_and_the_rest_go_on() {
    let good = "import './a.css'; export default () => <p className='deep dim'>Text</p>;";
    let deep = format!("export default () => <p>{{{}1{}}}</p>;", "(".repeat(50_000), ")".repeat(50_000));
    for bad in ["export default () => <p>{</p>;", deep.as_str()] {
        let site = Site::new(&[("a.css", CSS), ("Good.jsx", good), ("Bad.jsx", bad)]);
        assert_eq!(site.diagnostics(".").len(), 2);
        assert!(site.findings(".").iter().any(|found| found == DIM[0]));
    }
}

#[test]
fn injected_html_that_is_named_as_a_picture_is_no_text() {
    let status_with = |name: &str| {
        let vue = format!(
            "<script setup>defineProps(['{name}'])</script><template><p style='color: #ccc; background: #fff' v-html='{name}' /></template>"
        );
        Site::new(&[("a.vue", &vue)]).run("check a.vue").status
    };
    assert_eq!((status_with("message"), status_with("qrCode")), (1, 0));
}

#[test]
fn a_package_s_theme_gives_errors_only_if_the_application_offers_it() {
    let severity_offering = |theme: &str| {
        let main = format!(
            "import 'kit/kit.css'; import {{ createRoot }} from 'react-dom/client';
             document.documentElement.setAttribute('data-theme', '{theme}');
             createRoot(document.getElementById('app')).render(<p style={{{{ color: '#555' }}}}>Text</p>);"
        );
        let site = Site::new(&[
            ("huelint.toml", ""),
            ("package.json", "{}"),
            ("index.html", "<div id=app></div><script type=module src=main.jsx></script>"),
            ("node_modules/kit/package.json", "{}"),
            ("node_modules/kit/kit.css", "html { background: #fff } [data-theme=retro] { background: #321 }"),
            ("kit/tailwind.config.js", "export default { themes: ['paper', 'retro'] }"),
            ("main.jsx", &main),
        ]);
        let findings = site.diagnostics("main.jsx");
        findings.iter().find(|finding| finding["rule"] == "contrast").unwrap()["severity"].clone()
    };
    assert_eq!(severity_offering("retro"), "error");
    assert_eq!(severity_offering("paper"), "warning");
}

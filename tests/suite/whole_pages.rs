//! Components are judged once for each context, and never as whole pages. The findings must be those of whole pages.
//!
//! The test generates an application, and renders it to one HTML page for each combination of its flags. Those pages
//! are the oracle: the check of HTML knows nothing of components, and is measured against browsers.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use crate::properties::config;
use crate::site::Site;

const FLAG_COUNT: usize = 3;
const COMPONENT_COUNT: usize = 4;
const CLASSES: &[&str] = &["a", "b", "c", "group"];
const BASE_CSS: &str = "body { color: #000; background: #fff }\n";

#[derive(Clone, Debug)]
enum Class {
    Fixed(&'static str),
    IfFlag(usize, &'static str),
    /// The `tone` prop of the component.
    Tone,
}

#[derive(Clone, Debug)]
enum Node {
    Box(Class, Vec<Node>),
    Text(Class),
    If(usize, Box<Node>, Option<Box<Node>>),
    /// Uses the component that is `distance` further down the list, if there is one, so that none is recursive.
    Use {
        distance: usize,
        tone: &'static str,
        children: Vec<Node>,
    },
    Children,
}

fn class() -> impl Strategy<Value = Class> {
    prop_oneof![
        3 => select(CLASSES).prop_map(Class::Fixed),
        1 => (0..FLAG_COUNT, select(CLASSES)).prop_map(|(flag, name)| Class::IfFlag(flag, name)),
        1 => Just(Class::Tone),
    ]
}

fn node() -> impl Strategy<Value = Node> {
    let leaf = prop_oneof![3 => class().prop_map(Node::Text), 1 => Just(Node::Children)];
    leaf.prop_recursive(3, 12, 3, |inner| {
        let children = prop::collection::vec(inner.clone(), 0..3);
        prop_oneof![
            (class(), prop::collection::vec(inner.clone(), 1..4)).prop_map(|(class, nodes)| Node::Box(class, nodes)),
            (0..FLAG_COUNT, inner.clone(), prop::option::of(inner)).prop_map(|(flag, then, otherwise)| Node::If(
                flag,
                Box::new(then),
                otherwise.map(Box::new)
            )),
            (1..3usize, select(CLASSES), children).prop_map(|(distance, tone, children)| Node::Use {
                distance,
                tone,
                children
            }),
        ]
    })
}

fn rule() -> impl Strategy<Value = String> {
    let selectors = select(vec![
        ".X",
        ".X .Y",
        ".X > .Y",
        ".X + .Y",
        ".X ~ .Y",
        ".X + .Y p",
        ".X:first-child",
        ".X:last-child .Y",
        ".X:has(.Y)",
        ".X:has(> .Y) p",
        ".X:has(+ .Y)",
        ".X:not(.Y) > p",
        ".group:hover .X",
        ".dark .X",
    ]);
    let declarations =
        select(vec!["color: #999", "color: #a77", "color: #333", "background: #555", "background: #eee"]);
    (selectors, select(CLASSES), select(CLASSES), declarations).prop_map(|(selector, x, y, declaration)| {
        format!("{} {{ {declaration} }}\n", selector.replace('X', x).replace('Y', y))
    })
}

/// The place of a node among the children of its ancestors, after the number of its component.
type NodePath = Vec<usize>;

fn child_path(path: &[usize], index: usize) -> NodePath {
    [path, &[index]].concat()
}

/// A file with one tag on each line, so that the line of a finding tells the node.
#[derive(Default)]
struct Lines {
    text: String,
    paths: Vec<NodePath>,
}

impl Lines {
    fn add(&mut self, line: &str, path: &[usize]) {
        self.text.push_str(line);
        self.text.push('\n');
        self.paths.push(path.to_vec());
    }

    fn add_jsx_nodes(&mut self, nodes: &[Node], path: &[usize]) {
        for (index, node) in nodes.iter().enumerate() {
            self.add_jsx(node, &child_path(path, index));
        }
    }

    fn add_jsx(&mut self, node: &Node, path: &[usize]) {
        let class_name = |class: &Class| match class {
            Class::Fixed(name) => format!("className=\"{name}\""),
            Class::IfFlag(flag, name) => format!("className={{flags.f{flag} ? \"{name}\" : \"\"}}"),
            Class::Tone => "className={tone}".to_owned(),
        };
        match node {
            Node::Text(class) => self.add(&format!("<p {}>Text</p>", class_name(class)), path),
            Node::Children => self.add("{children}", path),
            Node::Box(class, children) => {
                self.add(&format!("<div {}>", class_name(class)), path);
                self.add_jsx_nodes(children, path);
                self.add("</div>", path);
            }
            Node::If(flag, then, otherwise) => {
                self.add(&format!("{{flags.f{flag} ? <>"), path);
                self.add_jsx(then, &child_path(path, 0));
                self.add("</> : <>", path);
                if let Some(otherwise) = otherwise {
                    self.add_jsx(otherwise, &child_path(path, 1));
                }
                self.add("</>}", path);
            }
            Node::Use { distance, tone, children } if path[0] + distance < COMPONENT_COUNT => {
                self.add(&format!("<C{} tone=\"{tone}\">", path[0] + distance), path);
                self.add_jsx_nodes(children, path);
                self.add(&format!("</C{}>", path[0] + distance), path);
            }
            Node::Use { .. } => {}
        }
    }
}

fn jsx_of(components: &[Vec<Node>]) -> Lines {
    let mut lines = Lines::default();
    lines.add("import { flags } from 'feature-flags'; export default () => <main><C0 tone=\"a\" /></main>;", &[]);
    for (number, nodes) in components.iter().enumerate() {
        lines.add(&format!("const C{number} = ({{ tone, children }}) => <>"), &[]);
        lines.add_jsx_nodes(nodes, &[number]);
        lines.add("</>;", &[]);
    }
    lines
}

/// One use of a component.
struct Props<'p> {
    tone: &'static str,
    children: &'p [Node],
    /// The path of the use, and the props of the component that it is written in.
    path: &'p [usize],
    outer: Option<&'p Props<'p>>,
}

/// Renders the application as React would, for one combination of flags.
struct WholePage<'w> {
    components: &'w [Vec<Node>],
    /// A bit for each flag.
    flags: usize,
    lines: Lines,
}

impl WholePage<'_> {
    fn is_set(&self, flag: usize) -> bool {
        self.flags & (1 << flag) != 0
    }

    fn class_of(&self, class: &Class, props: &Props<'_>) -> &'static str {
        match *class {
            Class::Fixed(name) => name,
            Class::IfFlag(flag, name) if self.is_set(flag) => name,
            Class::IfFlag(..) => "",
            Class::Tone => props.tone,
        }
    }

    fn render_nodes(&mut self, nodes: &[Node], path: &[usize], props: &Props<'_>) {
        for (index, node) in nodes.iter().enumerate() {
            self.render(node, &child_path(path, index), props);
        }
    }

    fn render(&mut self, node: &Node, path: &[usize], props: &Props<'_>) {
        match node {
            Node::Text(class) => {
                self.lines.add(&format!("<p class=\"{}\">Text</p>", self.class_of(class, props)), path)
            }
            Node::Box(class, children) => {
                self.lines.add(&format!("<div class=\"{}\">", self.class_of(class, props)), path);
                self.render_nodes(children, path, props);
                self.lines.add("</div>", path);
            }
            Node::If(flag, then, _) if self.is_set(*flag) => self.render(then, &child_path(path, 0), props),
            Node::If(_, _, Some(otherwise)) => self.render(otherwise, &child_path(path, 1), props),
            Node::If(_, _, None) => {}
            Node::Children => {
                if let Some(outer) = props.outer {
                    self.render_nodes(props.children, props.path, outer);
                }
            }
            Node::Use { distance, tone, children } => {
                let number = path[0] + distance;
                if let Some(nodes) = self.components.get(number) {
                    self.render_nodes(nodes, &[number], &Props { tone, children, path, outer: Some(props) });
                }
            }
        }
    }
}

fn html_of(components: &[Vec<Node>], flags: usize) -> Lines {
    let mut page = WholePage { components, flags, lines: Lines::default() };
    page.lines.add("<!doctype html><link rel=stylesheet href=site.css><body><main>", &[]);
    page.render_nodes(&components[0], &[0], &Props { tone: "a", children: &[], path: &[], outer: None });
    page.lines
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Failure {
    node: NodePath,
    pair: String,
}

/// The pairs that fail on the elements of one file.
fn failures(site: &Site, file: &str, lines: &Lines) -> BTreeSet<Failure> {
    let mut found = BTreeSet::new();
    for finding in site.diagnostics(file) {
        for element in finding["elements"].as_array().into_iter().flatten() {
            let node = lines.paths[element["line"].as_u64().unwrap() as usize - 1].clone();
            found.insert(Failure { node, pair: format!("{} on {}", finding["foreground"], finding["background"]) });
        }
    }
    found
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn components_have_the_failures_of_their_whole_pages(
        components in prop::collection::vec(prop::collection::vec(node(), 1..4), COMPONENT_COUNT),
        rules in prop::collection::vec(rule(), 2..7),
    ) {
        let css = format!("{BASE_CSS}{}", rules.concat());
        let mut expected = BTreeSet::new();
        let mut shown = BTreeSet::new();
        for flags in 0..1 << FLAG_COUNT {
            let page = html_of(&components, flags);
            expected.extend(failures(&Site::new(&[("site.css", &css), ("a.html", &page.text)]), "a.html", &page));
            shown.extend(page.paths);
        }

        let jsx = jsx_of(&components);
        let app = Site::new(&[
            ("package.json", "{}"),
            ("huelint.toml", ""),
            ("app/site.css", &css),
            ("app/layout.jsx", "import './site.css'; export default ({ children }) => <html><body>{children}</body></html>;"),
            ("app/page.jsx", &jsx.text),
        ]);
        let mut found = failures(&app, "app/page.jsx", &jsx);
        // A component that no page shows is judged on its own, which whole pages have no counterpart of.
        found.retain(|failure| shown.contains(&failure.node));
        prop_assert_eq!(found, expected, "\n{}{}", css, jsx.text);
    }
}

import { BASE, page } from "./page.js";

/** `source` defines `App`. */
function app(source, { css = "", files, ...rest } = {}) {
  const main = `import { createRoot } from "react-dom/client";
    import "./app.css";
    ${source}
    createRoot(document.getElementById("app")).render(<App />);`;
  const shell = { "index.html": page("src/main.jsx"), "src/main.jsx": main, "src/app.css": `${BASE} ${css}` };
  return { files: { ...shell, ...files }, ...rest };
}

const SURFACES = `.navy { color: #eee; background: #123 } .sand { color: #321; background: #edc }
  .dim { color: #567 } .faint { color: #aab }`;

export const REACT = {
  "children lie on their wrapper": app(
    `const Panel = ({ tone = "sand", children }) => <section className={tone}>{children}</section>;
    const App = () => <Panel tone="navy">Outer<Panel><p className="faint">Inner</p></Panel></Panel>;`,
    { css: SURFACES },
  ),
  "null skips a default parameter, and undefined takes it": app(
    `const Tag = ({ tone = "navy", children }) => <div className={tone}>{children}</div>;
    const App = () => <><Tag tone={null}><p className="faint">Null</p></Tag><Tag tone={undefined}>Undefined</Tag></>;`,
    { css: SURFACES },
  ),
  "only a class has defaultProps": app(
    `import { Component } from "react";
    function Plain({ tone }) { return <div className={tone}><p className="faint">Function</p></div>; }
    Plain.defaultProps = { tone: "navy" };
    class Old extends Component {
      static defaultProps = { tone: "sand" };
      render() { return <p className={this.props.tone}>Class</p>; }
    }
    const App = () => <><Plain /><Old /></>;`,
    { css: SURFACES, files: { "package.json": '{ "type": "module", "dependencies": { "react": "^19.0.0" } }' } },
  ),
  "a portal leaves its parent": app(
    `import { createPortal } from "react-dom";
    const Sheet = ({ children }) => createPortal(<aside>{children}</aside>, document.body);
    const App = () => <div className="navy">Stays<Sheet>Leaves<p className="faint">Too</p></Sheet></div>;`,
    { css: SURFACES },
  ),
  "constant injected HTML": app(
    `const notice = '<p class="dim">Injected</p>';
    const App = () => <div className="navy" dangerouslySetInnerHTML={{ __html: notice }} />;`,
    { css: SURFACES },
  ),
  "a component from a table": app(
    `const Chart = () => <p className="dim">Chart</p>;
    const WIDGETS = { chart: Chart };
    function Tile({ kind }) { const Widget = WIDGETS[kind]; return <div className="navy"><Widget /></div>; }
    const App = () => <Tile kind="chart" />;`,
    { css: SURFACES },
  ),
  "nested <Route> elements": app(
    `import { BrowserRouter, Outlet, Route, Routes } from "react-router";
    const Shell = () => <main className="navy"><Outlet /></main>;
    const Account = () => <div className="sand"><Outlet /></div>;
    const Home = () => <p className="dim">Home</p>;
    const Billing = () => <p className="faint">Billing</p>;
    const Login = () => <p>Log in</p>;
    const App = () => <BrowserRouter><Routes>
      <Route element={<Shell />}>
        <Route index element={<Home />} />
        <Route path="account" element={<Account />}><Route path="billing" element={<Billing />} /></Route>
      </Route>
      <Route path="login" element={<Login />} />
    </Routes></BrowserRouter>;`,
    { css: SURFACES, routes: ["/", "/account/billing", "/login"] },
  ),
  "route objects, one of them lazy": app(
    `import { lazy } from "react";
    import { createBrowserRouter, Outlet, RouterProvider } from "react-router";
    const Help = lazy(() => import("./Help"));
    const Shell = () => <main className="navy"><Outlet /></main>;
    const Home = () => <p className="faint">Home</p>;
    const router = createBrowserRouter([
      { path: "/", Component: Shell, children: [{ index: true, Component: Home }, { path: "help", element: <Help /> }] },
    ]);
    const App = () => <RouterProvider router={router} />;`,
    {
      css: SURFACES,
      routes: ["/", "/help"],
      files: { "src/Help.jsx": 'export default function Help() { return <p className="dim">Help</p>; }' },
    },
  ),
  "cva's defaults and compound variants": app(
    `import { cva } from "class-variance-authority";
    const look = cva("", {
      variants: { tone: { navy: "navy", sand: "sand" }, quiet: { true: "", false: "" } },
      compoundVariants: [{ tone: "sand", quiet: true, class: "faint" }],
      defaultVariants: { tone: "navy" },
    });
    const App = () => <><p className={look({ quiet: true })}>Default</p><p className={look({ tone: "sand", quiet: true })}>Both</p></>;`,
    { css: SURFACES },
  ),
  "null turns a variant of cva off": app(
    `import { cva } from "class-variance-authority";
    const look = cva("dim", { variants: { tone: { navy: "navy" } }, defaultVariants: { tone: "navy" } });
    const App = () => <p className={look({ tone: null })}>Off</p>;`,
    { css: SURFACES },
  ),
};

export const CSS_MODULES = {
  ":export gives values": app(
    `import tokens from "./tokens.module.css";
    const App = () => <p style={{ color: tokens.muted }}>Muted</p>;`,
    { files: { "src/tokens.module.css": ":export { muted: #8a8a9a }" } },
  ),
  "classNames.bind looks names up in the module": app(
    `import classNames from "classnames/bind";
    import styles from "./card.module.css";
    const cx = classNames.bind(styles);
    const App = () => <p className={cx("navy", { dim: true, faint: false })}>Bound</p>;`,
    { files: { "src/card.module.css": SURFACES } },
  ),
};

/** Chromium gives Tailwind's own palette in OKLCH, so these colors stand in for it. */
const THEME = {
  "src/app.css": `@import "tailwindcss" source(none); @source "./main.jsx"; ${BASE}
    @theme { --color-navy: #123; --color-sand: #edc; --color-snow: #eef; --color-soot: #321; --text-label: 0.9rem }
    @utility quiet { color: #567 }`,
};

export const TAILWIND = {
  "twMerge keeps the later class of a group": app(
    `import { twMerge } from "tailwind-merge";
    const App = () => <p className={twMerge("bg-sand text-soot", "bg-navy text-snow")}>Merged</p>;`,
    { files: THEME },
  ),
  "tv merges, unless it is the lite one or is told not to": app(
    `import { tv } from "tailwind-variants";
    import { tv as lite } from "tailwind-variants/lite";
    const merged = tv({ base: "bg-sand text-snow", variants: { dark: { true: "bg-navy" } } });
    const light = lite({ base: "bg-sand text-snow", variants: { dark: { true: "bg-navy" } } });
    const unmerged = tv({ base: "bg-sand text-soot", variants: { dark: { true: "bg-navy" } } }, { twMerge: false });
    const App = () => <>
      <p className={merged({ dark: true })}>Merged</p>
      <p className={light({ dark: true })}>Lite</p>
      <p className={unmerged({ dark: true })}>Unmerged</p>
    </>;`,
    { files: THEME },
  ),
};

export const CSS_IN_JS = {
  "styled-components: extending, props and component selectors": app(
    `import styled, { css } from "styled-components";
    const Label = styled.p\`color: #445; \${(p) => p.$quiet && css\`color: #99a;\`}\`;
    const Alert = styled(Label)\`background: #fdd;\`;
    const Bar = styled.div\`background: #123; \${Label} { color: #cde; }\`;
    const App = () => <><Label $quiet>Quiet</Label><Alert>Alert</Alert><Bar><Label>Bar</Label></Bar></>;`,
  ),
  "styled-components: line comments after a tab and after a semicolon": app(
    `import styled from "styled-components";
    const Hint = styled.p\`\n\t// the ink\n\tcolor: #889;// the paper\n\tbackground: #eef;\n\`;
    const App = () => <Hint>Hint</Hint>;`,
  ),
  "styled-components: a bare :hover is not the element": app(
    `import styled from "styled-components";
    const Row = styled.p\`color: #fff; background: #146; :hover { background: #9cf; }\`;
    const App = () => <Row>Row</Row>;`,
    { hover: "p" },
  ),
  "styled-components: an inner theme is merged": app(
    `import styled, { ThemeProvider } from "styled-components";
    const Text = styled.p\`color: \${(p) => p.theme.ink}; background: \${(p) => p.theme.paper};\`;
    const App = () => <ThemeProvider theme={{ ink: "#dde", paper: "#224" }}>
      <Text>Outer</Text><ThemeProvider theme={{ paper: "#ffe" }}><Text>Inner</Text></ThemeProvider>
    </ThemeProvider>;`,
  ),
  "styled-components: a theme function gets the outer theme": app(
    `import styled, { ThemeProvider } from "styled-components";
    const Text = styled.p\`color: \${(p) => p.theme.ink}; background: \${(p) => p.theme.paper};\`;
    const invert = ({ ink, paper }) => ({ ink: paper, paper: ink });
    const App = () => <ThemeProvider theme={{ ink: "#778", paper: "#eef" }}>
      <ThemeProvider theme={invert}><Text>Inverted</Text></ThemeProvider>
    </ThemeProvider>;`,
  ),
  "Emotion: a bare :hover is the element": app(
    `import styled from "@emotion/styled";
    const Row = styled.p\`color: #fff; background: #146; :hover { background: #9cf; }\`;
    const App = () => <Row>Row</Row>;`,
    { hover: "p" },
  ),
  "Emotion: the later of composed styles wins": app(
    `import { css } from "@emotion/react";
    import styled from "@emotion/styled";
    const quiet = css({ color: "#99a" });
    const loud = css({ color: "#a00", background: "#fee" });
    const Note = styled.p(loud, quiet);
    const App = () => <Note>Note</Note>;`,
  ),
  "Emotion: the caller's css wins over the element's own": app(`import App from "./App";`, {
    files: {
      "src/App.jsx": `/** @jsxImportSource @emotion/react */
        const Text = ({ className }) => <p css={{ color: "#bbc", background: "#eef" }} className={className}>Text</p>;
        export default function App() { return <Text css={{ color: "#223" }} />; }`,
    },
  }),
  "styled-jsx: rules stay in their component, unless they are global": app(
    `const Child = () => <div><p>Child</p><b>Bold</b></div>;
    const App = () => <main><p>Own</p><Child /><style jsx>{\`p { color: #99a } main :global(b) { color: #a55 }\`}</style></main>;`,
  ),
};

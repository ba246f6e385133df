import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "./support.js";
import { app } from "./vite-support.js";

test("components resolve through Vite's aliases", () => {
  const at = app(["Home.jsx"], {
    "package.json": '{ "type": "module" }',
    "vite.config.js": `import huelint from "huelint/vite";
      const alias = { "@ui": import.meta.dirname + "/parts" };
      export default { plugins: [huelint()], resolve: { alias }, build: { rollupOptions: { external: /^react/ } } };`,
    "parts/Card.jsx": 'export default ({ children }) => <div style={{ background: "#111111" }}>{children}</div>;',
    "Home.jsx": `import Card from "@ui/Card";
      export default () => <Card><p style={{ color: "#333333" }}>Opening hours</p></Card>;`,
  });
  const { status, stderr } = run("vite", ["build"], { cwd: at() });
  assert.match(stderr, /#333333 on #111111/);
  assert.equal(status, 1);
});

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { it } from "node:test";
import { readVersion } from "../src/version";

it("recognizes huelint", async () => {
  const binary = process.env.HUELINT_BINARY ?? resolve(__dirname, "../../../target/release/huelint");
  assert.match(await readVersion(binary), /^huelint \d+\.\d+\.\d+/);
});

it("rejects another program", async () => {
  await assert.rejects(readVersion(process.execPath), /--version printed "v\d+/);
});

it("rejects a file that does not run", async () => {
  await assert.rejects(readVersion(__filename), { code: "EACCES" });
});

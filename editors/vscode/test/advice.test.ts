import assert from "node:assert/strict";
import { it } from "node:test";
import { lookupAdvice, startAdvice } from "../src/advice";

it("says how to install a missing binary, and offers to look again", () => {
  const { message, remedies } = lookupAdvice({ kind: "missing" });
  assert.match(message, /cargo install.*npm package.*huelint\.path/);
  assert.equal(remedies[0].command, "huelint.restart");
});

it("names a wrong setting, and offers to open it", () => {
  const { message, remedies } = lookupAdvice({ kind: "bad-setting", setting: "/opt/huelnt" });
  assert.match(message, /"\/opt\/huelnt"/);
  assert.equal(remedies[0].argument, "huelint.path");
});

it("names a refused binary, and offers to manage trust", () => {
  const { message, remedies } = lookupAdvice({ kind: "untrusted", path: "/project/huelint" });
  assert.match(message, /"\/project\/huelint".*not trusted/);
  assert.equal(remedies[0].command, "workbench.trust.manage");
});

it("keeps a path that looks like a link as text", () => {
  const path = "/[open](command:huelint.showLog)/huelint";
  const advice = [
    lookupAdvice({ kind: "untrusted", path }),
    lookupAdvice({ kind: "bad-setting", setting: path }),
    startAdvice(path),
  ];
  for (const { message } of advice) assert.doesNotMatch(message, /\]\(/);
});

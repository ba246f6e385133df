// The project that the tests open. By WCAG's formula #777777 on white is 4.47:1,
// #767676 is the lightest gray that passes, and #999999 is 2.84:1.

export const site = {
  "huelint.toml": "",
  "tokens.css": `:root {
  --surface: #ffffff;
  --brand: #1a56db;
  --muted: #999999;
}
`,
  "card.css": `.card {
  color: var(--brand);
  background: var(--surface);
}

.card .badge {
  color: readable(var(--brand));
  background: mix(in srgb, var(--brand) 80%, black);
}

.card .date { color: var(--muted); }
.card .note { color: #777777; }
`,
  "colors.css": `.colors {
  --plain: #ff0000;
  --ours: hsv(120, 100%, 100%);
  border-color: var(--brand);
  animation-name: red;
}
`,
  "Note.vue": `<template><p>Text</p></template>
<style>
p { color: #777777; background: #ffffff; }
h1 { color: #999999; background: #ffffff; }
</style>
`,
};

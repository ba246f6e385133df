// A generated React application with Tailwind 4, laid out for Next's app router.
import { faint, lines } from "./inputs.js";

const PER_PAGE = 20;
const HUES = [
  "red",
  "orange",
  "amber",
  "lime",
  "green",
  "emerald",
  "teal",
  "cyan",
  "sky",
  "blue",
  "indigo",
  "violet",
  "purple",
  "pink",
  "rose",
  "slate",
  "stone",
];

/** One component in fifty has a failing caption, each in a color of its own. @param {number} n */
export const hasFailure = (n) => n % 50 === 49;

/** @param {number} n */
export const panelFile = (n) => `components/group-${Math.floor(n / PER_PAGE)}/Panel${n}.tsx`;

const LAYOUT = `import type { ReactNode } from 'react';
import './globals.css';

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body className="bg-page text-ink">{children}</body>
    </html>
  );
}
`;

const THEME = `@import "tailwindcss";

:root { --page: #fafafa; --ink: #18181b; }
@media (prefers-color-scheme: dark) {
  :root { --page: #09090b; --ink: #f4f4f5; }
}
@theme inline {
  --color-page: var(--page);
  --color-ink: var(--ink);
}
`;

const CARD = `import clsx from 'clsx';
import type { ReactNode } from 'react';

export function Card({ className, children }: { className?: string; children: ReactNode }) {
  return <section className={clsx('rounded-lg border border-gray-200 bg-white p-4 dark:bg-gray-900', className)}>{children}</section>;
}
`;

const BUTTON = `import clsx from 'clsx';
import type { ReactNode } from 'react';

const VARIANTS = {
  solid: 'bg-blue-700 text-white hover:bg-blue-800',
  ghost: 'text-blue-800 hover:bg-blue-50 dark:text-blue-200 dark:hover:bg-blue-950',
};

type Props = { variant?: keyof typeof VARIANTS; onClick: () => void; children: ReactNode };

export function Button({ variant = 'solid', onClick, children }: Props) {
  return <button type="button" onClick={onClick} className={clsx('rounded px-3 py-1', VARIANTS[variant])}>{children}</button>;
}
`;

/** @param {number} n */
function panel(n) {
  const [hue, accent] = [n, Math.floor(n / HUES.length)].map((index) => HUES[index % HUES.length]);
  return `'use client';
import clsx from 'clsx';
import { useState } from 'react';
import { Button } from '../ui/Button';
import { Card } from '../ui/Card';

export function Panel${n}({ items }: { items: string[] }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <Card className="grid gap-${(n % 4) + 1}">
      <h2 className="text-xl font-semibold text-${hue}-800 dark:text-${hue}-200">Panel ${n}</h2>
      <p className="text-sm ${hasFailure(n) ? `text-[${faint(n)}]` : "text-gray-600"} dark:text-gray-300">A caption</p>
      <span className={clsx('rounded px-2', isOpen ? 'bg-${accent}-100 text-${hue}-900' : 'bg-${hue}-800 text-${accent}-50')}>Status</span>
      {isOpen && (
        <ul className="divide-y">
          {items.map((item) => <li key={item} className="py-1 hover:bg-${accent}-50 dark:hover:bg-${accent}-950">{item}</li>)}
        </ul>
      )}
      <Button variant="${n % 3 ? "solid" : "ghost"}" onClick={() => setOpen(!isOpen)}>Details</Button>
    </Card>
  );
}
`;
}

/** @param {number} first */
const page = (
  first,
) => `${lines(PER_PAGE, (n) => `import { Panel${first + n} } from '../../${panelFile(first + n).replace(".tsx", "")}';`)}
export default function Page() {
  return (
    <main className="mx-auto grid gap-4 md:grid-cols-2">
${lines(PER_PAGE, (n) => `      <Panel${first + n} items={['One', 'Two']} />`)}    </main>
  );
}
`;

/** `count` is a multiple of twenty. @type {(count: number) => import('./inputs.js').Files} */
export const reactApp = (count) => ({
  "package.json": `${JSON.stringify({ private: true, dependencies: { clsx: "2", next: "15", react: "19", tailwindcss: "4" } })}\n`,
  "huelint.toml": 'level = "aa"\n',
  "app/globals.css": THEME,
  "app/layout.tsx": LAYOUT,
  "components/ui/Card.tsx": CARD,
  "components/ui/Button.tsx": BUTTON,
  ...Object.fromEntries(
    Array.from({ length: count / PER_PAGE }, (_, n) => [`app/route-${n}/page.tsx`, page(n * PER_PAGE)]),
  ),
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [panelFile(n), panel(n)])),
});

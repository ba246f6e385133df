//! Class expressions. The input stands where each framework takes one, so that every mutation reaches the evaluator.
#![no_main]

mod project;

const IMPORTS: &str = "import './app.css'; import clsx from 'clsx'; import { cva } from 'class-variance-authority'; \
    import { twMerge } from 'tailwind-merge'; const tones = { quiet: 'weak', loud: 'dark' };";

libfuzzer_sys::fuzz_target!(|expression: &str| {
    let jsx = format!("{IMPORTS} export default ({{ on, tone }}) => <p className={{{expression}}}>Text</p>;");
    let vue = format!(
        "<script setup>{IMPORTS} defineProps(['on', 'tone'])</script><template><p :class=\"{expression}\">Text</p></template>"
    );
    let svelte = format!("<script>{IMPORTS} let {{ on, tone }} = $props();</script><p class={{{expression}}}>Text</p>");
    project::check(&[("A.jsx", &jsx), ("B.vue", &vue), ("C.svelte", &svelte)]);
});

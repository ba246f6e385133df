//! Components. The input is an extension on a line, a component, and after a line of `----` one that it may import.
#![no_main]

mod project;

const EXTENSIONS: [&str; 6] = ["jsx", "tsx", "ts", "vue", "svelte", "astro"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((extension, rest)) = text.split_once('\n').filter(|(first, _)| EXTENSIONS.contains(first)) else { return };
    let (app, part) = rest.split_once("\n----\n").unwrap_or((rest, ""));
    project::check(&[(&format!("App.{extension}"), app), (&format!("Part.{extension}"), part)]);
});

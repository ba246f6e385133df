//! Server templates. The input is an extension on a line, a page, and after a line of `----` the part that it may include.
#![no_main]

mod project;

const EXTENSIONS: [&str; 10] = ["html", "j2", "twig", "liquid", "gohtml", "hbs", "erb", "ejs", "php", "blade.php"];

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((extension, rest)) = text.split_once('\n').filter(|(first, _)| EXTENSIONS.contains(first)) else { return };
    let (page, part) = rest.split_once("\n----\n").unwrap_or((rest, ""));
    project::check(&[(&format!("page.{extension}"), page), (&format!("part.{extension}"), part)]);
});

//! The hosts whose stylesheets hold nothing but fonts.

/// Sorted. Their stylesheets have `@font-face` rules, and at most a class that names a font.
const FONT_HOSTS: [&str; 12] = [
    "api.fontshare.com",
    "cloud.typography.com",
    "fast.fonts.net",
    "fonts.bunny.net",
    "fonts.cdnfonts.com",
    "fonts.coollabs.io",
    "fonts.googleapis.cn",
    "fonts.googleapis.com",
    "hello.myfonts.net",
    "p.typekit.net",
    "rsms.me",
    "use.typekit.net",
];

/// Whether a URL leads to one of the listed font hosts.
pub(crate) fn is_font_service(url: &str) -> bool {
    let Some((scheme, rest)) = url.trim().split_once("//") else { return false };
    let host = rest.split(['/', '?', '#']).next().unwrap_or_default();
    !scheme.contains('/') && FONT_HOSTS.iter().any(|listed| host.eq_ignore_ascii_case(listed))
}

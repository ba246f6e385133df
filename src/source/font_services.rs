//! The hosts and packages whose stylesheets hold nothing but fonts or icons.
//!
//! A page that lacks such a stylesheet still has all its colors. Names match whole, so `lexicon.css` is not one of
//! icons. What is not listed may hold any rule.

use url::Url;

/// Where a stylesheet of fonts or icons comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Provider {
    /// A host whose stylesheets have `@font-face` rules, and at most a class that names a font.
    FontHost(&'static str),
    /// A host whose stylesheets also have the classes of an icon font.
    IconHost(&'static str),
    /// A package, by its name on npm or on a CDN. Sites keep their copies under the same name.
    Package(&'static str),
    /// One package of an npm scope.
    ScopedPackage { scope: &'static str, name: &'static str },
    /// Every package of an npm scope.
    Scope(&'static str),
}

/// Sorted.
const PROVIDERS: &[Provider] = &[
    Provider::FontHost("api.fontshare.com"),
    Provider::FontHost("cloud.typography.com"),
    Provider::FontHost("fast.fonts.net"),
    Provider::FontHost("fonts.bunny.net"),
    Provider::FontHost("fonts.cdnfonts.com"),
    Provider::FontHost("fonts.coollabs.io"),
    Provider::FontHost("fonts.googleapis.cn"),
    Provider::FontHost("fonts.googleapis.com"),
    Provider::FontHost("hello.myfonts.net"),
    Provider::FontHost("p.typekit.net"),
    Provider::FontHost("rsms.me"),
    Provider::FontHost("use.typekit.net"),
    Provider::IconHost("cdn.linearicons.com"),
    Provider::IconHost("cdn.lineicons.com"),
    Provider::IconHost("cdn.materialdesignicons.com"),
    Provider::IconHost("kit.fontawesome.com"),
    Provider::IconHost("pro.fontawesome.com"),
    Provider::IconHost("use.fontawesome.com"),
    Provider::Package("academicons"),
    Provider::Package("bootstrap-icons"),
    Provider::Package("boxicons"),
    Provider::Package("dashicons"),
    Provider::Package("flag-icon-css"),
    Provider::Package("flag-icons"),
    Provider::Package("font-awesome"),
    Provider::Package("fontawesome"),
    Provider::Package("fontawesome-free"),
    Provider::Package("ionicons"),
    Provider::Package("line-awesome"),
    Provider::Package("material-design-icons"),
    Provider::Package("material-icons"),
    Provider::Package("material-symbols"),
    Provider::Package("materialdesignicons"),
    Provider::Package("primeicons"),
    Provider::Package("remixicon"),
    Provider::Package("simple-line-icons"),
    Provider::Package("themify-icons"),
    Provider::ScopedPackage { scope: "@mdi", name: "font" },
    Provider::ScopedPackage { scope: "@phosphor-icons", name: "web" },
    Provider::ScopedPackage { scope: "@tabler", name: "icons-webfont" },
    Provider::ScopedPackage { scope: "@vscode", name: "codicons" },
    Provider::Scope("@fontsource"),
    Provider::Scope("@fontsource-variable"),
    Provider::Scope("@fortawesome"),
];

/// `None` unless the address names a host. It may leave out the scheme, as in `//example.com/a.css`.
fn remote_url(address: &str) -> Option<Url> {
    let address = address.trim();
    let parsed = if address.starts_with("//") { Url::parse(&format!("https:{address}")) } else { Url::parse(address) };
    parsed.ok().filter(Url::has_host)
}

/// Whether a URL leads to one of the listed font hosts, so that its place in the cascade does not matter.
pub(crate) fn is_font_service(url: &str) -> bool {
    let Some(url) = remote_url(url) else { return false };
    PROVIDERS.iter().any(|provider| matches!(provider, Provider::FontHost(host) if url.host_str() == Some(*host)))
}

/// Whether a stylesheet is known to hold only fonts or icons, and so no colors for text. The address may be a URL, a
/// path, a package's specifier, or the expression that a template writes one with.
pub(crate) fn holds_only_fonts(address: &str) -> bool {
    let url = remote_url(address);
    let host = url.as_ref().and_then(Url::host_str);
    let path = url.as_ref().map_or(address, Url::path).to_ascii_lowercase();
    // A CDN joins several packages into one file if commas separate their paths.
    if host.is_some() && path.contains(',') {
        return false;
    }
    let names: Vec<_> = path.split(['/', '\\', '~', '"', '\'']).map(package_name).collect();
    PROVIDERS.iter().any(|provider| match *provider {
        Provider::FontHost(listed) | Provider::IconHost(listed) => host == Some(listed),
        Provider::Package(listed) | Provider::Scope(listed) => names.contains(&listed),
        Provider::ScopedPackage { scope, name } => names.windows(2).any(|pair| pair == [scope, name]),
    })
}

/// A segment of a path without its version or its extensions: `ionicons` for `ionicons@4.5` and `ionicons.min.css`.
fn package_name(segment: &str) -> &str {
    let start = usize::from(segment.starts_with('@'));
    match segment[start..].find(['@', '.']) {
        Some(length) => &segment[..start + length],
        None => segment,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_sorted() {
        assert!(PROVIDERS.is_sorted());
    }

    #[test]
    fn listed_hosts_and_packages_hold_only_fonts() {
        for address in [
            "https://fonts.googleapis.com/css?family=Lato:400,700",
            "//USE.fontawesome.com/releases/v5.0.0/css/all.css",
            "https://cdn.example.com/npm/bootstrap-icons@1.11.3/font/index.css",
            "https://cdn.example.com/npm/@mdi/font@7/css/all.css",
            "@fontsource/inter/400.css",
            "../plugins/fontawesome-free/css/all.min.css",
            "{{ static('css/font-awesome.min.css', v='4') }}",
        ] {
            assert!(holds_only_fonts(address), "{address}");
        }
    }

    #[test]
    fn a_part_of_a_name_is_not_enough() {
        for address in [
            "https://example.com/lexicon.css",
            "https://example.com/fonts.css",
            "https://example.com/icons/theme.css",
            "https://example.com/font-awesome-theme.css",
            "https://example.com/theme.css?after=/font-awesome/",
            "https://fonts.googleapis.com.example.com/a.css",
            "https://cdn.example.com/combine/npm/bootstrap,npm/font-awesome",
            "@mdi/react/font.css",
        ] {
            assert!(!holds_only_fonts(address), "{address}");
        }
    }

    #[test]
    fn an_icon_host_is_no_font_service() {
        assert!(is_font_service("//fonts.bunny.net/css"));
        assert!(!is_font_service("https://use.fontawesome.com/all.css"));
    }
}

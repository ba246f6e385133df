//! Which further pages a crawl or a Storybook has.

use serde_json::Value;
use url::Url;

/// The extensions of files that are no pages, and may be large.
const OTHER_EXTENSIONS: [&str; 24] = [
    "avif", "css", "csv", "dmg", "exe", "gif", "gz", "ico", "ics", "jpeg", "jpg", "js", "json", "mp3", "mp4", "pdf",
    "png", "rss", "svg", "txt", "webm", "webp", "xml", "zip",
];

/// The page that a link leads to, if a crawl from `origin` should load it.
pub(super) fn crawled_page(link: &str, origin: &url::Origin) -> Option<Url> {
    let url = Url::parse(link).ok().filter(|url| url.origin() == *origin)?;
    let path = url.path().to_ascii_lowercase();
    if path.rsplit_once('.').is_some_and(|(_, extension)| OTHER_EXTENSIONS.contains(&extension)) {
        return None;
    }
    // Following such a link would end the session that the user gave us.
    let letters = url[url::Position::BeforePath..].to_ascii_lowercase().replace(['-', '_'], "");
    if ["logout", "logoff", "signout"].iter().any(|word| letters.contains(word)) {
        return None;
    }
    Some(without_anchor(url))
}

/// A fragment names a place in the same page, unless a router reads it, as in `#/users`.
pub(super) fn without_anchor(mut url: Url) -> Url {
    if !url.fragment().is_some_and(|fragment| fragment.starts_with(['/', '!'])) {
        url.set_fragment(None);
    }
    url
}

/// The URL of a file of the Storybook at `url`.
pub(super) fn storybook_file(url: &Url, name: &str) -> Url {
    let folder = match url.path().rsplit_once('/') {
        Some((folder, file)) if file.is_empty() || file.ends_with(".html") => folder,
        _ => url.path(),
    };
    let mut file = url.clone();
    file.set_path(&format!("{folder}/{name}"));
    file.set_query(None);
    file.set_fragment(None);
    file
}

/// The page of each story that a Storybook's `index.json` lists. Pages of documentation are no stories.
pub(super) fn story_pages(storybook: &Url, index: &Value) -> Vec<Url> {
    let entries = index["entries"].as_object().into_iter().flatten();
    let stories = entries.filter(|(_, entry)| entry["type"] == "story");
    let page_of = |(id, _): (&String, &Value)| {
        let mut page = storybook_file(storybook, "iframe.html");
        page.query_pairs_mut().append_pair("id", id).append_pair("viewMode", "story");
        page
    };
    stories.map(page_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crawl_keeps_to_the_pages_of_its_origin() {
        let origin = Url::parse("http://localhost:3000").unwrap().origin();
        for (link, page) in [
            ("http://localhost:3000/a#top", Some("http://localhost:3000/a")),
            ("http://localhost:3000/#/users", Some("http://localhost:3000/#/users")),
            ("http://localhost:3001/a", None),
            ("http://localhost:3000/manual.PDF", None),
            ("http://localhost:3000/users/sign_out", None),
        ] {
            assert_eq!(crawled_page(link, &origin).as_ref().map(Url::as_str), page);
        }
    }

    #[test]
    fn a_storybook_is_found_from_any_of_its_addresses() {
        for address in ["/book", "/book/", "/book/index.html", "/book/?path=/story/a--b"] {
            let url = Url::parse("http://localhost").unwrap().join(address).unwrap();
            assert_eq!(storybook_file(&url, "index.json").as_str(), "http://localhost/book/index.json");
        }
    }
}

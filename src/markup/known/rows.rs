//! The shapes of the tables, and how a name finds its row.
//!
//! A source is there for whoever checks or updates a row. The constructors demand one, and do not store it.

/// The source of a row that rests on the README which its package ships.
pub(super) const README: &str = "the package's README";

/// Where a name in a script comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin<'s> {
    /// Nothing declares it: it is a global of JavaScript, or a tag that a Vue app registers for all its templates.
    Global,
    /// The project defines it.
    Project,
    /// It is imported with this specifier, which leads to none of the project's files.
    Import(&'s str),
}

/// The origins that a row is about.
#[derive(Clone, Copy, Debug)]
pub(super) enum Package {
    /// Every import and every global. This is for names that many packages share by convention, and that projects
    /// pass on through packages of their own.
    Any,
    /// See [`Origin::Global`].
    Global,
    /// See [`Origin::Project`].
    Project,
    /// A package or a module, with the modules below it: `clsx` covers `clsx/lite`, but not `clsx-extra`.
    Exact(&'static str),
    /// Every package of an npm scope, such as `@radix-ui`.
    Scope(&'static str),
}

impl Package {
    /// What the tables are sorted by. `None`, for [`Self::Any`], comes first.
    pub(super) fn key(self) -> Option<Origin<'static>> {
        match self {
            Self::Any => None,
            Self::Global => Some(Origin::Global),
            Self::Project => Some(Origin::Project),
            Self::Exact(name) | Self::Scope(name) => Some(Origin::Import(name)),
        }
    }
}

/// The names that a row is about.
///
/// They are matched against a path: the imported name and the members after it, such as `Dialog.Title`. A default or
/// namespace import goes by the name that the importing file gives it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Exports {
    All,
    /// The last part of the path is one of these.
    Named(&'static [&'static str]),
    /// The last part of the path ends so.
    EndingIn(&'static str),
    /// The path ends in this owner and this member, as `React.Children.map` ends in `Children` and `map`.
    Member(&'static str, &'static str),
}

impl Exports {
    pub(super) fn matches(self, path: &ExportPath<'_>) -> bool {
        match self {
            Self::All => true,
            Self::Named(names) => names.contains(&path.name),
            Self::EndingIn(end) => path.name.ends_with(end),
            Self::Member(owner, name) => path.name == name && path.owner == owner,
        }
    }
}

/// The last two parts of a path such as `React.Children.map`.
pub(super) struct ExportPath<'p> {
    /// Empty if the path has one part.
    pub owner: &'p str,
    pub name: &'p str,
}

impl<'p> ExportPath<'p> {
    pub(super) fn new(path: &'p str) -> Self {
        let mut parts = path.rsplit('.');
        let name = parts.next().unwrap_or_default();
        Self { name, owner: parts.next().unwrap_or_default() }
    }
}

/// What some exports of a package mean.
pub(super) struct Row<T> {
    pub package: Package,
    pub exports: Exports,
    pub meaning: T,
}

pub(super) const fn row<T>(package: Package, exports: Exports, meaning: T, source: &str) -> Row<T> {
    assert!(!source.is_empty(), "a row needs a source");
    Row { package, exports, meaning }
}

/// Looks an export up in rows that are sorted by package.
///
/// The most specific package wins: a module, then its package, then that package's scope, then [`Package::Any`]. Among
/// the rows of one package, the first that matches wins.
pub(super) fn find<T: Copy>(rows: &[Row<T>], origin: Origin<'_>, path: &ExportPath<'_>) -> Option<T> {
    let find_under = |key: Option<Origin<'_>>| {
        let first = rows.partition_point(|row| row.package.key() < key);
        let mut candidates = rows[first..].iter().take_while(|row| row.package.key() == key);
        candidates.find(|row| row.exports.matches(path)).map(|row| row.meaning)
    };
    let own = match origin {
        Origin::Project => return find_under(Some(origin)),
        Origin::Global => find_under(Some(origin)),
        Origin::Import(specifier) => {
            let mut enclosing = std::iter::successors(Some(specifier), |module| Some(module.rsplit_once('/')?.0));
            enclosing.find_map(|module| find_under(Some(Origin::Import(module))))
        }
    };
    own.or_else(|| find_under(None))
}

/// What a name means wherever it comes from.
pub(super) struct Word<T> {
    pub name: &'static str,
    pub meaning: T,
}

pub(super) const fn word<T>(name: &'static str, meaning: T, source: &str) -> Word<T> {
    assert!(!source.is_empty(), "a word needs a source");
    Word { name, meaning }
}

/// Looks a name up in words that are sorted by name.
pub(super) fn find_word<T: Copy>(words: &[Word<T>], name: &str) -> Option<T> {
    let index = words.binary_search_by_key(&name, |word| word.name).ok()?;
    Some(words[index].meaning)
}

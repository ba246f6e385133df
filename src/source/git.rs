//! What Git knows about a project's files.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::{Error, Os, System, absolute, display_path, read_optional_text, relative_path};

/// How Git names its index where it takes a commit.
pub(super) const INDEX: &str = ":0";

/// The nearest folder, from this one up, that has a `.git`.
pub(crate) fn repository_root<'p>(system: &dyn System, folder: &'p Path) -> Option<&'p Path> {
    folder.ancestors().find(|above| system.exists(&above.join(".git")))
}

/// The path as a code host such as GitHub expects it in a report: relative to `GITHUB_WORKSPACE`, or else to the root
/// of the working folder's repository. It asks the real [`Os`], as the host reads the output of this very process.
pub(crate) fn repository_path(path: &Path) -> String {
    static ROOTS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| host_roots(&Os));
    match ROOTS.iter().find(|root| path.starts_with(root)) {
        Some(root) => relative_path(root, path),
        None => display_path(path),
    }
}

/// The folders that a code host may take paths to be relative to, the likeliest first.
fn host_roots(system: &dyn System) -> Vec<PathBuf> {
    let mut roots = Vec::new();
    if let Some(workspace) = system.variable("GITHUB_WORKSPACE")
        && Path::new(&workspace).is_absolute()
    {
        roots.push(workspace.into());
    }
    if let Some(root) = repository_root(system, &absolute(Path::new(""))) {
        roots.push(root.to_owned());
    }
    roots
}

/// Where a repository keeps its data. In a submodule or a linked worktree, `.git` is a file that names that folder.
fn git_folder(system: &dyn System, root: &Path) -> PathBuf {
    let dot_git = root.join(".git");
    if let Some(text) = read_optional_text(system, &dot_git)
        && let Some(named) = text.strip_prefix("gitdir:")
    {
        return absolute(&root.join(named.trim()));
    }
    dot_git
}

/// The repository's `info/exclude`, which its linked worktrees share.
pub(super) fn exclude_file(system: &dyn System, root: &Path) -> PathBuf {
    let mut folder = git_folder(system, root);
    if let Some(common) = read_optional_text(system, &folder.join("commondir")) {
        folder = absolute(&folder.join(common.trim()));
    }
    folder.join("info/exclude")
}

/// Whether the repository at `root` is a submodule of one around it.
fn is_submodule(system: &dyn System, root: &Path) -> bool {
    let folder = git_folder(system, root);
    !folder.starts_with(root) && folder.iter().any(|part| part == "modules")
}

/// The root of a folder's repository. A submodule is part of the one around it, unless huelint is run inside it.
pub(crate) fn owning_repository<'p>(system: &dyn System, folder: &'p Path) -> Option<&'p Path> {
    let mut root = repository_root(system, folder)?;
    while is_submodule(system, root)
        && !absolute(Path::new("")).starts_with(root)
        && let Some(outer) = root.parent().and_then(|parent| repository_root(system, parent))
    {
        root = outer;
    }
    Some(root)
}

/// How a file differs between two of Git's versions of a project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ChangeKind {
    Added,
    Deleted,
    Modified,
    RenamedFrom(PathBuf),
}

/// One line of `git diff --name-status`.
pub(crate) struct Change {
    pub path: PathBuf,
    pub kind: ChangeKind,
}

/// A Git repository, which is asked through the `git` command.
pub(crate) struct Repository<'a> {
    system: &'a dyn System,
    root: &'a Path,
}

impl<'a> Repository<'a> {
    pub(crate) fn new(system: &'a dyn System, root: &'a Path) -> Self {
        Self { system, root }
    }

    /// The repository that a file lies in.
    pub(crate) fn around(system: &'a dyn System, file: &'a Path) -> Option<Self> {
        Some(Self::new(system, repository_root(system, file.parent()?)?))
    }

    fn run(&self, arguments: &[&str]) -> Result<Vec<u8>, Error> {
        let output = self.system.git(self.root, arguments);
        output.map_err(|cause| Error::new(format!("`git {}` failed: {cause}", arguments[0])))
    }

    /// The NUL-separated output of a command that was given `-z`.
    fn fields(&self, arguments: &[&str]) -> Result<Vec<String>, Error> {
        let output = self.run(arguments)?;
        Ok(String::from_utf8_lossy(&output).split_terminator('\0').map(str::to_owned).collect())
    }

    /// The output of `git diff` with these options.
    fn changes(&self, options: &[&str]) -> Result<Vec<Change>, Error> {
        let arguments = [&["diff", "--name-status", "-z", "--no-ext-diff", "--ignore-submodules"], options].concat();
        let mut fields = self.fields(&arguments)?.into_iter();
        let mut changes = Vec::new();
        while let (Some(status), Some(first)) = (fields.next(), fields.next()) {
            let path = absolute(&self.root.join(first));
            changes.push(match status.chars().next() {
                Some('A') => Change { path, kind: ChangeKind::Added },
                Some('D') => Change { path, kind: ChangeKind::Deleted },
                Some('R') => {
                    let new_path = absolute(&self.root.join(fields.next().unwrap_or_default()));
                    Change { path: new_path, kind: ChangeKind::RenamedFrom(path) }
                }
                _ => Change { path, kind: ChangeKind::Modified },
            });
        }
        Ok(changes)
    }

    /// What the next commit changes. A rename is a deletion and an addition.
    pub(crate) fn staged_changes(&self) -> Result<Vec<Change>, Error> {
        self.changes(&["--no-renames", "--cached"])
    }

    /// Whether the next commit concludes a merge, such as one that stopped at conflicts.
    pub(crate) fn is_merging(&self) -> bool {
        self.system.exists(&git_folder(self.system, self.root).join("MERGE_HEAD"))
    }

    /// How the working tree differs from the index.
    pub(crate) fn unstaged_changes(&self) -> Result<Vec<Change>, Error> {
        self.changes(&["--no-renames"])
    }

    /// The commit at which the current branch left a revision. In a shallow clone that may be unknown, and it is the
    /// revision's own.
    pub(crate) fn fork_point(&self, revision: &str) -> Result<String, Error> {
        let text = |output: Vec<u8>| String::from_utf8_lossy(&output).trim().to_owned();
        let Ok(commit) = self
            .run(&["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{revision}^{{commit}}")])
            .map(text)
        else {
            return Err(Error::new(format!(
                "Git does not know the revision `{revision}`; in CI, fetch it first, as with `fetch-depth: 0`"
            )));
        };
        Ok(self.run(&["merge-base", &commit, "HEAD"]).map_or(commit, text))
    }

    /// How the working tree differs from a commit. A rename is a deletion and an addition.
    pub(crate) fn changes_since(&self, commit: &str) -> Result<Vec<Change>, Error> {
        self.changes(&["--no-renames", commit, "--"])
    }

    pub(crate) fn ignores(&self, path: &Path) -> bool {
        // Git says no by failing.
        self.run(&["check-ignore", "--quiet", "--", &path.to_string_lossy()]).is_ok()
    }

    /// How the tracked files differ from those of the last commit that changed `file`.
    pub(crate) fn changes_since_last_commit_of(&self, file: &Path) -> Result<Vec<Change>, Error> {
        let name = format!(":(literal){}", relative_path(self.root, file));
        let commit = self.run(&["rev-list", "-1", "HEAD", "--", &name])?;
        match String::from_utf8_lossy(&commit).trim() {
            "" => Ok(Vec::new()),
            commit => self.changes(&["--find-renames", commit, "--"]),
        }
    }

    /// The files that are neither tracked nor ignored. A folder without tracked files stands for all that is in it.
    pub(crate) fn untracked(&self) -> Result<Vec<PathBuf>, Error> {
        let names = self.fields(&["ls-files", "-z", "--others", "--exclude-standard", "--directory"])?;
        Ok(names.iter().map(|name| absolute(&self.root.join(name))).collect())
    }

    pub(crate) fn is_tracked(&self, file: &Path) -> Result<bool, Error> {
        let name = format!(":(literal){}", relative_path(self.root, file));
        Ok(!self.run(&["ls-files", "--", &name])?.is_empty())
    }

    /// A file in a commit, or in the index for [`INDEX`], as a checkout would write it.
    pub(crate) fn contents_in(&self, version: &str, file: &Path) -> Result<Vec<u8>, Error> {
        self.run(&["cat-file", "--filters", &format!("{version}:{}", relative_path(self.root, file))])
    }
}

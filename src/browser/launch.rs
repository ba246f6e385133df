//! Finds and starts the browser, and leaves neither a process nor a profile behind.

use std::io::{PipeReader, PipeWriter};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use super::connection::Connection;
use crate::source::{Error, System};

/// The names to look for on `PATH`, and then the places where installers put a browser.
const USUAL_PROGRAMS: [&str; 11] = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "microsoft-edge-stable",
    "/opt/google/chrome/chrome",
    "/opt/microsoft/msedge/msedge",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
];

const FLAGS: [&str; 19] = [
    "--headless",
    "--remote-debugging-pipe",
    "--no-startup-window",
    "--no-first-run",
    "--hide-scrollbars",
    "--mute-audio",
    "--force-color-profile=srgb",
    "--disable-dev-shm-usage",
    // The browser must contact nothing but the pages, and ask for no keychain.
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--disable-sync",
    "--disable-breakpad",
    "--disable-features=Translate,MediaRouter,OptimizationHints,AutofillServerCommunication,NetworkTimeServiceQuerying,HttpsUpgrades,BackForwardCache,RenderDocument",
    "--password-store=basic",
    "--use-mock-keychain",
    // Several tabs load at once.
    "--disable-background-timer-throttling",
    "--disable-backgrounding-occluded-windows",
    "--disable-renderer-backgrounding",
];

/// A running browser. It ends when this is dropped.
pub(super) struct Browser {
    pub connection: Connection,
    process: Child,
    /// Holds the profile, the browser's temporary files and its log.
    folder: TempDir,
}

impl Browser {
    pub(super) fn start(named: Option<&Path>, system: &dyn System) -> Result<Self, Error> {
        let program = find_program(named, system)?;
        Self::spawn(&program).map_err(|cause| Error::at(&program, format_args!("cannot start the browser: {cause}")))
    }

    fn spawn(program: &Path) -> std::io::Result<Self> {
        let folder = tempfile::Builder::new().prefix("huelint-").tempdir()?;
        let mut profile = std::ffi::OsString::from("--user-data-dir=");
        profile.push(folder.path().join("profile"));
        let mut command = Command::new(program);
        command.args(FLAGS).arg(profile).env("TMPDIR", folder.path()).env("BREAKPAD_DUMP_LOCATION", folder.path());
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(std::fs::File::create(folder.path().join("log"))?);

        let (its_input, commands) = std::io::pipe()?;
        let (answers, its_output) = std::io::pipe()?;
        configure_process(&mut command, its_input, its_output)?;
        Ok(Self { process: command.spawn()?, connection: Connection::new(commands, answers), folder })
    }

    /// The last line that the browser has printed, which says why it could not start.
    pub(super) fn last_words(&self) -> String {
        let log = std::fs::read_to_string(self.folder.path().join("log")).unwrap_or_default();
        log.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("it printed nothing").to_owned()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        const REMOVAL_TRIES: usize = 40;
        end_process_group(&self.process);
        // These fail only if the process is gone already.
        let _ = self.process.kill();
        let _ = self.process.wait();
        // The browser's other processes take a moment to end, and may write a file until then.
        for _ in 0..REMOVAL_TRIES {
            if std::fs::remove_dir_all(self.folder.path()).is_ok() {
                return;
            }
            std::thread::sleep(Duration::from_millis(25));
        }
    }
}

fn find_program(named: Option<&Path>, system: &dyn System) -> Result<PathBuf, Error> {
    let find =
        |name: &Path| which::which_in(name, system.variable("PATH"), crate::source::absolute(Path::new(""))).ok();
    if let Some(named) = named {
        return find(named).ok_or_else(|| Error::at(named, "there is no such browser; check the value of --browser"));
    }
    USUAL_PROGRAMS.iter().find_map(|name| find(Path::new(name))).ok_or_else(|| {
        Error::new(
            "a URL needs a browser, and none was found; install Chromium, Chrome or Edge, or name one with --browser",
        )
    })
}

/// Chromium reads commands from descriptor 3, and answers on descriptor 4.
#[cfg(unix)]
fn configure_process(command: &mut Command, input: PipeReader, output: PipeWriter) -> std::io::Result<()> {
    use std::os::unix::process::CommandExt;

    use command_fds::{CommandFdExt, FdMapping};

    // Chromium refuses to start as root with its sandbox.
    if rustix::process::geteuid().is_root() {
        command.arg("--no-sandbox");
    }
    let pipes =
        vec![FdMapping { parent_fd: input.into(), child_fd: 3 }, FdMapping { parent_fd: output.into(), child_fd: 4 }];
    command.process_group(0).fd_mappings(pipes).map_err(std::io::Error::other)?;
    Ok(())
}

#[cfg(not(unix))]
fn configure_process(_: &mut Command, _: PipeReader, _: PipeWriter) -> std::io::Result<()> {
    Err(std::io::Error::other("on Windows, check running pages with `huelint/testing` and Playwright, or in WSL"))
}

#[cfg(unix)]
fn end_process_group(leader: &Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // This fails only if all of them have ended.
    let _ = kill_process_group(Pid::from_child(leader), Signal::KILL);
}

#[cfg(not(unix))]
fn end_process_group(_: &Child) {}

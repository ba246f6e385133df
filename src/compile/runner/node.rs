//! The Node.js process: starting it, its lines, and ending it with all that it started.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::compile::error::CompileError;
use crate::source::{Limit, System};

/// Reads the scripts from the first line of its input, and runs them.
const BOOTSTRAP: &str = include_str!("bootstrap.txt");
/// The name and the text of each script.
pub(super) const SCRIPTS: [(&str, &str); 13] = [
    ("main.cjs", include_str!("main.cjs")),
    ("worker.cjs", include_str!("worker.cjs")),
    ("inputs.cjs", include_str!("inputs.cjs")),
    ("job.cjs", include_str!("job.cjs")),
    ("preprocessors.cjs", include_str!("preprocessors.cjs")),
    ("tailwind.cjs", include_str!("tailwind.cjs")),
    ("tailwind3.cjs", include_str!("tailwind3.cjs")),
    ("tailwind4.cjs", include_str!("tailwind4.cjs")),
    ("sources.cjs", include_str!("sources.cjs")),
    ("merge.cjs", include_str!("merge.cjs")),
    ("unocss.cjs", include_str!("unocss.cjs")),
    ("pnp.cjs", include_str!("pnp.cjs")),
    ("vite.cjs", include_str!("vite.cjs")),
];
/// Starts each line that is meant for us. Project code may print anything else.
const MARKER: &str = "\u{1e}huelint ";
/// Names the program to use instead of the `node` on `PATH`.
const NODE_VARIABLE: &str = "HUELINT_NODE";

/// A running Node.js.
pub(super) struct Node {
    child: Child,
    /// The lines of its output that are meant for us, without their marker.
    lines: Receiver<String>,
    /// Gets the start of its standard error, once that has closed.
    error_output: Receiver<String>,
}

impl Drop for Node {
    /// If huelint is killed instead, the script sees its input close, and does the same.
    fn drop(&mut self) {
        // Each of these fails only if the processes have ended already.
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.child),
            rustix::process::Signal::KILL,
        );
        #[cfg(windows)]
        let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &self.child.id().to_string()]).output();
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Node {
    /// Starts the process, in a group of its own, and gives it the scripts.
    pub(super) fn start(system: &dyn System) -> Result<Self, CompileError> {
        let name = system.variable(NODE_VARIABLE).filter(|name| !name.is_empty()).unwrap_or_else(|| "node".into());
        // Unlike the standard library, this also finds the `node.cmd` of a version manager on Windows.
        let mut command = Command::new(which::which(name).map_err(|_| CompileError::MissingNode)?);
        command.args(["-e", BOOTSTRAP.trim()]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child =
            command.spawn().map_err(|cause| CompileError::Breakdown(format!("Node.js cannot start: {cause}")))?;

        let (line_sender, lines) = channel();
        if let Some(output) = child.stdout.take() {
            std::thread::spawn(move || forward_marked_lines(output, &line_sender));
        }
        let (error_sender, error_output) = channel();
        if let Some(errors) = child.stderr.take() {
            std::thread::spawn(move || error_sender.send(first_words(errors)));
        }
        let mut node = Self { child, lines, error_output };
        node.send(&SCRIPTS.into_iter().collect())?;
        Ok(node)
    }

    pub(super) fn send(&mut self, message: &Value) -> Result<(), CompileError> {
        let line = format!("{message}\n");
        match self.child.stdin.as_mut().map(|input| input.write_all(line.as_bytes())) {
            Some(Ok(())) => Ok(()),
            _ => Err(self.why_it_stopped()),
        }
    }

    pub(super) fn receive(&mut self, deadline: Instant) -> Result<String, CompileError> {
        match self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(line) => Ok(line),
            Err(RecvTimeoutError::Timeout) => Err(CompileError::over_limit(None, Limit::ToolTime)),
            Err(RecvTimeoutError::Disconnected) => Err(self.why_it_stopped()),
        }
    }

    fn why_it_stopped(&self) -> CompileError {
        const WAIT_FOR_ERROR_OUTPUT: Duration = Duration::from_millis(500);
        match self.error_output.recv_timeout(WAIT_FOR_ERROR_OUTPUT) {
            Ok(said) if !said.is_empty() => CompileError::Breakdown(format!("Node.js stopped, and said: {said}")),
            _ => CompileError::Breakdown("Node.js stopped before the tool was done".to_owned()),
        }
    }
}

/// Returns when the process or the receiver has gone.
fn forward_marked_lines(output: impl Read, sender: &Sender<String>) {
    for line in BufReader::new(output).split(b'\n') {
        let Ok(line) = line else { return };
        if let Ok(text) = str::from_utf8(&line)
            && let Some(message) = text.strip_prefix(MARKER)
            && sender.send(message.to_owned()).is_err()
        {
            return;
        }
    }
}

/// The start of a stream, on one line. The rest is read too, or its writer would block.
fn first_words(mut stream: impl Read) -> String {
    const MAX_BYTES: u64 = 400;
    let mut start = Vec::new();
    // What could be read is all that there is to tell.
    let _ = stream.by_ref().take(MAX_BYTES).read_to_end(&mut start);
    let _ = std::io::copy(&mut stream, &mut std::io::sink());
    String::from_utf8_lossy(&start).split_whitespace().collect::<Vec<_>>().join(" ")
}

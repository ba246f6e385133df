//! `huelint build --watch`.

use std::io::{BufRead, BufReader};
use std::sync::mpsc::channel;
use std::time::Duration;

use crate::site::Site;

/// A process that is ended when the test is, even by a failure.
struct Running(std::process::Child);

impl Drop for Running {
    fn drop(&mut self) {
        // The process may have ended already.
        let _ = self.0.kill();
    }
}

#[test]
fn rebuilds_dependents_and_survives_errors_and_atomic_saves() {
    let site = Site::on_disk(&[
        ("t.css", ":root { --x: red }"),
        ("a.css", "@import 't.css'; a { color: blend(var(--x), #fff) }"),
    ]);
    let mut running = Running(site.command("build . --watch --out-dir dist").spawn().unwrap());
    let log = BufReader::new(running.0.stderr.take().unwrap());
    let (sender, lines) = channel();
    std::thread::spawn(move || log.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let wait_for = |words: &str| while !lines.recv_timeout(Duration::from_secs(60)).unwrap().contains(words) {};
    let save = |text: &str| {
        site.write("t.tmp", text);
        std::fs::rename(site.path("t.tmp"), site.path("t.css")).unwrap();
    };
    wait_for("Watching");
    save(":root { --x: nonsense }");
    wait_for("is not a color");
    assert!(site.read("dist/a.css").contains("#ff0000"));
    save(":root { --x: blue }");
    wait_for("Wrote dist/a.css");
    assert!(site.read("dist/a.css").contains("#0000ff") && !site.path("dist/dist").exists());
}

//! What the server gives out, and to whom.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};

use super::Daemon;
#[cfg(unix)]
use super::shell;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

const UPGRADE: &str = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n";

impl Daemon<'_> {
    fn address(&self) -> &str {
        self.url.trim_start_matches("http://").trim_end_matches('/')
    }

    fn ask(&self, path: &str, host: &str, headers: &str) -> (u16, TcpStream) {
        let mut stream = TcpStream::connect(self.address()).unwrap();
        write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\n{headers}\r\n").unwrap();
        let first_line = BufReader::new(&stream).lines().next().unwrap().unwrap();
        (first_line.split(' ').nth(1).unwrap().parse().unwrap(), stream)
    }

    pub(super) fn status_of(&self, path: &str) -> u16 {
        self.ask(path, self.address(), "").0
    }

    #[cfg(unix)]
    pub(super) fn open_live_socket(&self) -> TcpStream {
        let (status, stream) = self.ask("/.live?/", self.address(), UPGRADE);
        assert_eq!(status, 101);
        stream
    }
}

#[test]
fn only_report_files_are_served() {
    let sandbox = Sandbox::with("private");
    for name in ["a #1%.txt", "b.txt"] {
        sandbox.write(&format!("watch/{name}"), line(2));
    }
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_index("/report.html", 2);
    sandbox.write("reports/b.txt/notes.txt", "private");
    #[cfg(unix)]
    shell(&sandbox, "cd reports; ln -s .. up; ln -s b.txt linked; cp -R b.txt .hidden");
    let status = |path| daemon.ask(path, daemon.address(), "").0;
    for path in [
        "/",
        "/index.html",
        "/b.txt/",
        "/a%20%231%25.txt/report.html",
        "/b.txt/routes.txt",
        "/b.txt/layout.svg",
        "/b.txt/result.json",
    ] {
        assert_eq!(status(path), 200, "{path}");
    }
    for path in [
        "/b.txt/.record.json",
        "/.mazeroute/watched.json",
        "/.hidden/routes.txt",
        "/b.txt/notes.txt",
        "/up/a.txt",
        "/linked/routes.txt",
        "/../a.txt",
        "/%2e%2e/a.txt",
        "/..%2fa.txt",
        "/..%5ca.txt",
        "/b.txt%2froutes.txt",
        "/%00",
    ] {
        assert_eq!(status(path), 404, "{path}");
    }
}

#[cfg(unix)]
#[test]
fn a_pipe_in_the_place_of_a_reports_file_is_not_opened() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt --report reports").exits(0);
    let daemon = Daemon::start(&sandbox, "");
    assert_eq!(daemon.status_of("/a.txt/routes.txt"), 200);
    shell(&sandbox, "cd reports/a.txt; rm routes.txt; mkfifo routes.txt");
    assert_eq!(daemon.status_of("/a.txt/routes.txt"), 404);
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    assert!(daemon.url.starts_with("http://127.0.0.1:"));
    assert_eq!(daemon.ask("/", "localhost:9", "Origin: http://localhost:9\r\n").0, 200);
    for host in ["localhost.example", "localhost:example"] {
        assert_eq!(daemon.ask("/", host, "").0, 403, "{host}");
    }
    assert_eq!(daemon.ask("/.live?/", daemon.address(), &format!("{UPGRADE}Origin: http://site.example\r\n")).0, 403);
}

#[test]
fn a_taken_default_port_is_passed_over_and_a_taken_chosen_one_is_an_error() {
    let sandboxes = [Sandbox::new(), Sandbox::new()];
    let [first, second] = sandboxes.each_ref().map(|sandbox| Daemon::of(sandbox, &mut sandbox.command("watch")));
    assert_ne!(first.url, second.url);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    Sandbox::new().run(&format!("watch --port {}", taken.local_addr().unwrap().port())).exits(2).says("is taken");
}

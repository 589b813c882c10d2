use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use crate::Desk;

/// Sends the text, and returns the first line after it that starts with `wanted`.
fn ask(port: &mut BufReader<impl Read + Write>, text: &str, wanted: &str) -> String {
    port.get_mut().write_all(text.as_bytes()).unwrap();
    port.lines().map(Result::unwrap).find(|line| line.starts_with(wanted)).unwrap()
}

fn connect(address: &str) -> BufReader<TcpStream> {
    let stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    BufReader::new(stream)
}

#[test]
fn a_tcp_sender_gets_a_banner_and_a_machine_that_takes_real_time() {
    let mut server = Desk::with(&[]).serve("port --tcp 0");
    let mut port = connect(&server.address);
    ask(&mut port, "", "Grbl 1.1");
    let started = Instant::now();
    ask(&mut port, "$110=123\n", "ok");
    ask(&mut port, "G1 X1 F60\n", "ok");
    ask(&mut port, "G4 P0\n", "ok");
    assert!(started.elapsed() > Duration::from_millis(700));
    drop(port);
    assert_eq!(server.net_steps(), [250, 0, 0, 0]);

    let mut port = connect(&server.address);
    ask(&mut port, "", "Grbl 1.1");
    assert_eq!(ask(&mut port, "$$\n", "$110="), "$110=123.000");
}

#[cfg(unix)]
#[test]
fn a_pseudo_terminal_greets_each_sender_that_opens_it() {
    let desk = Desk::with(&[("taken", "my notes")]);
    let mut server = desk.serve("port --symlink tty --speed 10");
    for (first_words, steps) in [("", 250), ("\n", 500)] {
        let device = desk.0.path().join(&server.address);
        let file = std::fs::File::options().read(true).write(true).open(device).unwrap();
        let mut port = BufReader::new(file);
        ask(&mut port, first_words, "Grbl 1.1");
        ask(&mut port, "G91 G0 Y1\nG4 P0\n$G\n", "[GC:");
        drop(port);
        assert_eq!(server.net_steps(), [0, steps, 0, 0]);
    }
    desk.detent("port --symlink taken").expect(2, &["cannot make the link"]);
    assert_eq!(desk.read("taken"), "my notes");
}

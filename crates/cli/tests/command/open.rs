use std::io::{Read, Write};
use std::net::TcpStream;

use detent_sim::link;

use crate::{Desk, Serving};

const SITE: [(&str, &str); 3] =
    [("site/index.html", "<h1>Detent"), ("site/assets/a.wasm", "wasm"), ("a.nc", "G0 X1 (mine)")];

fn connect(server: &Serving) -> TcpStream {
    let stream = TcpStream::connect(server.address.split('/').nth(2).unwrap()).unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(30))).unwrap();
    stream
}

fn get(server: &Serving, path: &str, host: &str) -> String {
    let mut stream = connect(server);
    write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

#[test]
fn the_page_is_served_with_the_input_in_its_address() {
    let desk = Desk::with(&SITE);
    let server = desk.serve("open a.nc --port 0 --no-browser");
    assert!(server.address.starts_with("http://127.0.0.1:"));
    assert!(link::decode(&server.address).unwrap().contains("G0 X1 (mine)"));
    assert!(get(&server, "/?embed", "localhost:1").ends_with("<h1>Detent"));
    assert!(get(&server, "/assets/a.wasm", "127.0.0.1").contains("application/wasm"));
}

#[test]
fn a_browsers_spare_connections_hold_nothing_up() {
    let desk = Desk::with(&SITE);
    let server = desk.serve("open --port 0 --no-browser");
    let _spare: Vec<_> = (0..16).map(|_| connect(&server)).collect();
    assert!(get(&server, "/", "localhost").ends_with("<h1>Detent"));
}

#[test]
fn a_long_input_is_fetched_instead() {
    let desk = Desk::with(&SITE);
    desk.write("a.nc", (0..3000).map(|n| format!("X{}\n", n * n)).collect::<String>());
    let server = desk.serve("open a.nc --port 0 --no-browser");
    assert!(server.address.ends_with("/#/open"));
    assert!(get(&server, "/input.scn", "127.0.0.1").contains("X8994001"));
}

#[test]
fn nothing_else_is_served_and_to_no_other_site() {
    let desk = Desk::with(&SITE);
    let server = desk.serve("open a.nc --port 0 --no-browser");
    assert!(get(&server, "/../a.nc", "127.0.0.1").starts_with("HTTP/1.1 404"));
    assert!(get(&server, "/input.scn", "example.org").starts_with("HTTP/1.1 403"));
}

#[test]
fn without_a_page_it_says_how_to_get_one() {
    Desk::with(&[]).detent("open").expect(2, &["without the page", "rustup target add"]);
}

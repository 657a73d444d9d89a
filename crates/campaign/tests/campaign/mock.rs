//! A loopback server that answers as an empty bucket, or with one error.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use crate::support::{KEY, SECRET};

#[derive(Clone, Copy)]
pub enum Answer {
    Accept,
    HangUp,
    Fail(u16, &'static str),
}

pub struct State {
    pub answer: Answer,
    pub requests: u64,
    /// The path and length of each accepted write.
    pub written: Vec<(String, u64)>,
}

/// Gives the endpoint. The server lasts as long as the tests.
pub fn serve(answer: Answer) -> (String, Arc<Mutex<State>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = format!("http://{}", listener.local_addr().unwrap());
    let state = Arc::new(Mutex::new(State { answer, requests: 0, written: Vec::new() }));
    let shared = Arc::clone(&state);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let _ = respond(&stream, &shared);
        }
    });
    (endpoint, state)
}

fn respond(mut stream: &TcpStream, state: &Mutex<State>) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let lines = (&mut reader).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|l| l.strip_prefix("content-length: "));
    let length = length.map_or(0, |digits| digits.parse().unwrap());
    io::copy(&mut reader.take(length), &mut io::sink())?;
    let request = head.first().ok_or(io::ErrorKind::UnexpectedEof)?;
    let mut state = state.lock().unwrap();
    state.requests += 1;
    let (status, body) = match (state.answer, request.strip_prefix("PUT ")) {
        (Answer::HangUp, _) => return Ok(()),
        (Answer::Accept, Some(path)) => {
            state.written.push((path.to_owned(), length));
            (200, String::new())
        }
        (Answer::Accept, None) => (200, "<ListBucketResult></ListBucketResult>".to_owned()),
        (Answer::Fail(status, code), _) => {
            (status, format!("<Error><Code>{code}</Code><Message>{KEY} {SECRET}</Message></Error>"))
        }
    };
    let length = body.len();
    let headers = format!("etag: \"1\"\r\nconnection: close\r\ncontent-length: {length}");
    write!(stream, "HTTP/1.1 {status} X\r\n{headers}\r\n\r\n{body}")
}

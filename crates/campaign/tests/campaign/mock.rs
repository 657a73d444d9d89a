//! A loopback server that answers as an empty bucket, or with one error, with or without TLS.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;

use rcgen::{CertifiedKey, KeyPair};
use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::support::{KEY, SECRET};

#[derive(Clone, Copy)]
pub enum Answer {
    Accept,
    HangUp,
    Fail(u16, &'static str),
    /// Denies the requests whose first line has this text.
    Deny(&'static str),
    /// Answers this many requests with 503 SlowDown, and then accepts.
    Throttle(u32),
}

pub struct State {
    pub answer: Answer,
    pub requests: u64,
    /// The path and length of each accepted write.
    pub written: Vec<(String, u64)>,
    /// The head of each request.
    pub heads: Vec<String>,
    /// The bodies for the requests whose first line has a text. The first that fits counts.
    pub pages: Vec<(&'static str, String)>,
}

/// Gives the endpoint. The server lasts as long as the tests.
pub fn serve(answer: Answer) -> (String, Arc<Mutex<State>>) {
    listen(answer, None)
}

/// Gives the endpoint, and the certificate to trust, as PEM.
pub fn serve_with_tls() -> (String, String) {
    let CertifiedKey::<KeyPair> { cert, signing_key } =
        rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let key = PrivateKeyDer::Pkcs8(signing_key.serialize_der().into());
    #[allow(deprecated, reason = "it uses ring, as the client does")]
    let config = ServerConfig::builder().with_no_client_auth();
    let config = config.with_single_cert(vec![cert.der().clone()], key).unwrap();
    (listen(Answer::Accept, Some(Arc::new(config))).0, cert.pem())
}

fn listen(answer: Answer, tls: Option<Arc<ServerConfig>>) -> (String, Arc<Mutex<State>>) {
    let scheme = if tls.is_some() { "https" } else { "http" };
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = format!("{scheme}://{}", listener.local_addr().unwrap());
    let state = Arc::new(Mutex::new(State {
        answer,
        requests: 0,
        written: Vec::new(),
        heads: Vec::new(),
        pages: Vec::new(),
    }));
    let shared = Arc::clone(&state);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let _ = match tls.clone().map(|tls| ServerConnection::new(tls).unwrap()) {
                Some(connection) => respond(StreamOwned::new(connection, stream), &shared),
                None => respond(stream, &shared),
            };
        }
    });
    (endpoint, state)
}

fn respond(mut stream: impl Read + Write, state: &Mutex<State>) -> io::Result<()> {
    let mut reader = BufReader::new(&mut stream);
    let lines = (&mut reader).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|l| l.strip_prefix("content-length: "));
    let length = length.map_or(0, |digits| digits.parse().unwrap());
    io::copy(&mut reader.take(length), &mut io::sink())?;
    let request = head.first().ok_or(io::ErrorKind::UnexpectedEof)?;
    let mut state = state.lock().unwrap();
    state.requests += 1;
    state.heads.push(head.join("\n"));
    let page = state.pages.iter().find(|(text, _)| request.contains(text)).cloned();
    let answer = match &mut state.answer {
        Answer::Deny(text) if request.contains(*text) => Answer::Fail(403, "AccessDenied"),
        Answer::Throttle(left @ 1..) => {
            *left -= 1;
            Answer::Fail(503, "SlowDown")
        }
        answer => *answer,
    };
    let (status, body) = match (answer, request.strip_prefix("PUT ")) {
        (Answer::HangUp, _) => return Ok(()),
        (Answer::Fail(status, code), _) => {
            (status, format!("<Error><Code>{code}</Code><Message>{KEY} {SECRET}</Message></Error>"))
        }
        _ if let Some((_, page)) = page => (200, page),
        (_, Some(path)) => {
            state.written.push((path.to_owned(), length));
            (200, String::new())
        }
        (_, None) => (200, "<ListBucketResult></ListBucketResult>".to_owned()),
    };
    let length = body.len();
    let headers = format!("etag: \"1\"\r\nconnection: close\r\ncontent-length: {length}");
    write!(stream, "HTTP/1.1 {status} X\r\n{headers}\r\n\r\n{body}")?;
    stream.flush()
}

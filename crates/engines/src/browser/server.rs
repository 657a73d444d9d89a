//! The loopback server: it hands out the page, then carries lines over the page's WebSocket.

use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Bytes, Message, WebSocket};

use crate::protocol::MAX_LINE;

const PAGE: &str = "<!DOCTYPE html><title>Ladle</title><script src=page.js></script>";

/// How long a new connection may stay silent.
const REQUEST_LIMIT: Duration = Duration::from_secs(60);

pub(super) struct PageServer {
    /// Stays bound, and unanswered, once the page is open: it is also Firefox's dead-end proxy.
    listener: TcpListener,
    port: u16,
    /// Holds a secret, so that a page in another browser cannot pose as ours.
    path: String,
    opened: (Sender<Channel>, Receiver<Channel>),
}

type Channel = (Incoming, Outgoing);

impl PageServer {
    pub(super) fn bind(secret: &str) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        Ok(Self {
            port: listener.local_addr()?.port(),
            listener,
            path: format!("/{secret}/"),
            opened: mpsc::channel(),
        })
    }

    pub(super) fn port(&self) -> u16 {
        self.port
    }

    pub(super) fn url(&self) -> String {
        format!("http://127.0.0.1:{}{}", self.port, self.path)
    }

    /// Takes new connections, and waits up to `patience` for the page to open its socket.
    pub(super) fn poll(&self, patience: Duration) -> Option<Channel> {
        // A thread each, since browsers open connections that they never use.
        while let Ok((stream, _)) = self.listener.accept() {
            let (path, port, opened) = (self.path.clone(), self.port, self.opened.0.clone());
            thread::spawn(move || respond(stream, &path, port, &opened));
        }
        self.opened.1.recv_timeout(patience).ok()
    }
}

fn respond(stream: TcpStream, path: &str, port: u16, opened: &Sender<Channel>) -> io::Result<()> {
    stream.set_nonblocking(false)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(REQUEST_LIMIT))?;
    let mut start = [0; 128];
    let length = stream.peek(&mut start)?;
    let start = String::from_utf8_lossy(&start[..length]);
    let target = start.split(' ').nth(1).and_then(|target| target.strip_prefix(path));
    match target {
        Some("") => send_file(&stream, port, "text/html", PAGE),
        Some("page.js") => send_file(&stream, port, "text/javascript", include_str!("page.js")),
        Some("socket") => opened.send(upgrade(stream)?).map_err(io::Error::other),
        _ => Ok(()),
    }
}

fn send_file(mut stream: &TcpStream, port: u16, kind: &str, body: &str) -> io::Result<()> {
    // Closing a connection with the request unread would reset it.
    for line in BufReader::new(stream).lines() {
        if line?.is_empty() {
            break;
        }
    }
    let response = format!(
        "HTTP/1.1 200 OK\r\n\
         Content-Type: {kind}; charset=utf-8\r\n\
         Content-Length: {}\r\n\
         Content-Security-Policy: default-src 'none'; script-src 'self'; \
         connect-src ws://127.0.0.1:{port}; form-action 'none'\r\n\
         X-DNS-Prefetch-Control: off\r\n\
         Connection: close\r\n\r\n{body}",
        body.len()
    );
    stream.write_all(response.as_bytes())
}

fn upgrade(stream: TcpStream) -> io::Result<Channel> {
    let config =
        WebSocketConfig::default().max_message_size(Some(MAX_LINE)).max_frame_size(Some(MAX_LINE));
    let writer = WebSocket::from_raw_socket(stream.try_clone()?, Role::Server, None);
    let socket = tungstenite::accept_with_config(stream, Some(config)).map_err(io::Error::other)?;
    socket.get_ref().set_read_timeout(None)?;
    let unread = Cursor::default();
    Ok((Incoming { socket, unread }, Outgoing(writer)))
}

/// The page's messages, end to end. It fails when the page's process dies.
pub(super) struct Incoming {
    socket: WebSocket<TcpStream>,
    unread: Cursor<Bytes>,
}

impl Read for Incoming {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.fill_buf()?.is_empty() {
            match self.socket.read().map_err(io::Error::other)? {
                Message::Text(text) => self.unread = Cursor::new(text.into()),
                Message::Close(_) => break,
                _ => {}
            }
        }
        self.unread.read(buffer)
    }
}

/// Sends each write, which must be whole lines, as one message.
pub(super) struct Outgoing(WebSocket<TcpStream>);

impl Write for Outgoing {
    fn write(&mut self, lines: &[u8]) -> io::Result<usize> {
        let text = str::from_utf8(lines).map_err(io::Error::other)?;
        self.0.send(Message::text(text)).map_err(io::Error::other)?;
        Ok(lines.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

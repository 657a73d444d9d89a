//! The server's side.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::mem::take;
use std::time::Duration;

use ladle_records::Case;

use super::request::Request;
use super::{Line, MAX_LINE, Reply, read_line};
use crate::Engine;
use crate::query::{Ability, Answer, Query};

const BUFFER: usize = 64 << 10;

/// The time for one request to a browser or a command. A built-in engine cannot be stopped, so
/// its client keeps the time.
const LIMIT: Duration = Duration::from_secs(60);

/// Answers each line of `input` with one line of `output`, until the input ends.
///
/// A bad request gets an error reply. Fails if reading or writing does, or if the engine
/// cannot be used any more.
pub fn serve(engine: &mut dyn Engine, input: impl Read, output: impl Write) -> io::Result<()> {
    serve_as(false, engine, input, output)
}

/// As [`serve`], but as an adapter does: a plain reply also has the version and the document's mode.
pub fn serve_in_full(
    engine: &mut dyn Engine,
    input: impl Read,
    output: impl Write,
) -> io::Result<()> {
    serve_as(true, engine, input, output)
}

fn serve_as(
    is_full: bool,
    engine: &mut dyn Engine,
    input: impl Read,
    output: impl Write,
) -> io::Result<()> {
    let mut input = BufReader::with_capacity(BUFFER, input);
    let mut server = Server {
        version: engine.version(),
        is_full,
        unlisted: engine.can(),
        engine,
        output: BufWriter::with_capacity(BUFFER, output),
        batch: Vec::new(),
    };
    loop {
        // Half a line is no request: the client may want its replies before it sends the rest.
        if !input.buffer().contains(&b'\n') {
            server.flush()?;
        }
        match read_line(&mut input, MAX_LINE)? {
            Line::Whole(line) | Line::Unterminated(line) => server.take(&line)?,
            Line::TooLong => {
                input.skip_until(b'\n')?;
                server.refuse(&format!("it is longer than {MAX_LINE} bytes"))?;
            }
            Line::End => return Ok(()),
        }
    }
}

struct Server<'e, W: Write> {
    engine: &'e mut dyn Engine,
    version: String,
    is_full: bool,
    /// What the engine can do, until the first reply has listed it.
    unlisted: Vec<Ability>,
    output: BufWriter<W>,
    /// Plain requests not yet answered, held for an engine that is quicker in batches.
    batch: Vec<Case>,
}

impl<W: Write> Server<'_, W> {
    fn take(&mut self, line: &[u8]) -> io::Result<()> {
        let request = serde_json::from_slice::<Request<'_>>(line).map_err(|why| why.to_string());
        match request.and_then(|request| Ok((request.rows, request.into_query()?))) {
            Err(why) => self.refuse(&why),
            Ok((rows, query)) if query.beyond(&[]).is_some() => self.answer_query(query, rows),
            Ok((true, query)) => self.answer_in_rows(query.case),
            Ok((false, query)) => {
                self.batch.push(query.case);
                if self.batch.len() >= self.engine.batch_size() {
                    self.answer_batch()?;
                }
                Ok(())
            }
        }
    }

    fn refuse(&mut self, why: &str) -> io::Result<()> {
        self.answer_batch()?;
        let mut line = Vec::new();
        Reply::error(format!("bad request: {why}"))
            .listing(&take(&mut self.unlisted))
            .append_to(&mut line);
        self.output.write_all(&line)
    }

    fn answer_batch(&mut self) -> io::Result<()> {
        if self.batch.is_empty() {
            return Ok(());
        }
        let mut lines = Vec::new();
        let parsed = self.engine.parse(&self.batch, LIMIT, &mut |_, outcome| {
            let reply = Reply::printed(outcome);
            let reply = if self.is_full { reply.in_full(outcome, &self.version) } else { reply };
            reply.listing(&take(&mut self.unlisted)).append_to(&mut lines);
        });
        self.batch.clear();
        self.output.write_all(&lines)?;
        parsed.map_err(io::Error::other)
    }

    /// Everything earlier is flushed first, and the reply leaves only once the engine has
    /// dropped its tree. So if this process dies, the first unanswered case is to blame.
    fn answer_in_rows(&mut self, case: Case) -> io::Result<()> {
        self.flush()?;
        let mut line = Vec::new();
        let parsed = self.engine.parse(&[case], LIMIT, &mut |_, outcome| {
            let reply = Reply::in_rows(outcome, &self.version);
            reply.listing(&take(&mut self.unlisted)).append_to(&mut line);
        });
        parsed.map_err(io::Error::other)?;
        self.output.write_all(&line)?;
        self.output.flush()
    }

    /// Answers a request for more than a plain tree. In rows, it is flushed as any other is.
    fn answer_query(&mut self, query: Query, rows: bool) -> io::Result<()> {
        if rows { self.flush() } else { self.answer_batch() }?;
        let answer = match query.beyond(&self.engine.can()) {
            Some(lacked) => Answer::Unsupported(lacked.lack()),
            None => self.engine.ask(&[query], LIMIT).map_err(io::Error::other)?.remove(0),
        };
        let reply = match rows {
            true => Reply::in_rows(answer.as_outcome(), &self.version),
            false if self.is_full => {
                Reply::printed(answer.as_outcome()).in_full(answer.as_outcome(), &self.version)
            }
            false => Reply::printed(answer.as_outcome()),
        };
        let mut line = Vec::new();
        reply.with_details_of(&answer).listing(&take(&mut self.unlisted)).append_to(&mut line);
        self.output.write_all(&line)?;
        if rows { self.output.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.answer_batch()?;
        self.output.flush()
    }
}

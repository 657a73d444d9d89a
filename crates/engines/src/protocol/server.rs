//! The server's side.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::mem::take;
use std::time::Duration;

use ladle_records::Case;

use super::request::Request;
use super::{Line, MAX_LINE, Reply, read_line};
use crate::{Abilities, Ability, Engine, Outcome};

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
    unlisted: Abilities,
    output: BufWriter<W>,
    /// Plain requests not yet answered, held for an engine that is quicker in batches.
    batch: Vec<Case>,
}

impl<W: Write> Server<'_, W> {
    fn take(&mut self, line: &[u8]) -> io::Result<()> {
        let request = serde_json::from_slice::<Request<'_>>(line).map_err(|why| why.to_string());
        match request.and_then(|request| Ok((request.rows, request.into_case()?))) {
            Err(why) => self.refuse(&why),
            Ok((false, (case, Abilities::NONE))) => {
                self.batch.push(case);
                if self.batch.len() >= self.engine.batch_size() {
                    self.answer_batch()
                } else {
                    Ok(())
                }
            }
            Ok((false, (case, asked))) => {
                self.answer_batch()?;
                self.answer(&[case], asked, false)
            }
            // Everything earlier is flushed first, and the reply leaves only once the engine has
            // dropped its tree. So if this process dies, the first unanswered case is to blame.
            Ok((true, (case, asked))) => {
                self.flush()?;
                self.answer(&[case], asked, true)?;
                self.output.flush()
            }
        }
    }

    fn refuse(&mut self, why: &str) -> io::Result<()> {
        self.answer_batch()?;
        let (reply, mut line) = (Reply::error(format!("bad request: {why}")), Vec::new());
        reply.listing(take(&mut self.unlisted)).append_to(&mut line);
        self.output.write_all(&line)
    }

    fn answer_batch(&mut self) -> io::Result<()> {
        let batch = take(&mut self.batch);
        if batch.is_empty() { Ok(()) } else { self.answer(&batch, Abilities::NONE, false) }
    }

    fn answer(&mut self, cases: &[Case], asked: Abilities, in_rows: bool) -> io::Result<()> {
        // A request that wants anything is alone in `cases`.
        let wants_lines = asked.has(Ability::Lines);
        let mut ran = wants_lines.then(|| self.engine.lines(&cases[0], asked, LIMIT)).flatten();
        let (version, mut lines) =
            ((self.is_full || in_rows).then_some(&*self.version), Vec::new());
        let mut reply = |_, outcome: Outcome<'_>| {
            let reply = Reply::of(outcome, in_rows, version).with_lines(ran.take());
            reply.listing(take(&mut self.unlisted)).append_to(&mut lines);
        };
        let mut answered = Ok(());
        match asked.beyond(self.engine.can()) {
            Some(lacked) => reply(0, Outcome::Unsupported(&lacked.lack())),
            None => answered = self.engine.ask(cases, asked, LIMIT, &mut reply),
        }
        self.output.write_all(&lines)?;
        answered.map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.answer_batch()?;
        self.output.flush()
    }
}

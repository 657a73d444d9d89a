//! turbohtml, which is a Python extension, in a child that times itself.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::Result;

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/turbohtml_rounds.py");

pub struct Turbohtml {
    child: Child,
    replies: BufReader<ChildStdout>,
}

impl Turbohtml {
    pub fn start(pages: &[PathBuf]) -> Result<Self> {
        let python =
            std::env::var_os("PEERS_PYTHON").ok_or("PEERS_PYTHON is unset: use bench/speed/run")?;
        let mut command = Command::new(python);
        command.arg(SCRIPT).args(pages).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let replies = BufReader::new(child.stdout.take().expect("it is piped"));
        Ok(Self { child, replies })
    }

    /// The processor time that it takes to build and drop the tree of every page.
    pub fn round(&mut self) -> Result<f64> {
        writeln!(self.child.stdin.as_mut().expect("it is piped"))?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        Ok(reply.trim().parse().map_err(|_| "turbohtml gave no time")?)
    }
}

impl Drop for Turbohtml {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.child.wait();
    }
}

//! Asking which bugs the inputs of the byte-level fuzzer show.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use std::{env, fs, thread};

use ladle_records::Case;

use crate::hunt::Find;
use crate::{Result, subject};

/// A parse of these short inputs that takes this long has hung.
const HANG: Duration = Duration::from_millis(500);

/// The log that `baseline/bytes.rs` wrote.
pub struct Baseline {
    path: PathBuf,
    log: Vec<u8>,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Self> {
        let log = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let baseline = Self { path: path.into(), log };
        if baseline.inputs().next().is_none() {
            return Err(format!("{} holds no input", path.display()).into());
        }
        Ok(baseline)
    }

    /// Every input that libFuzzer ran, in order, with the processor time that it had used.
    pub fn inputs(&self) -> impl Iterator<Item = Find> {
        let (mut rest, mut inputs) = (&self.log[..], 0);
        std::iter::from_fn(move || {
            let (time, tail) = rest.split_first_chunk()?;
            let (length, tail) = tail.split_first_chunk()?;
            let (bytes, tail) = tail.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            (rest, inputs) = (tail, inputs + 1);
            let time = Duration::from_millis(u32::from_le_bytes(*time).into());
            Some(Find { time, inputs, case: Case::new(String::from_utf8_lossy(bytes)) })
        })
    }

    /// The first input that a planted fault changes, as a child finds it with [`Self::replay`].
    pub fn first_for(&self, fault: &str) -> Result<Option<Find>> {
        let mut child = Command::new(env::current_exe()?);
        let output = child.args(["replay", fault]).arg(&self.path).output()?;
        let index = match output.status.code() {
            Some(0) => String::from_utf8(output.stdout)?.trim().parse().ok(),
            // It cannot say which input overflowed its stack, so the baseline gets the first.
            None => Some(0),
            Some(_) => return Err(String::from_utf8_lossy(&output.stderr).into()),
        };
        Ok(index.and_then(|index| self.inputs().nth(index)))
    }

    /// Prints the index of the first input on which `fault` differs from our parser, or hangs.
    pub fn replay(&self, fault: &str) -> Result<()> {
        static CURRENT: AtomicUsize = AtomicUsize::new(0);
        fn report() -> ! {
            println!("{}", CURRENT.load(Relaxed));
            process::exit(0)
        }
        let parse = subject::start(fault)?;
        thread::spawn(|| {
            loop {
                let before = CURRENT.load(Relaxed);
                thread::sleep(HANG);
                if CURRENT.load(Relaxed) == before {
                    report();
                }
            }
        });
        for (index, Find { case, .. }) in self.inputs().enumerate() {
            CURRENT.store(index, Relaxed);
            if !subject::agree(&parse(&case, false), &subject::ours(&case)) {
                report();
            }
        }
        Ok(())
    }
}

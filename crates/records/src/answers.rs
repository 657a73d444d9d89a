//! `answers.txt`: what each engine has answered to the pinned cases.
//!
//! A block of cases has one line. It names the engine and the block, gives a hash of the cases and
//! of our answers, and lists each answer that was not ours: `parse5 suite-007 1c19e3db 12:5be0c7a1`.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::record::{check_format, text_lines};
use crate::{Error, FORMAT, content_id};

const VERSION_PREFIX: &str = "# Ladle answers, format ";
/// A longer name is hashed, since each line repeats it.
const LONGEST_NAME: usize = 32;
/// No answer has this hash. It stands where two lines disagree, so that neither is accepted.
const DISPUTED: u32 = 0;

/// What an engine has answered to one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Recorded {
    /// The standard's answer.
    Ours,
    /// Any other, by its hash.
    Other(u32),
    /// Nothing that lasts: it timed out, varied, or was not asked.
    Unknown,
    /// None, since the user has kept such cases from the engine.
    LeftOut,
}

impl Recorded {
    /// The answer that these strings describe.
    pub fn of(parts: &[&str]) -> Self {
        let hash = u32::from_str_radix(&content_id(parts)[..8], 16).expect("an id is hexadecimal");
        Self::Other(hash.max(DISPUTED + 1))
    }

    /// Whether it holds the engine to anything.
    pub fn is_an_answer(self) -> bool {
        matches!(self, Self::Ours | Self::Other(_))
    }

    /// The one that lets fewer answers pass.
    fn stricter(self, other: Self) -> Self {
        match (self, other) {
            (Self::Ours, _) | (_, Self::Ours) => Self::Ours,
            (Self::LeftOut, one) | (one, Self::LeftOut) => one,
            (Self::Unknown, one) | (one, Self::Unknown) => one,
            _ if self == other => self,
            _ => Self::Other(DISPUTED),
        }
    }
}

/// The answers to one block that are not ours, by the number of the case.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct BlockAnswers(BTreeMap<usize, Recorded>);

impl BlockAnswers {
    /// The answer to the case with this number.
    pub fn get(&self, case: usize) -> Recorded {
        self.0.get(&case).copied().unwrap_or(Recorded::Ours)
    }

    /// Replaces that answer.
    pub fn set(&mut self, case: usize, answer: Recorded) {
        match answer {
            Recorded::Ours => self.0.remove(&case),
            other => self.0.insert(case, other),
        };
    }

    fn keep_stricter(&mut self, other: &Self) {
        for (case, own) in self.0.clone() {
            self.set(case, own.stricter(other.get(case)));
        }
    }
}

/// A recorded answer that the engine no longer gives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChangedAnswer {
    /// The name of its block.
    pub block: String,
    /// The hash of that block's cases and of our answers.
    pub hash: String,
    /// The number of the case in it.
    pub case: usize,
    /// What the engine answers now.
    pub now: Recorded,
}

/// The recorded answers. `Display` writes the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers {
    /// By engine, block and hash.
    blocks: BTreeMap<[String; 3], BlockAnswers>,
}

impl Answers {
    /// Reads the file. Errors name `path` and the line.
    pub fn decode(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self, Error> {
        let (path, mut answers) = (path.as_ref(), Self::default());
        for (line, text) in text_lines(path, bytes)? {
            if let Some(format) = text.strip_prefix(VERSION_PREFIX).and_then(|n| n.parse().ok()) {
                check_format(path, format)?;
            } else if !text.is_empty() && !text.starts_with('#') {
                let (key, block) = parse_line(text).ok_or_else(|| Error::Line {
                    path: path.to_owned(),
                    line,
                    cause: "expected `ENGINE BLOCK HASH CASE:HASH…`; after a merge conflict, \
                            keep the lines of both sides and delete the markers"
                        .into(),
                })?;
                let entry = answers.blocks.entry(key);
                entry.and_modify(|earlier| earlier.keep_stricter(&block)).or_insert(block);
            }
        }
        Ok(answers)
    }

    /// What `engine` has answered to the block, if that had this `hash` then.
    pub fn get(&self, engine: &str, block: &str, hash: &str) -> Option<&BlockAnswers> {
        self.blocks.get(&key(engine, block, hash))
    }

    /// Those answers, to be changed. They replace the block's under any other hash.
    pub fn entry(&mut self, engine: &str, block: &str, hash: &str) -> &mut BlockAnswers {
        let key = key(engine, block, hash);
        self.blocks.retain(|other, _| other[..2] != key[..2] || *other == key);
        self.blocks.entry(key).or_default()
    }

    /// Takes over what a shard has answered, where that is the first answer or the standard's.
    /// Gives the number of its wrong answers that are recorded as right here.
    pub fn merge(&mut self, shard: Self) -> u64 {
        let mut regressed = 0;
        for (key, theirs) in shard.blocks {
            let Some(own) = self.blocks.get_mut(&key) else {
                *self.entry(&key[0], &key[1], &key[2]) = theirs;
                continue;
            };
            let is_worse = |case: &&usize| {
                theirs.get(**case).is_an_answer() && own.get(**case) == Recorded::Ours
            };
            regressed += theirs.0.keys().filter(is_worse).count() as u64;
            for (case, answer) in own.0.clone() {
                if !answer.is_an_answer() || theirs.get(case) == Recorded::Ours {
                    own.set(case, answer.stricter(theirs.get(case)));
                }
            }
        }
        regressed
    }

    /// Whether it has answers of `engine` to a block whose name begins so.
    pub fn has_block(&self, engine: &str, start: &str) -> bool {
        let word = engine_word(engine);
        self.blocks.keys().any(|key| key[0] == word && key[1].starts_with(start))
    }

    /// Whether it has no answer at all.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// What `new` has already stays.
    pub(crate) fn rename(&mut self, old: &str, new: &str) {
        let old = engine_word(old);
        let moved: Vec<_> = self.blocks.extract_if(.., |key, _| key[0] == old).collect();
        for ([_, block, hash], answers) in moved {
            self.blocks.entry(key(new, &block, &hash)).or_insert(answers);
        }
    }
}

fn key(engine: &str, block: &str, hash: &str) -> [String; 3] {
    [engine_word(engine), block.into(), hash.into()]
}

fn engine_word(engine: &str) -> String {
    let is_word = engine.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
    if is_word && engine.len() <= LONGEST_NAME { engine.into() } else { content_id(&[engine]) }
}

fn parse_line(text: &str) -> Option<([String; 3], BlockAnswers)> {
    let mut words = text.split_whitespace();
    let key = [words.next()?, words.next()?, words.next()?];
    u64::from_str_radix(key[2], 16).ok()?;
    let answer = |word: &str| {
        let (case, hash) = word.split_once(':')?;
        let answer = match hash {
            "?" => Recorded::Unknown,
            "-" => Recorded::LeftOut,
            _ => Recorded::Other(u32::from_str_radix(hash, 16).ok().filter(|_| hash.len() == 8)?),
        };
        Some((case.parse().ok()?, answer))
    };
    Some((key.map(String::from), BlockAnswers(words.map(answer).collect::<Option<_>>()?)))
}

impl fmt::Display for Answers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{VERSION_PREFIX}{FORMAT}")?;
        for (key, BlockAnswers(answers)) in &self.blocks {
            f.write_str(&key.join(" "))?;
            for (case, answer) in answers {
                match answer {
                    Recorded::Other(hash) => write!(f, " {case}:{hash:08x}")?,
                    Recorded::LeftOut => write!(f, " {case}:-")?,
                    _ => write!(f, " {case}:?")?,
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

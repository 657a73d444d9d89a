//! Zstandard frames, with the dictionary frame of
//! [WARC files](https://iipc.github.io/warc-specifications/specifications/warc-zstd/).

use std::io::{self, BufRead, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, Dictionary, FrameDecoder, StreamingDecoder};

pub(super) const MAGIC: &[u8] = b"\x28\xB5\x2F\xFD";
pub(super) const DICTIONARY_FRAME: &[u8] = b"\x5D\x2A\x4D\x18";

/// Four times what the format asks a reader to take.
const MAX_DICTIONARY: u64 = 32 << 20;

/// An empty last block, and room for a checksum.
const END_OF_FRAME: &[u8] = &[1, 0, 0, 0, 0, 0, 0];

pub(super) fn is_skippable(head: &[u8]) -> bool {
    matches!(head, [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..])
}

/// The decoder, which keeps its dictionaries from frame to frame.
#[derive(Default)]
pub(crate) struct Frames {
    decoder: FrameDecoder,
    stage: Stage,
}

#[derive(Default)]
enum Stage {
    #[default]
    Header,
    Blocks,
    /// The blocks before this damage are being handed on.
    Damaged(io::Error),
    Done,
}

impl Frames {
    pub(super) fn expect_frame(&mut self) {
        self.stage = Stage::Header;
    }

    /// Returns 0 at the end of the frame.
    pub(super) fn read(&mut self, input: &mut impl BufRead, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let has_output = matches!(self.stage, Stage::Blocks | Stage::Damaged(_));
            if has_output && self.decoder.can_collect() > 0 {
                return self.decoder.read(out);
            }
            self.stage = match std::mem::replace(&mut self.stage, Stage::Done) {
                Stage::Header => self.read_header(input)?,
                Stage::Blocks if self.decoder.is_finished() => return self.verify().map(|()| 0),
                Stage::Blocks => self.read_block(input),
                Stage::Damaged(error) => return Err(error),
                Stage::Done => return Ok(0),
            };
        }
    }

    fn read_header(&mut self, input: &mut impl BufRead) -> io::Result<Stage> {
        let (magic_number, length) = match self.decoder.reset(&mut *input) {
            Ok(()) => return Ok(Stage::Blocks),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                magic_number,
                length,
            })) => (magic_number, length),
            Err(error) => return Err(damage(error)),
        };
        let mut content = input.take(length.into());
        let is_dictionary = magic_number.to_le_bytes() == DICTIONARY_FRAME;
        let dictionary = is_dictionary.then(|| read_dictionary(&mut content)).transpose()?;
        io::copy(&mut content, &mut io::sink())?;
        if content.limit() > 0 {
            return Err(damage("a dictionary or extension frame does not end"));
        }
        dictionary.map(|bytes| self.add_dictionary(bytes)).transpose()?;
        Ok(Stage::Done)
    }

    fn add_dictionary(&mut self, mut bytes: Vec<u8>) -> io::Result<()> {
        if bytes.starts_with(MAGIC) {
            bytes = read_dictionary(StreamingDecoder::new(&*bytes).map_err(damage)?)?;
        }
        // The library slices the fixed fields without looking at the length.
        let dictionary = std::panic::catch_unwind(|| Dictionary::decode_dict(&bytes));
        let dictionary = dictionary.map_err(|_| damage("the dictionary is cut off"))?;
        self.decoder.add_dict(dictionary.map_err(damage)?).map_err(damage)
    }

    fn read_block(&mut self, input: &mut impl BufRead) -> Stage {
        match self.decoder.decode_blocks(input, BlockDecodingStrategy::UptoBlocks(1)) {
            Ok(_) => Stage::Blocks,
            Err(error) => {
                // The decoder holds back a whole window until its frame ends.
                let _ = self.decoder.decode_blocks(END_OF_FRAME, BlockDecodingStrategy::All);
                Stage::Damaged(damage(error))
            }
        }
    }

    fn verify(&self) -> io::Result<()> {
        match self.decoder.get_checksum_from_data() {
            Some(stated) if Some(stated) != self.decoder.get_calculated_checksum() => {
                Err(damage("the checksum does not match"))
            }
            _ => Ok(()),
        }
    }
}

fn read_dictionary(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MAX_DICTIONARY + 1).read_to_end(&mut bytes)? as u64 > MAX_DICTIONARY {
        return Err(damage(format!("the dictionary exceeds the limit of {MAX_DICTIONARY} bytes")));
    }
    Ok(bytes)
}

fn damage(cause: impl ToString) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.to_string())
}

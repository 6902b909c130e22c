//! Holding a long proof's bytes on disk, until it is known whether its details are wanted.

use super::decoder::{Decoder, Garbled, Report};
use super::message::{Cursor, Message, Unread};
use crate::trace::Event;
use std::fs::File;
use std::io::{BufWriter, Read, Seek, Write};

const CHUNK_BYTES: usize = 64 << 10;

/// Why no more of the wire can be read.
pub enum Breakdown {
    Garbled,
    NoRoom(std::io::Error),
}

impl From<Garbled> for Breakdown {
    fn from(_: Garbled) -> Self {
        Self::Garbled
    }
}

impl From<std::io::Error> for Breakdown {
    fn from(error: std::io::Error) -> Self {
        Self::NoRoom(error)
    }
}

type Result<T = ()> = std::result::Result<T, Breakdown>;

/// A decoder that waits with all that comes between a `hold` and a `release`.
#[derive(Default)]
pub struct Spool {
    decoder: Decoder,
    /// The start of a message whose end has not come.
    partial: Vec<u8>,
    held: Option<BufWriter<File>>,
}

impl Spool {
    pub fn feed(&mut self, bytes: &[u8], hear: &mut impl FnMut(Report)) -> Result {
        let mut all = std::mem::take(&mut self.partial);
        all.extend_from_slice(bytes);
        let mut cursor = Cursor(&all);
        loop {
            let unread = cursor.0;
            let read = match self.held {
                None => self.decoder.read_message(&mut cursor, hear),
                Some(_) => cursor.skim(),
            };
            let message = match read {
                Ok(message) => message,
                Err(Unread::Garbled) => return Err(Breakdown::Garbled),
                Err(Unread::Incomplete) => {
                    self.partial = unread.to_vec();
                    return Ok(());
                }
            };
            if let Some(file) = &mut self.held {
                file.write_all(&unread[..unread.len() - cursor.0.len()])?;
            }
            match message {
                Message::Hold if self.held.is_none() => {
                    self.held = Some(BufWriter::with_capacity(CHUNK_BYTES, tempfile::tempfile()?));
                }
                Message::Release { is_whole } => self.release(is_whole != 0, hear)?,
                Message::Fault => self.release(true, hear)?,
                _ => {}
            }
        }
    }

    /// Decodes what is held, if anything is.
    pub fn release(&mut self, is_whole: bool, hear: &mut impl FnMut(Report)) -> Result {
        let Some(held) = self.held.take() else {
            return Ok(());
        };
        let mut file = held.into_inner().map_err(|error| error.into_error())?;
        file.rewind()?;
        self.decoder.skips_details = !is_whole;
        let mut chunk = vec![0; CHUNK_BYTES];
        while let length @ 1.. = file.read(&mut chunk)? {
            self.decoder.feed(&chunk[..length], hear)?;
            hear(Report::Event(Event::Tick));
        }
        self.decoder.skips_details = false;
        Ok(())
    }
}

//! Holding a long proof's bytes on disk, until it is known whether its details are wanted.

use super::decoder::{Decoder, Garbled, Report};
use super::message::{Cursor, Message, Unread};
use crate::trace::Event;
use std::fs::File;
use std::io::{Read, Seek, Write};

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
    held: Option<File>,
}

impl Spool {
    pub fn feed(&mut self, bytes: &[u8], hear: &mut impl FnMut(Report)) -> Result {
        let mut all = std::mem::take(&mut self.partial);
        all.extend_from_slice(bytes);
        let mut unpassed = all.as_slice();
        let mut cursor = Cursor(unpassed);
        loop {
            let unread = cursor.0;
            let message = match cursor.skim() {
                Ok(message @ (Message::Hold | Message::Release { .. } | Message::Fault)) => message,
                Ok(_) => continue,
                Err(why) => {
                    self.pass(&unpassed[..unpassed.len() - unread.len()], hear)?;
                    self.partial = unread.to_vec();
                    return match why {
                        Unread::Incomplete => Ok(()),
                        Unread::Garbled => Err(Breakdown::Garbled),
                    };
                }
            };
            self.pass(&unpassed[..unpassed.len() - cursor.0.len()], hear)?;
            unpassed = cursor.0;
            match message {
                Message::Hold if self.held.is_none() => self.held = Some(tempfile::tempfile()?),
                Message::Release { is_whole } => self.release(is_whole != 0, hear)?,
                _ => self.release(true, hear)?,
            }
        }
    }

    fn pass(&mut self, messages: &[u8], hear: &mut impl FnMut(Report)) -> Result {
        match &mut self.held {
            Some(file) => file.write_all(messages)?,
            None => self.decoder.feed(messages, hear)?,
        }
        Ok(())
    }

    /// Decodes what is held, if anything is.
    pub fn release(&mut self, is_whole: bool, hear: &mut impl FnMut(Report)) -> Result {
        let Some(mut file) = self.held.take() else {
            return Ok(());
        };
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

//! The two pipes between the hooks and the recorder.

use rustix::io::{FdFlags, fcntl_dupfd_cloexec, fcntl_setfd};
use std::io::{PipeReader, PipeWriter, Read, Result};
use std::os::fd::{OwnedFd, RawFd};
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

/// The shell scripts that start ACL2 use the descriptors below this for themselves.
const LOWEST_DESCRIPTOR: RawFd = 50;
const CHUNK_BYTES: usize = 64 << 10;
/// So many chunks may wait for the recorder before ACL2 has to.
const CHUNKS_WAITING: usize = 256;
/// A write costs ACL2 several times as much if it has to wake a reader. So short ones pile up.
const REST: Duration = Duration::from_millis(3);

/// The ends that ACL2 inherits.
pub struct Acl2Ends {
    pub wire: OwnedFd,
    pub replies: OwnedFd,
}

pub struct RecorderEnds {
    pub wire: PipeReader,
    pub replies: PipeWriter,
}

pub fn open() -> Result<(Acl2Ends, RecorderEnds)> {
    let (wire_reader, wire_writer) = std::io::pipe()?;
    let (reply_reader, reply_writer) = std::io::pipe()?;
    // A small pipe works too, with more waiting.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(&wire_reader, 1 << 20);
    let acl2 = Acl2Ends {
        wire: fcntl_dupfd_cloexec(wire_writer, LOWEST_DESCRIPTOR)?,
        replies: fcntl_dupfd_cloexec(reply_reader, LOWEST_DESCRIPTOR)?,
    };
    let recorder = RecorderEnds {
        wire: wire_reader,
        replies: reply_writer,
    };
    Ok((acl2, recorder))
}

impl Acl2Ends {
    /// Every program started from now on has them, so this comes just before ACL2's start.
    pub fn bequeath(&self) -> Result<()> {
        fcntl_setfd(&self.wire, FdFlags::empty())?;
        fcntl_setfd(&self.replies, FdFlags::empty())?;
        Ok(())
    }
}

/// Reads a pipe on a thread of its own, so that ACL2 does not wait while we write the trace.
/// Dropping the receiver closes the pipe at the next chunk.
pub fn pump(mut pipe: PipeReader) -> Receiver<Vec<u8>> {
    let (sender, receiver) = sync_channel(CHUNKS_WAITING);
    std::thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            if sender.send(buffer[..length].to_vec()).is_err() {
                return;
            }
            if length < CHUNK_BYTES {
                std::thread::sleep(REST);
            }
        }
    });
    receiver
}

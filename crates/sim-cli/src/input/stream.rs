//! Bytes that can be looked at before they are read.

use super::error::{Problem, Result, is_stdin};
use encoding_rs::{Decoder, Encoding};
use flate2::read::MultiGzDecoder;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

const CHUNK: usize = 1 << 17;
/// A gzip file may unpack to this many bytes, plus [`UNPACK_RATIO`] times its own size.
const UNPACK_ALLOWANCE: u64 = 128 << 20;
const UNPACK_RATIO: u64 = 100;

/// A buffered reader whose buffer grows to hold what must be seen at once.
pub(super) struct Stream {
    reader: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
    /// The bytes from the very start to the end, where the file system knows.
    pub size: Option<u64>,
    /// Whether it is sure to end, as a regular file is.
    pub is_finite: bool,
}

impl Stream {
    pub fn open(path: &Path) -> Result<Self> {
        let opened = if is_stdin(path) { stdin_file() } else { File::open(path).map(Some) };
        let opened = opened.map_err(|error| Problem::new(format!("cannot open it: {error}")))?;
        let Some(mut file) = opened else { return Ok(Self::new(io::stdin(), false)) };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(Problem::new("it is a folder, not a file"));
        }
        if !metadata.is_file() {
            widen_pipe(&file);
        }
        // Files under /proc claim to be empty, and standard input may be part read.
        let size = (metadata.is_file() && metadata.len() > 0).then(|| {
            metadata.len().saturating_sub(io::Seek::stream_position(&mut file).unwrap_or(0))
        });
        Ok(Self { size, ..Self::new(file, metadata.is_file()) })
    }

    pub fn new(reader: impl Read + Send + 'static, is_finite: bool) -> Self {
        let reader = Box::new(reader);
        Self {
            reader,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            has_ended: false,
            size: None,
            is_finite,
        }
    }

    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        let (end, size) = (bytes.len(), Some(bytes.len() as u64));
        Self { buffer: bytes, end, size, has_ended: true, ..Self::new(io::empty(), true) }
    }

    /// The stream that `filter` makes of this one.
    pub fn through<R: Read + Send + 'static>(self, filter: impl FnOnce(Self) -> R) -> Self {
        let is_finite = self.is_finite;
        Self::new(filter(self), is_finite)
    }

    pub fn unpacked(self) -> Self {
        self.through(|packed| {
            let taken = Arc::new(AtomicU64::new(0));
            let decoder = MultiGzDecoder::new(Counted { reader: packed, count: taken.clone() });
            Unpacked { decoder, taken, given: 0 }
        })
    }

    /// As UTF-8, without a byte-order mark.
    pub fn decoded(self, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder());
        self.through(|encoded| Decoded { encoded, decoder, ready: io::Cursor::default() })
    }

    /// The next `count` bytes, or all that are left.
    pub fn peek(&mut self, count: usize) -> Result<&[u8]> {
        while self.end - self.start < count && self.fill()? {}
        Ok(&self.buffer[self.start..self.end.min(self.start.saturating_add(count))])
    }

    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Whether nothing follows what is buffered.
    #[inline]
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Buffers more, or returns false at the end.
    pub fn fill(&mut self) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + CHUNK / 2 && !self.has_ended {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        while !self.has_ended {
            match self.reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => {
                    self.end += count;
                    return Ok(true);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(false)
    }

    /// All that is left, or `None` if that is more than `limit` bytes.
    pub fn whole(self, limit: usize) -> Result<Option<Vec<u8>>> {
        if self.size.is_some_and(|size| size > limit as u64 + (1 << 16)) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        self.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        Ok((bytes.len() <= limit).then_some(bytes))
    }
}

impl Read for Stream {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && !self.has_ended {
            return self.reader.read(out);
        }
        let count = self.buffered().read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// A pipe of the usual 64 KiB stalls its writer during every block. Anything else is left as it is.
#[cfg(target_os = "linux")]
fn widen_pipe(file: &File) {
    use std::os::fd::AsRawFd;
    // SAFETY: the descriptor is open, and this request takes an integer and touches no memory.
    unsafe { libc::fcntl(file.as_raw_fd(), libc::F_SETPIPE_SZ, 1 << 20) };
}

#[cfg(not(target_os = "linux"))]
fn widen_pipe(_: &File) {}

/// Standard input as a file, which shows whether it is a regular one.
#[cfg(unix)]
fn stdin_file() -> io::Result<Option<File>> {
    use std::os::fd::AsFd;
    Ok(Some(io::stdin().as_fd().try_clone_to_owned()?.into()))
}

#[cfg(not(unix))]
fn stdin_file() -> io::Result<Option<File>> {
    Ok(None)
}

struct Counted {
    reader: Stream,
    count: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(out)?;
        self.count.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

struct Unpacked {
    decoder: MultiGzDecoder<Counted>,
    taken: Arc<AtomicU64>,
    given: u64,
}

impl Read for Unpacked {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(out).map_err(|error| match error.kind() {
            ErrorKind::Interrupted => error,
            _ => Problem::new(format!("the gzip data are damaged or cut short: {error}")).into(),
        })?;
        self.given += count as u64;
        if self.given > UNPACK_ALLOWANCE + UNPACK_RATIO * self.taken.load(Ordering::Relaxed) {
            return Err(Problem::new(format!(
                "it unpacks to more than {} MiB plus {UNPACK_RATIO} times its size, which is the \
                 limit; pipe it through `gzip -dc` to read it all the same",
                UNPACK_ALLOWANCE >> 20
            ))
            .into());
        }
        Ok(count)
    }
}

struct Decoded {
    encoded: Stream,
    /// `None` once it has been told of the end.
    decoder: Option<Decoder>,
    ready: io::Cursor<Vec<u8>>,
}

impl Read for Decoded {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(out)?;
            let Some(decoder) = self.decoder.as_mut().filter(|_| count == 0 && !out.is_empty())
            else {
                return Ok(count);
            };
            let is_last = self.encoded.peek(1)?.is_empty();
            let encoded = self.encoded.buffered();
            let text = self.ready.get_mut();
            text.resize(3 * encoded.len() + 16, 0);
            let (_, used, written, _) = decoder.decode_to_utf8(encoded, text, is_last);
            text.truncate(written);
            self.ready.set_position(0);
            self.encoded.consume(used);
            if is_last {
                self.decoder = None;
            }
        }
    }
}

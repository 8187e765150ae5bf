//! Files that are written whole or not at all.
//!
//! This module is public for the exercises, and is no part of the stable interface.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The drafts in progress, for removal on Ctrl-C, when no destructor runs.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Replaces the file at `path` by `contents`, or leaves it as it was.
pub fn write(path: &Path, contents: &[u8]) -> Result<()> {
    WholeFile::create(path)?.finish_with(contents)
}

/// A draft beside the file to be written, which takes that file's place once it is complete.
pub(crate) struct WholeFile {
    writer: BufWriter<File>,
    /// `None` for a device or a pipe, which is written directly.
    draft: Option<TempPath>,
    path: PathBuf,
}

impl WholeFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        Self::open(path).with_context(|| cannot_write(path))
    }

    fn open(path: &Path) -> Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(special) = existing.as_ref().filter(|metadata| !metadata.is_file()) {
            ensure!(!special.is_dir(), "it is a folder");
            let writer = BufWriter::new(File::options().write(true).open(path)?);
            return Ok(Self { writer, draft: None, path: path.into() });
        }
        // A link is written through, not replaced.
        let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.into() };
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "there is no folder `{}`", folder.display());
        let mut drafts = drafts();
        // `File::create_new` honours the umask, where tempfile's own files are private.
        let draft =
            tempfile::Builder::new().prefix(".sim-").make_in(folder, |at| File::create_new(at))?;
        let (file, draft) = draft.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        drafts.push(draft.to_path_buf());
        Ok(Self { writer: BufWriter::new(file), draft: Some(draft), path })
    }

    pub(crate) fn finish_with(mut self, contents: &[u8]) -> Result<()> {
        self.write_all(contents).with_context(|| cannot_write(&self.path))?;
        self.finish()
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        let complete = || -> io::Result<()> {
            self.writer.flush()?;
            let Some(draft) = self.draft else { return Ok(()) };
            self.writer.get_ref().sync_all()?;
            drafts().retain(|path| **path != *draft);
            Ok(draft.persist(&self.path)?)
        };
        complete().with_context(|| cannot_write(&self.path))
    }
}

impl Write for WholeFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write `{}`", path.display())
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft and ends the process.
pub(crate) fn abandon_and_exit(status: i32) -> ! {
    // The lock is held to the end, so that no new draft can appear.
    let drafts = drafts();
    for path in drafts.iter() {
        let _ = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// Whether `error` only means that the reader, such as `head`, has had enough.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unfinished_file_leaves_the_old_one_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        write(&path, b"old").unwrap();
        let mut unfinished = WholeFile::create(&path).unwrap();
        unfinished.write_all(b"new").unwrap();
        drop(unfinished);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

//! The output of a listing that has a checkpoint. It grows in a file of its own, which is synced
//! before each checkpoint and cut back to that length on resuming, so each result is there once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use monoslice_core::{Job, Monomials, Options};
use monoslice_formats::{Format, Kind, Ring, Writer};

use super::store::{State, Store, Written, sha256, suffixed, sync_name};
use super::{Checkpoint, keep_apart, limit, start};
use crate::failure::{Failure, Result};
use crate::output::{Destination, Target, existing_permissions};
use crate::progress;

/// The bytes at the end of the output that a checkpoint knows by their hash. All of it would take
/// too long to read again.
const TAIL: u64 = 1 << 16;

/// The extent of the first `length` bytes after `skip`.
fn measure(mut file: &File, skip: u64, length: u64, complete: bool) -> io::Result<Written> {
    let mut tail = vec![0; length.min(TAIL) as usize];
    file.seek(SeekFrom::Start(
        skip.saturating_add(length) - tail.len() as u64,
    ))?;
    file.read_exact(&mut tail)?;
    Ok(Written {
        length,
        tail: sha256(tail),
        complete,
    })
}

/// Whether a file has what was written, after `skip` bytes.
fn holds(path: &Path, skip: u64, written: &Written) -> io::Result<bool> {
    let file = File::open(path)?;
    let length = file.metadata()?.len().saturating_sub(skip);
    let fits = length == written.length || length > written.length && !written.complete;
    Ok(fits && measure(&file, skip, written.length, written.complete)? == *written)
}

/// What decides the bytes of the output, beside the job.
fn settings(
    format: Format,
    ring: &Ring,
    kind: Kind,
    file: Option<&Path>,
    options: &Options,
) -> Vec<u8> {
    let kind = match kind {
        Kind::Components => "components",
        Kind::Labelled => "labelled",
        Kind::Monomials => "monomials",
        Kind::Sets => "sets",
        _ => "generators",
    };
    let (format, field) = (format.name(), ring.characteristic());
    let mut text = format!("{}{kind} {format} {field}\n", limit(options));
    for name in ring.names() {
        text += &format!("{} {name}\n", name.len());
    }
    let file = file.and_then(Path::file_name).unwrap_or_default();
    [text.as_bytes(), file.as_encoded_bytes()].concat()
}

/// The file of the results so far, and where they go in the end.
struct Partial<'a> {
    path: PathBuf,
    target: &'a Target,
    /// The target, if it is a regular file.
    output: Option<PathBuf>,
}

impl Checkpoint<'_> {
    /// Does a listing. `write` gives a batch to the writer.
    pub(crate) fn list(
        &self,
        job: &Job,
        target: &Target,
        (format, ring, kind): (Format, &Ring, Kind),
        options: &Options,
        write: impl Fn(&Writer<&mut Destination>, &Monomials) -> ControlFlow<()> + Sync,
    ) -> Result {
        // A format that cannot hold the results is refused before any file is made.
        Writer::new(io::sink(), format, ring, kind)?;
        let output = target.file()?;
        let settings = settings(format, ring, kind, output.as_deref(), options);
        let (mut store, state) = Store::open(self.path, job, &settings)?;
        let path = match &output {
            Some(output) => suffixed(output, ".partial"),
            None => suffixed(&store.path, ".results"),
        };
        keep_apart(&store, output.as_deref())?;
        keep_apart(&store, Some(&path))?;
        let partial = Partial {
            path,
            target,
            output,
        };
        let mut state = match state {
            Some(state) => state,
            None => partial.start(&mut store, job, options)?,
        };
        let found = |state: &State| u64::try_from(state.piece.found()).unwrap_or(u64::MAX);
        let damaged = || Failure::new(format_args!("{} is damaged", self.path.display()));
        let mut written = state.written.clone().ok_or_else(damaged)?;
        if !written.complete {
            let (mut out, file) = partial.reopen(&written)?;
            let writer = Writer::resume(&mut out, format, ring, kind, found(&state))?;
            let extent = |complete| measure(&file, 0, file.metadata()?.len(), complete);
            let sink = |batch: &Monomials| write(&writer, batch);
            self.search(job, &mut state, &mut store, options, Some(&sink), || {
                writer.flush()?;
                Ok(Some((extent(false)?, &file)))
            })?;
            progress::notices(writer.finish()?);
            file.sync_all()?;
            written = extent(true)?;
            state.written = Some(written.clone());
            store.save(&state)?;
        }
        let preamble = Writer::resume(io::sink(), format, ring, kind, found(&state))?.preamble();
        partial.deliver(&preamble, &written)
    }
}

impl Partial<'_> {
    fn failed(&self, error: io::Error) -> Failure {
        Failure::new(format_args!("cannot use {}: {error}", self.path.display()))
    }

    fn lost(&self) -> Failure {
        Failure::new(format_args!(
            "cannot resume: {} is missing, or is not as the checkpoint left it; \
             nothing was changed. To start again, remove both",
            self.path.display()
        ))
    }

    fn start(&self, store: &mut Store, job: &Job, options: &Options) -> Result<State> {
        if self.path.symlink_metadata().is_ok() {
            return Err(Failure::new(format_args!(
                "{} exists, but the checkpoint {} does not; remove it to start again",
                self.path.display(),
                store.path.display()
            )));
        }
        let nothing = Written {
            length: 0,
            tail: sha256([]),
            complete: false,
        };
        start(store, job, Some(nothing), options)
    }

    /// Cuts the file back to what was written. Returns it to append to, and to read and sync.
    fn reopen(&self, written: &Written) -> Result<(Destination, File)> {
        match holds(&self.path, 0, written) {
            Ok(true) => {}
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(self.failed(error)),
            Err(_) if written.length == 0 => {}
            _ => return Err(self.lost()),
        }
        let open = || {
            let mut options = OpenOptions::new();
            let file = options
                .read(true)
                .write(true)
                .create(true)
                .truncate(false)
                .open(&self.path)?;
            if let Some(Some(permissions)) = self
                .output
                .as_deref()
                .map(existing_permissions)
                .transpose()?
            {
                file.set_permissions(permissions)?;
            }
            file.set_len(written.length)?;
            sync_name(&self.path);
            let appending = OpenOptions::new().append(true).open(&self.path)?;
            Ok((Destination::new(appending), file))
        };
        open().map_err(|error| self.failed(error))
    }

    /// Puts the complete results in their place. After a crash anywhere in here, it can be done
    /// again.
    fn deliver(&self, preamble: &str, written: &Written) -> Result {
        if !holds(&self.path, 0, written).unwrap_or(false) {
            let is_there = |output| holds(output, preamble.len() as u64, written).unwrap_or(false);
            return match self.output.as_deref().filter(|_| !self.path.exists()) {
                Some(output) if is_there(output) => {
                    progress::notices([format_args!("{} is complete already", output.display())]);
                    Ok(())
                }
                Some(output) => Err(Failure::new(format_args!(
                    "this run has finished, but {} is missing or has changed since; \
                     remove the checkpoint to start again",
                    output.display()
                ))),
                None => Err(self.lost()),
            };
        }
        if let Some(output) = self.output.as_ref().filter(|_| preamble.is_empty()) {
            fs::rename(&self.path, output).map_err(|error| self.failed(error))?;
            sync_name(output);
            return Ok(());
        }
        let file = File::open(&self.path).map_err(|error| self.failed(error))?;
        self.target.write(|out| {
            out.write_all(preamble.as_bytes())?;
            io::copy(&mut BufReader::with_capacity(1 << 18, file), out)?;
            Ok(())
        })?;
        match &self.output {
            Some(output) => {
                sync_name(output);
                fs::remove_file(&self.path).map_err(|error| self.failed(error))
            }
            // Nothing tells whether a stream has arrived, so it must be possible to print it again.
            None => {
                let path = self.path.display();
                progress::notices([format_args!(
                    "{path} keeps the results; -o avoids this copy"
                )]);
                Ok(())
            }
        }
    }
}

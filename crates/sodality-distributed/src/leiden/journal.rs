//! What each finished level decided, in one file for each worker.
//!
//! A run is the same every time, so a second one resumes by taking the same path and reading the
//! decisions where the first searched for them. Nothing is synced: a record carries a checksum of itself
//! and of the job, and the workers resume from the last one that all of them have whole.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use crate::error::{Result, unwritable};
use crate::hash::{mix, of_bytes};
use crate::net::{Mesh, Packet};
use crate::output::LEVELS;

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    /// Tells this graph, these parameters and this worker from any other.
    key: u64,
    /// How many records an earlier run left.
    pub(super) inherited: u64,
    replayed: u64,
}

impl Journal {
    pub(super) fn open(mesh: &mut Mesh, folder: &Path, job: u64) -> Result<Self> {
        let path = folder.join(format!("{LEVELS}{}", mesh.index));
        let mut options = File::options();
        let file = options.read(true).append(true).create(true).open(&path);
        let mut journal = Self {
            file: file.map_err(unwritable(&path))?,
            key: mix(job, (mesh.count as u64) << 32 | mesh.index as u64),
            path,
            inherited: 0,
            replayed: 0,
        };
        let mut ends = vec![0];
        while let Ok((_, end)) = journal.read() {
            ends.push(end);
        }
        let counts = mesh.gather(&(ends.len() as u64 - 1))?;
        journal.inherited = counts.into_iter().min().unwrap_or(0);
        (journal.file.set_len(ends[journal.inherited as usize]))
            .and_then(|()| journal.file.rewind())
            .map_err(unwritable(&journal.path))?;
        Ok(journal)
    }

    /// The next decision of the earlier run, if it came this far.
    pub(super) fn replay(&mut self) -> Result<Option<Vec<Vec<u64>>>> {
        if self.replayed == self.inherited {
            return Ok(None);
        }
        self.replayed += 1;
        let (packet, _) = self.read().map_err(unwritable(&self.path))?;
        Ok(Some(packet.reader().value()))
    }

    pub(super) fn record(&mut self, decision: &Packet) -> Result<()> {
        let header = [
            decision.0.len() as u64,
            mix(self.key, of_bytes(&decision.0)),
        ];
        (self
            .file
            .write_all(header.map(u64::to_le_bytes).as_flattened()))
        .and_then(|()| self.file.write_all(&decision.0))
        .map_err(unwritable(&self.path))
    }

    /// A record, and where it ends.
    fn read(&mut self) -> io::Result<(Packet, u64)> {
        let (mut header, mut bytes) = ([[0; 8]; 2], Vec::new());
        self.file.read_exact(header.as_flattened_mut())?;
        let [length, checksum] = header.map(u64::from_le_bytes);
        (&self.file).take(length).read_to_end(&mut bytes)?;
        if mix(self.key, of_bytes(&bytes)) != checksum {
            return Err(io::Error::other("the record of a level is damaged"));
        }
        Ok((Packet(bytes), self.file.stream_position()?))
    }
}

//! The folder of a result, in which a run works without touching an earlier result until its own is whole.
//!
//! All that is unfinished lies in `_temporary`, which Spark's readers skip. Processes may share the
//! folder or each have their own, so for each there is one *keeper*: the process that holds its lock.
//! Once every part is on disk the keeper alone, with no more waiting on the network, moves the earlier
//! result aside, moves the new parts in, and writes `_SUCCESS`. If that fails it moves the earlier
//! result back; if it is killed meanwhile, the next run does. Parts of two runs are never side by side.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::rows::HEADER;
use crate::error::{Result, unwritable};
use crate::net::Mesh;

const SUCCESS: &str = "_SUCCESS";
const TEMPORARY: &str = "_temporary";
/// Within that: the new parts; the earlier result while it is being moved; and once all of it has been.
const NEW: &str = "new";
const LEAVING: &str = "leaving";
const REPLACED: &str = "replaced";
/// Beside those: the keeper's lock and its name, and how the records of finished levels are named.
const LOCK: &str = "lock";
const KEEPER: &str = "keeper";
pub(crate) const LEVELS: &str = "levels-";

pub(crate) struct Folder {
    path: PathBuf,
    /// Held by the keeper's first worker.
    lock: Option<File>,
}

impl Folder {
    /// Refuses, before any work is done, a folder in which a result would destroy or join other data.
    pub(crate) fn check(path: &Path, inputs: &[&Path]) -> Result<()> {
        let refuse = |why: String| Err(unwritable(path)(io::Error::other(why)));
        let absolute = std::path::absolute(path).map_err(unwritable(path))?;
        let existing = absolute
            .ancestors()
            .find_map(|above| above.canonicalize().ok());
        let (existing, is_there) = (existing.unwrap_or_default(), path.exists());
        for input in inputs.iter().filter_map(|input| input.canonicalize().ok()) {
            let is_part = input.parent() == Some(&existing) && is_part(&input) && is_there;
            if is_part || existing.starts_with(&input) {
                return refuse(format!("the input {} is there", input.display()));
            }
        }
        fs::create_dir_all(path).map_err(unwritable(path))?;
        for part in parts(path).map_err(unwritable(path))? {
            let mut start = [0; HEADER.len()];
            let mut read = || File::open(&part)?.read_exact(&mut start);
            if !(part.is_file() && read().is_ok() && start == HEADER && is_named_by_us(&part)) {
                return refuse(format!(
                    "it holds {}, which is no earlier result",
                    part.display()
                ));
            }
        }
        // Spark keeps its unfinished work under the same name, and a run ends by removing it.
        let left = fs::read_dir(path.join(TEMPORARY))
            .into_iter()
            .flatten()
            .flatten();
        let is_ours = |name: &str| {
            [NEW, LEAVING, REPLACED, LOCK, KEEPER].contains(&name)
                || name.starts_with(LEVELS)
                || name.starts_with('.')
        };
        for entry in left {
            if !entry.file_name().to_str().is_some_and(is_ours) {
                return refuse(format!(
                    "it holds {}, which no earlier run left",
                    entry.path().display()
                ));
            }
        }
        Ok(())
    }

    /// Chooses the keepers, and clears what a run that failed has left, but for its finished levels.
    pub(crate) fn claim(mesh: &mut Mesh, path: &Path) -> Result<Self> {
        let run = mesh.gather(&(RandomState::new().hash_one(0) >> 3))?[0];
        let mut folder = Self {
            path: path.to_owned(),
            lock: None,
        };
        let (name, signed) = (
            format!("{run} {}", mesh.index),
            folder.temporary().join(KEEPER),
        );
        if mesh.is_first_of_process() {
            folder.try_lock(&signed, &name).map_err(unwritable(path))?;
        }
        mesh.barrier()?;
        let keeper = fs::read_to_string(&signed).unwrap_or_default();
        if !keeper.starts_with(&format!("{run} ")) {
            return Err(unwritable(path)(io::Error::other(
                "another run is writing there",
            )));
        }
        // Where locks do not hold, the last to sign is the keeper.
        folder.lock.take_if(|_| keeper != name);
        if folder.lock.is_some() {
            let new = folder.temporary().join(NEW);
            (folder.restore().and_then(|()| remove(&new)))
                .and_then(|()| fs::create_dir(&new))
                .map_err(unwritable(path))?;
        }
        mesh.barrier()?;
        Ok(folder)
    }

    fn try_lock(&mut self, signed: &Path, name: &str) -> io::Result<()> {
        fs::create_dir_all(self.temporary())?;
        let lock = File::create(self.temporary().join(LOCK))?;
        if !matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            fs::write(signed, name)?;
            self.lock = Some(lock);
        }
        Ok(())
    }

    pub(crate) fn temporary(&self) -> PathBuf {
        self.path.join(TEMPORARY)
    }

    /// Writes each worker's `rows` to its process's part, and makes the parts the folder's result.
    pub(crate) fn publish(mut self, mesh: &mut Mesh, rows: &[u8]) -> Result<()> {
        let name = format!("part-{}.csv", mesh.index / mesh.threads);
        let staged = self.temporary().join(NEW).join(&name).with_extension("new");
        for turn in 0..mesh.threads {
            if turn == mesh.index % mesh.threads {
                let append = || {
                    let mut file = File::options().append(true).create(true).open(&staged)?;
                    file.write_all(if turn == 0 { HEADER } else { &[] })?;
                    // Some file systems say only now that they are full.
                    file.write_all(rows).and_then(|()| file.sync_all())
                };
                append().map_err(|error| {
                    let _ = fs::remove_file(&staged);
                    unwritable(&self.path.join(&name))(error)
                })?;
            }
            mesh.barrier()?;
        }
        if let Some(lock) = self.lock.take() {
            mesh.uninterrupted(|| {
                let replaced = self.replace().inspect_err(|_| drop(self.restore()));
                replaced.map_err(unwritable(&self.path))?;
                drop(lock);
                // The result stands, whatever is left here.
                let _ = fs::remove_dir_all(self.temporary());
                Ok(())
            })?;
        }
        mesh.barrier()
    }

    fn replace(&self) -> io::Result<()> {
        let [new, leaving, replaced] =
            [NEW, LEAVING, REPLACED].map(|own| self.temporary().join(own));
        // Whatever needs room on the disk comes first.
        File::create(new.join(SUCCESS))?;
        fs::create_dir(&leaving)?;
        move_result(&self.path, &leaving, true)?;
        fs::rename(&leaving, &replaced)?;
        move_result(&new, &self.path, false)?;
        // Not every system can sync a folder.
        let _ = File::open(&self.path).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// Undoes a [`Self::replace`] that did not finish.
    fn restore(&self) -> io::Result<()> {
        let [leaving, replaced] = [LEAVING, REPLACED].map(|own| self.temporary().join(own));
        if replaced.exists() && !self.path.join(SUCCESS).exists() {
            parts(&self.path)?.iter().try_for_each(fs::remove_file)?;
            fs::rename(&replaced, &leaving)?;
        }
        if leaving.exists() {
            move_result(&leaving, &self.path, false)?;
        }
        remove(&leaving).and_then(|()| remove(&replaced))
    }
}

/// Moves the parts, and before or after them the mark that they are whole, if there is one.
fn move_result(from: &Path, to: &Path, is_mark_first: bool) -> io::Result<()> {
    let (mark, parts) = (from.join(SUCCESS), parts(from)?);
    let move_mark = |is_due: bool| match is_due && mark.exists() {
        true => fs::rename(&mark, to.join(SUCCESS)),
        false => Ok(()),
    };
    move_mark(is_mark_first)?;
    for part in parts {
        let name = to.join(part.file_name().unwrap_or_default());
        fs::rename(&part, name.with_extension("csv"))?;
    }
    move_mark(!is_mark_first)
}

/// Whatever a reader of the folder would take for a part.
fn parts(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<PathBuf> = paths.collect::<io::Result<_>>()?;
    paths.retain(|path| is_part(path));
    Ok(paths)
}

fn is_part(path: &Path) -> bool {
    (path.file_name()).is_some_and(|name| name.as_encoded_bytes().starts_with(b"part-"))
}

fn is_named_by_us(part: &Path) -> bool {
    let number = || {
        part.file_name()?
            .to_str()?
            .strip_prefix("part-")?
            .strip_suffix(".csv")
    };
    number().is_some_and(|number| number.parse::<u32>().is_ok())
}

fn remove(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

//! `--local`: starts the processes of a cluster on the loopback address, and waits for them.
//!
//! Each child binds a port that the system chooses and prints it, and is then told all the addresses.
//! So no port can be taken between its choice and its use. A child that fails prints why, and the
//! launcher passes on one cause. A child stops when its input closes, so none outlives the launcher.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::num::NonZero;
use std::process::{Child, ChildStdout, Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, thread};

use sodality_distributed::Cluster;

use crate::arguments::{Job, Method};
use crate::failure::{FAULT, Failure};
use crate::process;

/// How long the others have to stop by themselves once one child has failed.
const GRACE: Duration = Duration::from_secs(2);

/// Kills whichever children are left.
struct Children(Vec<Child>);

impl Drop for Children {
    fn drop(&mut self) {
        for child in &mut self.0 {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}

pub(crate) fn launch(job: &Job, count: usize) -> Result<(), Failure> {
    let mut children = Children(Vec::new());
    let outputs = start(job, count, &mut children)
        .map_err(|error| Failure::new(format_args!("cannot start the processes: {error}")))?;
    let (sender, ended) = mpsc::channel();
    for (number, mut output) in outputs.into_iter().enumerate() {
        let sender = sender.clone();
        let listen = move || {
            let mut message = String::new();
            let _ = output.read_to_string(&mut message);
            sender.send((number, message))
        };
        thread::Builder::new().spawn(listen).map_err(Failure::new)?;
    }
    drop(sender);

    let (mut failure, mut deadline) = (None::<Failure>, None::<Instant>);
    while let Some((number, message)) = match deadline {
        Some(deadline) => {
            (ended.recv_timeout(deadline.saturating_duration_since(Instant::now()))).ok()
        }
        None => ended.recv().ok(),
    } {
        // Waiting closes the child's input, which it would take for the launcher's death.
        let _input = children.0[number].stdin.take();
        let status = children.0[number].wait().map_err(Failure::new)?;
        if status.success() {
            // As when `--stats` names the standard output.
            (io::stdout().write_all(message.as_bytes())).map_err(Failure::new)?;
            continue;
        }
        deadline.get_or_insert(Instant::now() + GRACE);
        match status.code().filter(|_| !message.is_empty()) {
            Some(code) => {
                let status = code as u8;
                failure.get_or_insert(Failure { message, status });
            }
            // The others only know that it is gone.
            None => {
                failure = Some(Failure::new(format_args!(
                    "lost process {number}: it died ({status})"
                )))
            }
        }
    }
    failure.map_or(Ok(()), Err)
}

fn start(
    job: &Job,
    count: usize,
    children: &mut Children,
) -> io::Result<Vec<BufReader<ChildStdout>>> {
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    let threads = job.threads.unwrap_or((cores / count).max(1));
    for number in 0..count {
        let mut command = Command::new(env::current_exe()?);
        // Before the user's own arguments, which may end in `--` and the input.
        let mut arguments = env::args_os().skip(1);
        command
            .args(arguments.by_ref().take(2))
            .arg(format!("--child={number}"));
        command.args(
            job.threads
                .is_none()
                .then(|| format!("--threads={threads}")),
        );
        // glibc would reserve 64 MB of addresses for each thread that only tends a socket.
        if env::var_os("MALLOC_ARENA_MAX").is_none() {
            command.env("MALLOC_ARENA_MAX", threads.max(1).to_string());
        }
        let command = command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        children.0.push(command.spawn()?);
    }
    let outputs = children
        .0
        .iter_mut()
        .filter_map(|child| child.stdout.take());
    let (mut outputs, mut addresses) = (Vec::from_iter(outputs.map(BufReader::new)), String::new());
    for (number, output) in outputs.iter_mut().enumerate() {
        let mut line = String::new();
        output.read_line(&mut line)?;
        if line.trim().parse::<std::net::SocketAddr>().is_err() {
            return Err(io::Error::other(format!("process {number} died. {line}")));
        }
        addresses += &line.replace('\n', " ");
    }
    for input in children
        .0
        .iter_mut()
        .filter_map(|child| child.stdin.as_mut())
    {
        writeln!(input, "{addresses}")?;
    }
    Ok(outputs)
}

/// Is the child of this `number`.
pub(crate) fn serve(method: &Method, number: usize) -> ExitCode {
    let meet = || -> io::Result<Cluster> {
        let (listener, mut addresses) =
            (TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?, String::new());
        writeln!(io::stdout(), "{}", listener.local_addr()?)?;
        io::stdin().read_line(&mut addresses)?;
        thread::Builder::new().spawn(|| {
            let _ = io::copy(&mut io::stdin(), &mut io::sink());
            std::process::exit(FAULT.into());
        })?;
        Ok(Cluster::new(addresses.split_whitespace(), number).listener(listener))
    };
    let cluster = meet().map_err(Failure::new);
    match cluster.and_then(|cluster| process::run(method, cluster, number == 0)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure { message, status }) => {
            let _ = write!(io::stdout(), "{message}");
            ExitCode::from(status)
        }
    }
}

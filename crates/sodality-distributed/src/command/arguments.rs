//! The command line.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::BoolishValueParser;
use clap::{ArgGroup, Args, Parser, Subcommand, value_parser};
use sodality_distributed::{Dialect, EdgeFiles};

const CLUSTER: &str = "The processes";
const GRAPH: &str = "Reading the graph";

/// Finds communities in graphs that one machine cannot hold
#[derive(Parser)]
#[command(name = "sodality-distributed", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find communities
    #[command(subcommand)]
    Detect(Method),
}

#[derive(Subcommand)]
pub(crate) enum Method {
    /// Maximise modularity; after a fault, the same command resumes from the last finished level
    Leiden {
        /// Higher values give smaller communities
        #[arg(
            long,
            value_name = "X",
            default_value_t = 1.0,
            allow_negative_numbers = true
        )]
        resolution: f64,
        #[command(flatten)]
        job: Job,
    },
    /// Spread known classes from seeds
    Seeded {
        /// The known nodes, as rows of `node community [affinity]`
        #[arg(long, value_name = "FILE")]
        seeds: PathBuf,
        #[command(flatten)]
        job: Job,
    },
}

impl Method {
    pub(crate) fn job(&self) -> &Job {
        let (Self::Leiden { job, .. } | Self::Seeded { job, .. }) = self;
        job
    }

    /// The files and folders that the run reads.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Path> {
        let seeds = match self {
            Self::Seeded { seeds, .. } => Some(&**seeds),
            Self::Leiden { .. } => None,
        };
        let job = self.job();
        [Some(&*job.graph), seeds, job.hosts.as_deref()]
            .into_iter()
            .flatten()
    }
}

#[derive(Args)]
#[command(group(ArgGroup::new("where").required(true).args(["local", "hosts"])))]
pub(crate) struct Job {
    /// An edge list, or a folder of parts; plain or gzipped
    pub(crate) graph: PathBuf,
    /// Where to write part-N.csv, and then _SUCCESS
    #[arg(short, long, value_name = "FOLDER")]
    pub(crate) output: PathBuf,
    /// Leave a graph of fewer edges to the single-machine engine [default: 1000000]
    #[arg(long, value_name = "EDGES")]
    pub(crate) gather_below: Option<u64>,
    /// The seed of the random choices, of which seeded detection makes none
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) rng_seed: u64,
    /// Also write times, rounds and bytes sent, as JSON
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,

    /// Start this many processes on the loopback address
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=64), help_heading = CLUSTER)]
    pub(crate) local: Option<u16>,
    /// Join a cluster, with a host:port on each line of this file. There is no authentication: use a
    /// trusted network
    #[arg(long, value_name = "FILE", requires = "process", help_heading = CLUSTER)]
    pub(crate) hosts: Option<PathBuf>,
    /// Which of those addresses is this process's, from 0
    #[arg(long, value_name = "I", conflicts_with = "local", help_heading = CLUSTER)]
    pub(crate) process: Option<usize>,
    /// The workers in each process [default: the cores, which --local shares out]
    #[arg(long, value_name = "N", help_heading = CLUSTER)]
    pub(crate) threads: Option<usize>,
    /// How long to wait for a process that has not arrived or has fallen silent
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds, help_heading = CLUSTER)]
    pub(crate) timeout: Duration,
    /// Marks a process that --local has started.
    #[arg(long, hide = true, requires = "local")]
    pub(crate) child: Option<usize>,

    /// Read every edge as if it had no weight
    #[arg(long, help_heading = GRAPH)]
    ignore_weights: bool,
    /// The column of the weights, by name or by number from 1
    #[arg(long, value_name = "COLUMN", conflicts_with = "ignore_weights", help_heading = GRAPH)]
    weight_column: Option<String>,
    /// The column of one end of each edge
    #[arg(long, value_name = "COLUMN", help_heading = GRAPH)]
    source_column: Option<String>,
    /// The column of the other end
    #[arg(long, value_name = "COLUMN", help_heading = GRAPH)]
    target_column: Option<String>,
    /// Whether a row of column names comes first
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), help_heading = GRAPH)]
    header: Option<bool>,
    /// What separates the fields: a character, `tab` or `space`
    #[arg(long, value_name = "CHARACTER", value_parser = character, help_heading = GRAPH)]
    delimiter: Option<char>,
    /// The decimal mark of the weights: `point` or `comma`
    #[arg(long, value_name = "CHARACTER", value_parser = character, help_heading = GRAPH)]
    decimal_mark: Option<char>,
    /// Whether lines that start with # or % are comments
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), help_heading = GRAPH)]
    comments: Option<bool>,
}

impl Job {
    pub(crate) fn edges(&self) -> EdgeFiles {
        let dialect = self
            .header
            .into_iter()
            .fold(Dialect::new(), Dialect::header);
        let dialect = self.delimiter.into_iter().fold(dialect, Dialect::delimiter);
        let dialect = (self.decimal_mark.into_iter()).fold(dialect, Dialect::decimal_mark);
        let dialect = self.comments.into_iter().fold(dialect, Dialect::comments);
        let edges =
            (EdgeFiles::new(&self.graph).dialect(dialect)).ignore_weights(self.ignore_weights);
        let edges =
            (self.source_column.as_deref().into_iter()).fold(edges, EdgeFiles::source_column);
        let edges =
            (self.target_column.as_deref().into_iter()).fold(edges, EdgeFiles::target_column);
        (self.weight_column.as_deref().into_iter()).fold(edges, EdgeFiles::weight_column)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|own| Duration::try_from_secs_f64(own).ok());
    seconds.ok_or("expected a number of seconds")
}

fn character(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        "point" => Ok('.'),
        _ => (text.parse())
            .map_err(|_| "expected one character, or tab, space, comma, semicolon or point"),
    }
}

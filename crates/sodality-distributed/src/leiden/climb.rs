//! Move, refine, merge, and repeat on the merged graph.
//!
//! The loop has the departures that give the single-machine engine its quality. The two lowest levels
//! first merge whole communities, found at a higher resolution. Nodes also move on the way down. The
//! levels that cost little are climbed more than once. A second iteration starts from the first one's
//! result unless that is stable, and at the end whatever is not connected is split.

use std::path::Path;

use super::finish::{either, modularity, on_one_worker};
use super::journal::Journal;
use super::ledger::Ledger;
use super::moving::{Effort, Moves, move_nodes, refine};
use crate::error::Result;
use crate::graph::{Contraction, Halo, Level, components, contract, look_up};
use crate::hash::{mix, of_bytes};
use crate::job::{Outcome, Report};
use crate::net::{Mesh, Packet};

/// Multiplies the resolution on the opening levels, of a graph with at least so many edges.
const OPENING: f64 = 8.0;
const OPENING_LEVELS: usize = 2;
const MIN_OPENING_EDGES: u64 = 1 << 15;
/// A level is cheap if it has less than this share of the first one's edges, or than so many.
const CHEAP_LEVEL_DIVISOR: u64 = 8;
const NEGLIGIBLE_EDGES: u64 = 1 << 11;
/// A refinement that leaves more than this share of the nodes is not worth a level of its own.
const MAX_PART_SHARE: f64 = 0.8;
/// If single nodes can add no more modularity than this to the first iteration's, there is no second.
const STABLE_GAIN: f64 = 1e-4;
/// Only a graph built for the purpose would reach this.
const MAX_LEVELS: usize = 64;
/// How long nodes move on the way up, on the way down, between the iterations, and last of all.
const UPWARDS: Effort = Effort {
    max_sweeps: 3,
    tolerance: 1e-3,
};
const DOWNWARDS: Effort = Effort {
    max_sweeps: 2,
    tolerance: 1e-3,
};
const BETWEEN: Effort = Effort {
    max_sweeps: 1,
    tolerance: 0.0,
};
const AT_THE_END: Effort = Effort {
    max_sweeps: 8,
    tolerance: 1e-4,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) resolution: f64,
    pub(crate) rng_seed: u64,
    pub(crate) gather_below: u64,
}

/// `folder` is where finished levels are recorded.
pub(crate) fn detect(
    mesh: &mut Mesh,
    level: &Level,
    settings: Settings,
    folder: &Path,
) -> Result<Outcome> {
    let job = [
        of_bytes(env!("CARGO_PKG_VERSION").as_bytes()),
        level.owners.total(),
        // Where a worker's range ends also depends on how often the input repeats its edges.
        level.owners.own.end,
        settings.resolution.to_bits(),
        settings.rng_seed,
        settings.gather_below,
    ];
    let mut climber = Climber {
        journal: Journal::open(mesh, folder, job.into_iter().fold(level.fingerprint, mix))?,
        mesh,
        settings,
        steps: 0,
        draws: 0,
        is_within_step: false,
    };
    if let resumed @ 1.. = climber.journal.inherited {
        climber
            .mesh
            .say(format_args!("resuming after level {resumed}"));
    }
    let mut communities = climber.ascend(level, None)?;
    if level.edge_count >= settings.gather_below {
        let mut decision = climber.step(&mut |own| {
            let (moved, gain) = own.moved(level, &communities, BETWEEN)?;
            let is_stable = 2.0 * gain as f64 <= STABLE_GAIN * level.total_volume as f64;
            Ok(vec![vec![is_stable.into()], moved])
        })?;
        communities = decision.pop().unwrap_or_default();
        if decision != [[1]] {
            communities = climber.ascend(level, Some(communities))?;
            communities =
                climber.step_of_one(|own| Ok(own.moved(level, &communities, AT_THE_END)?.0))?;
        }
    }
    let (levels, resumed_levels) = (climber.steps, climber.journal.inherited);

    level.halo.share(mesh, &mut communities)?;
    let pieces = components(mesh, level, |a, b| communities[a] == communities[b])?;
    drop(communities);
    let ledger = Ledger::new(mesh, level, Some(&pieces))?;
    let modularity = modularity(mesh, &ledger, settings.resolution)?;
    drop(ledger);
    let numbered = Contraction::new(mesh, level, &pieces)?;
    Ok(Outcome {
        report: Report {
            community_count: numbered.owners.total(),
            objective: Some(modularity),
            levels,
            resumed_levels,
            ..Report::default()
        },
        communities: numbered.groups,
        names: None,
    })
}

/// A level that has been merged into the one above it.
struct Rung {
    /// Kept for the way down, unless it is the first level or there is no room.
    level: Option<Level>,
    first_id: u64,
    merged: Contraction,
}

struct Climber<'a> {
    mesh: &'a mut Mesh,
    settings: Settings,
    journal: Journal,
    /// Random choices depend on the step and the draws within it, so a step can be skipped.
    steps: u64,
    draws: u64,
    is_within_step: bool,
}

impl Climber<'_> {
    fn draw(&mut self) -> u64 {
        self.draws += 1;
        mix(self.settings.rng_seed, self.steps << 32 | self.draws)
    }

    /// Runs `search` and records its result, unless an earlier run has.
    fn step(
        &mut self,
        search: &mut dyn FnMut(&mut Self) -> Result<Vec<Vec<u64>>>,
    ) -> Result<Vec<Vec<u64>>> {
        if self.is_within_step {
            return search(self);
        }
        (self.steps, self.draws) = (self.steps + 1, 0);
        if let Some(decision) = self.journal.replay()? {
            return Ok(decision);
        }
        self.is_within_step = true;
        let decision = search(self)?;
        self.is_within_step = false;
        self.journal.record(&Packet::of(&decision))?;
        // A level is finished only when every worker has its record.
        self.mesh.barrier()?;
        self.mesh.say(format_args!("finished level {}", self.steps));
        Ok(decision)
    }

    fn step_of_one(
        &mut self,
        mut search: impl FnMut(&mut Self) -> Result<Vec<u64>>,
    ) -> Result<Vec<u64>> {
        let mut decision = self.step(&mut |own| Ok(vec![search(own)?]))?;
        Ok(decision.pop().unwrap_or_default())
    }

    /// Goes up to the top and down again. Without a `start`, it starts from single nodes.
    fn ascend(&mut self, first: &Level, start: Option<Vec<u64>>) -> Result<Vec<u64>> {
        let opens =
            start.is_none() && !self.is_within_step && first.edge_count >= MIN_OPENING_EDGES;
        let is_first_iteration = start.is_none();
        let cheap = (first.edge_count / CHEAP_LEVEL_DIVISOR).max(NEGLIGIBLE_EDGES);
        // The levels that wait for the way down may have as many edges as the first.
        let mut room = first.edge_count;
        let (mut rungs, mut above, mut start) = (Vec::<Rung>::new(), None::<Level>, start);
        let mut communities = loop {
            let (level, depth) = (above.as_ref().unwrap_or(first), rungs.len());
            if level.edge_count < self.settings.gather_below.max(1) {
                break self.step_of_one(|own| {
                    let (resolution, rng_seed) = (own.settings.resolution, own.draw());
                    on_one_worker(own.mesh, level, start.as_deref(), resolution, rng_seed)
                })?;
            }
            if !self.is_within_step && depth > 0 && level.edge_count < cheap {
                break self.step_of_one(|own| {
                    let found = own.ascend(level, start.take())?;
                    match is_first_iteration {
                        true => own.ascend(level, Some(found)),
                        false => Ok(found),
                    }
                })?;
            }
            let is_opening = opens && depth < OPENING_LEVELS;
            let mut decision = self.step(&mut |own| own.search(level, start.take(), is_opening))?;
            let parts = decision.split_off(1).pop();
            let communities = decision.pop().unwrap_or_default();

            let nodes = level.owners.total();
            let refined = parts.map(|parts| Contraction::new(self.mesh, level, &parts));
            let is_worthwhile =
                |parts: &Contraction| parts.owners.total() as f64 <= MAX_PART_SHARE * nodes as f64;
            let mut merged;
            (merged, start) = match refined.transpose()?.filter(is_worthwhile) {
                Some(parts) => {
                    let inherited = self.inherit(level, &communities, &parts)?;
                    (parts, Some(inherited))
                }
                None => (Contraction::new(self.mesh, level, &communities)?, None),
            };
            if (merged.owners.total() == nodes && !is_opening) || depth == MAX_LEVELS {
                break communities;
            }
            drop(communities);
            let (next, first_id) = (contract(self.mesh, level, &mut merged)?, level.id(0));
            let level = above.replace(next).filter(|level| level.edge_count <= room);
            room -= level.as_ref().map_or(0, |level| level.edge_count);
            rungs.push(Rung {
                level,
                first_id,
                merged,
            });
        };
        drop(above);
        while let Some(rung) = rungs.pop() {
            communities = self.project(&rung, &communities)?;
            if let Some(level) = &rung.level {
                communities =
                    self.step_of_one(|own| Ok(own.moved(level, &communities, DOWNWARDS)?.0))?;
            }
        }
        Ok(communities)
    }

    /// The communities of one level, and then their parts unless whole communities are to be merged.
    fn search(
        &mut self,
        level: &Level,
        start: Option<Vec<u64>>,
        is_opening: bool,
    ) -> Result<Vec<Vec<u64>>> {
        let mut ledger = Ledger::new(self.mesh, level, start.as_deref())?;
        drop(start);
        let how = Moves {
            resolution: self.settings.resolution * if is_opening { OPENING } else { 1.0 },
            effort: UPWARDS,
            salt: self.draw(),
        };
        move_nodes(self.mesh, &mut ledger, how)?;
        let communities = ledger.communities();
        if is_opening {
            return Ok(vec![communities]);
        }
        let (fence, salt) = (ledger.into_labels(), self.draw());
        let parts = refine(self.mesh, level, &fence, how.resolution, salt)?;
        Ok(vec![communities, parts])
    }

    fn moved(&mut self, level: &Level, start: &[u64], effort: Effort) -> Result<(Vec<u64>, u64)> {
        let mut ledger = Ledger::new(self.mesh, level, Some(start))?;
        let how = Moves {
            resolution: self.settings.resolution,
            effort,
            salt: self.draw(),
        };
        let gain = move_nodes(self.mesh, &mut ledger, how)?;
        Ok((ledger.communities(), gain))
    }

    /// The community of each own part, named by one of its parts.
    fn inherit(
        &mut self,
        level: &Level,
        communities: &[u64],
        parts: &Contraction,
    ) -> Result<Vec<u64>> {
        const NONE: u64 = u64::MAX;
        let old = Vec::from_iter(parts.founders.iter().map(|&own| communities[own as usize]));
        let (halo, slots) = Halo::of(self.mesh, &level.owners, &old)?;
        let pick = |name: u64, part: u64| {
            if name == NONE {
                part
            } else {
                either(name, part)
            }
        };
        let mut names = vec![NONE; halo.slots.count()];
        for (part, &slot) in parts.owners.own.clone().zip(&slots) {
            names[slot as usize] = pick(names[slot as usize], part);
        }
        halo.collect(self.mesh, &mut names, NONE, pick)?;
        halo.share_where(self.mesh, &mut names, |_, &name| name != NONE)?;
        Ok(slots.iter().map(|&slot| names[slot as usize]).collect())
    }

    /// Takes the communities of the level above down to the rung's nodes, and to names among those.
    fn project(&mut self, rung: &Rung, communities: &[u64]) -> Result<Vec<u64>> {
        let Rung { merged, .. } = rung;
        let founders = (merged.founders.iter()).map(|&own| rung.first_id + u64::from(own));
        let renamed = look_up(self.mesh, &merged.owners, communities, founders.collect())?;
        look_up(self.mesh, &merged.owners, &merged.groups, renamed)
    }
}

//! Joining many modules at once.
//!
//! A loose cluster, such as a cloud of nearest neighbours, is first cut into patches. No two of them
//! may gain by merging though all of them would, and moves never get there. A walk of a longer
//! Markov time does merge them, so its modules are the candidates, and each is judged by itself.

use sodality_graph::CommunityId;

use crate::DetectError;
use crate::engine::{Climber, Groups, Plan, Problem, alone, relabel};

/// What the Markov time is divided by, for each round of candidates.
const SHARPNESSES: [f64; 2] = [0.6, 0.3];
/// A smaller gain, in units, is not worth another climb.
const MIN_GAIN: f64 = 0.002;

/// Returns the modules after the unions that shorten the description, if there are any.
pub(super) fn united(
    problem: &dyn Problem,
    mut membership: Vec<CommunityId>,
    mut climber: Climber,
) -> Result<Option<Vec<CommunityId>>, DetectError> {
    let groups = Groups::new(&mut membership);
    let modules = problem.aggregate(&membership, &groups, &mut climber.workers)?;
    let (mut candidates, mut unions) = (alone(groups.len()), alone(groups.len()));
    // What each module's union gains, shared evenly among its modules.
    let mut shares = vec![0.0; groups.len()];
    for sharpness in SHARPNESSES {
        climber.plan = Plan {
            refines: false,
            iterations: Some(1),
            sharpness,
            ..climber.plan
        };
        let grouped = Groups::new(&mut candidates);
        let level = modules.aggregate(&candidates, &grouped, &mut climber.workers)?;
        let above = climber.run(&*level, None, None)?.membership;
        relabel(&mut candidates, &above);

        let grouped = Groups::new(&mut candidates);
        for members in (0..grouped.len()).map(|group| grouped.members_of(group)) {
            let so_far: f64 = members.iter().map(|&module| shares[module as usize]).sum();
            let gain = modules.union_gain(members, &candidates);
            if gain > so_far {
                for &module in members {
                    unions[module as usize] = members[0];
                    shares[module as usize] = gain / members.len() as f64;
                }
            }
        }
    }
    let is_any = shares.iter().sum::<f64>() > MIN_GAIN * problem.unit();
    Ok(is_any.then(|| Vec::from_iter(membership.iter().map(|&module| unions[module as usize]))))
}

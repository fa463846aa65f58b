//! Breadth-first search from many nodes at once.

use super::ids::Owners;
use super::level::Level;
use crate::error::Result;
use crate::net::Mesh;

/// The nodes at one distance.
pub(crate) struct Ring {
    /// The own ones, ascending.
    pub(crate) nodes: Vec<u32>,
    /// Their places among those of all workers.
    pub(crate) ranks: Owners,
}

/// The rings around the own `nodes` of all workers, which ascend and are the first; at most `limit`.
pub(crate) fn rings(
    mesh: &mut Mesh,
    level: &Level,
    mut nodes: Vec<u32>,
    limit: usize,
) -> Result<Vec<Ring>> {
    let (mut rings, mut seen) = (Vec::new(), vec![false; level.slot_count()]);
    nodes.iter().for_each(|&own| seen[own as usize] = true);
    loop {
        let ranks = Owners::of(mesh, nodes.len())?;
        if ranks.total() == 0 || rings.len() == limit {
            return Ok(rings);
        }
        let hubs = nodes
            .iter()
            .filter_map(|&own| level.hub_place(level.id(own as usize)));
        let hubs = match level.hubs.is_empty() {
            true => Vec::new(),
            false => mesh.concat(hubs.map(|place| place as u32).collect())?,
        };
        let fragments = hubs.iter().map(|&place| level.own_count() + place as usize);
        let (mut next, mut packets, firsts) = (Vec::new(), mesh.packets(), &level.halo.firsts);
        for row in nodes.iter().map(|&own| own as usize).chain(fragments) {
            for slot in level.targets(row).iter().map(|&slot| slot as usize) {
                if std::mem::replace(&mut seen[slot], true) {
                    continue;
                }
                match firsts
                    .partition_point(|&first| first <= slot)
                    .checked_sub(1)
                {
                    Some(worker) => packets[worker].put((slot - firsts[worker]) as u64),
                    None => next.push(slot as u32),
                }
            }
        }
        for (packet, watched) in mesh.exchange(packets)?.iter().zip(&level.halo.watched) {
            let mut reader = packet.reader();
            while reader.has_more() {
                let own = watched[reader.index()];
                next.extend((!std::mem::replace(&mut seen[own as usize], true)).then_some(own));
            }
        }
        next.sort_unstable();
        let nodes = std::mem::replace(&mut nodes, next);
        rings.push(Ring { nodes, ranks });
    }
}

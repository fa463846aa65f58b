//! A kinetic tournament: the highest of a changing set of lines, at an `x` that only grows.

use sodality_graph::CommunityId;

/// The gain of merging with `partner`, as a function of one's own volume `x`.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) weight: f64,
    pub(super) partner_volume: f64,
    pub(super) partner: CommunityId,
}

impl Line {
    const VACANT: Self = Self {
        weight: f64::NEG_INFINITY,
        partner_volume: 0.0,
        partner: CommunityId::MAX,
    };

    pub(super) fn at(self, x: f64) -> f64 {
        self.weight - self.partner_volume * x
    }
}

#[derive(Clone, Copy)]
struct Match {
    winner: u32,
    /// No result in this subtree changes before `x` reaches this.
    expiry: f64,
}

/// Match 1 is the final, match `i` follows `2i` and `2i + 1`, and the lines stand after the
/// matches.
#[derive(Default)]
pub(super) struct Tournament {
    lines: Vec<Line>,
    matches: Vec<Match>,
    vacancies: Vec<u32>,
}

impl Tournament {
    /// Returns the line's slot.
    pub(super) fn insert(&mut self, line: Line, x: f64) -> u32 {
        let slot = self.vacancies.pop().unwrap_or_else(|| self.double(x));
        self.replace(slot, line, x);
        slot
    }

    pub(super) fn line(&self, slot: u32) -> Line {
        self.lines[slot as usize]
    }

    pub(super) fn remove(&mut self, slot: u32, x: f64) -> Line {
        let line = self.line(slot);
        self.replace(slot, Line::VACANT, x);
        self.vacancies.push(slot);
        line
    }

    /// The highest line at `x`.
    pub(super) fn best(&mut self, x: f64) -> Option<Line> {
        if self.vacancies.len() == self.lines.len() {
            return None;
        }
        self.replay_expired(1, x);
        Some(self.lines[self.result(1).winner as usize])
    }

    /// Returns one of the new slots, and lists the others as vacant.
    fn double(&mut self, x: f64) -> u32 {
        let (old, new) = (self.lines.len(), (2 * self.lines.len()).max(2));
        self.lines.resize(new, Line::VACANT);
        self.matches.resize(new, self.result(new));
        (1..new).rev().for_each(|index| self.play(index, x));
        self.vacancies.extend((old as u32 + 1..new as u32).rev());
        old as u32
    }

    fn replace(&mut self, slot: u32, line: Line, x: f64) {
        self.lines[slot as usize] = line;
        let mut index = (self.lines.len() + slot as usize) / 2;
        while index > 0 {
            let before = self.matches[index];
            self.play(index, x);
            let after = self.matches[index];
            if after.winner == before.winner
                && after.winner != slot
                && after.expiry >= before.expiry
            {
                break;
            }
            index /= 2;
        }
    }

    /// Recurses no deeper than the tree, which has at most 32 rounds.
    fn replay_expired(&mut self, index: usize, x: f64) {
        if self.result(index).expiry < x {
            self.replay_expired(2 * index, x);
            self.replay_expired(2 * index + 1, x);
            self.play(index, x);
        }
    }

    fn result(&self, index: usize) -> Match {
        match index.checked_sub(self.lines.len()) {
            Some(slot) => Match {
                winner: slot as u32,
                expiry: f64::INFINITY,
            },
            None => self.matches[index],
        }
    }

    fn play(&mut self, index: usize, x: f64) {
        let (left, right) = (self.result(2 * index), self.result(2 * index + 1));
        let line = |slot| self.line(slot);
        // On a tie the flatter line wins, since it stays ahead.
        let rank = |slot| {
            (
                line(slot).at(x),
                -line(slot).partner_volume,
                !line(slot).partner,
            )
        };
        let (winner, loser) = if rank(left.winner) >= rank(right.winner) {
            (left.winner, right.winner)
        } else {
            (right.winner, left.winner)
        };
        let closing = line(winner).partner_volume - line(loser).partner_volume;
        let overtaken = if closing > 0.0 {
            (line(winner).weight - line(loser).weight) / closing
        } else {
            f64::INFINITY
        };
        let expiry = overtaken.min(left.expiry).min(right.expiry);
        self.matches[index] = Match { winner, expiry };
    }
}

//! How many communities a search ends with.

use super::held_out::{FOLDS, HeldOut};
use super::model::Model;
use super::search::Search;
use crate::DetectError;
use crate::methods::affiliation::rates::log_chance;
use crate::support::loopless::links;

/// The prices at which communities are merged and dropped, in turn. Each leaves fewer.
const PRICES: [f64; 7] = [0.25, 0.5, 0.7, FAIR_PRICE, 1.4, 2.0, 3.0];
/// The price of the shortest description.
const FAIR_PRICE: f64 = 1.0;

/// Ends with `count` communities, or as many as the edges support.
pub(super) fn with_count(mut search: Search<'_>, count: usize) -> Result<Search<'_>, DetectError> {
    const GROWTH: f64 = 1.4;
    const MAX_RISES: i32 = 100;
    search.plant(count.saturating_mul(2))?;
    for price in PRICES.into_iter().take_while(|&price| price <= FAIR_PRICE) {
        search.reduce(price, count)?;
    }
    search.replant(FAIR_PRICE, count)?;
    let mut price = FAIR_PRICE;
    for _ in 0..MAX_RISES {
        if search.community_count() <= count {
            break;
        }
        price *= GROWTH;
        search.reduce(price, count)?;
    }
    Ok(search)
}

/// Ends with the communities of the price at which held-out pairs are best predicted.
pub(super) fn with_chosen_count<'a>(
    edge_count: usize,
    rng_seed: u64,
    start: impl Fn(HeldOut) -> Search<'a>,
) -> Result<Search<'a>, DetectError> {
    /// With fewer edges there is nothing to spare.
    const MIN_EDGES: usize = 50;
    /// With fewer edges one fold is too noisy, and several are cheap.
    const ENOUGH_EDGES: usize = 10_000;
    if edge_count < MIN_EDGES {
        let mut search = start(HeldOut::Nothing);
        search.plant(0)?;
        search.reduce(PRICES[0], 1)?;
        return Ok(search);
    }
    let fold_count = (ENOUGH_EDGES.div_ceil(edge_count) as u64).min(FOLDS);
    let folds = (0..fold_count).map(|fold| start(HeldOut::Fold { fold, rng_seed }));
    let (price, mut search) = best_price(folds.collect())?;
    search.see_everything()?;
    search.replant(price, 0)?;
    Ok(search)
}

/// Raises the price on all folds together. Returns the best, and the first fold as it then was.
///
/// A difference within one standard error is noise, and is settled in favour of the fair price.
fn best_price(mut folds: Vec<Search<'_>>) -> Result<(f64, Search<'_>), DetectError> {
    /// So many standard errors behind, higher prices do not catch up.
    const HOPELESS: f64 = -10.0;
    folds.iter_mut().try_for_each(|search| search.plant(0))?;
    let mut best = predict(&mut folds, PRICES[0])?;
    let mut chosen = (PRICES[0], folds[0].clone());
    for price in PRICES.into_iter().skip(1) {
        let prediction = predict(&mut folds, price)?;
        let lead = prediction.lead_over(&best);
        if lead > if price <= FAIR_PRICE { -1.0 } else { 1.0 } {
            chosen = (price, folds[0].clone());
        } else if price >= FAIR_PRICE || lead < HOPELESS {
            break;
        }
        if lead > 0.0 {
            best = prediction;
        }
    }
    Ok(chosen)
}

fn predict(folds: &mut [Search<'_>], price: f64) -> Result<Prediction, DetectError> {
    let mut prediction = Prediction::default();
    for search in folds {
        search.reduce(price, 0)?;
        prediction.add(&search.model);
    }
    Ok(prediction)
}

/// The log-likelihood of the held-out pairs, term by term.
#[derive(Default)]
struct Prediction {
    on_edges: Vec<f64>,
    elsewhere: f64,
}

impl Prediction {
    fn add(&mut self, model: &Model<'_>) {
        let edges = links(model.graph).filter(|&(from, to)| model.held_out.contains(from, to));
        (self.on_edges).extend(edges.map(|(from, to)| log_chance(model.rate(from, to))));
        self.elsewhere -= (1.0 - model.held_out.kept_share()) * model.missing_rate();
    }

    /// By how many standard errors this beats another prediction of the same pairs.
    fn lead_over(&self, other: &Self) -> f64 {
        let differences = (self.on_edges.iter().zip(&other.on_edges)).map(|(a, b)| a - b);
        let lead = differences.clone().sum::<f64>() + self.elsewhere - other.elsewhere;
        // The 1 keeps two nearly equal predictions from seeming far apart.
        let variance = 1.0 + differences.map(|term| term * term).sum::<f64>();
        lead / variance.sqrt()
    }
}
